package io.dhuff.cli.code;

/** Input that is wrong or ambiguous. The message is one line: the place, the cause and, if there is one, the remedy. */
final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadInputException(String message) {
        super(message);
    }

    /** Line 0 stands for input that has no lines, such as an option's value. */
    BadInputException(int line, String cause) {
        super(line == 0 ? cause : "line " + line + ": " + cause);
    }
}
