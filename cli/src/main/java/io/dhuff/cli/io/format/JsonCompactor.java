package io.dhuff.cli.io.format;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks JSON a byte at a time, and copies its tokens without the white space between them. Each message ends in a line
 * feed, which no token can hold.
 *
 * <p>A JSON library would spell escapes and numbers its own way, and hold a string of any length in memory.
 */
final class JsonCompactor {
    private static final int MAX_DEPTH = 100_000;
    private static final int MAX_WORD_BYTES = 10_000;

    /** RFC 7464 puts this before each value of a sequence. */
    private static final int RECORD_SEPARATOR = 0x1E;

    /** NaN and Infinity are not JSON, but Python writes them. */
    private static final Pattern WORD =
            Pattern.compile("-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][-+]?\\d++)?|true|false|null|NaN|-?Infinity");

    private enum Expected {
        VALUE("a value"),
        FIRST_ELEMENT("a value or ']'"),
        FIRST_NAME("a name in quotes or '}'"),
        NAME("a name in quotes"),
        COLON("':'"),
        COMMA("',' or the closing bracket");

        private final String text;

        Expected(String text) {
            this.text = text;
        }
    }

    private final boolean opensArrays;
    private final BitSet isObjectAtDepth = new BitSet();
    private final StringBuilder word = new StringBuilder();
    private final Matcher wordMatcher = WORD.matcher("");
    private Expected expected = Expected.VALUE;
    private int depth;
    private boolean inString;
    private boolean escaped;
    private long line = 1;
    private long topValues;

    /** With {@code opensArrays}, an outermost array is no message itself, and each of its elements is one. */
    JsonCompactor(boolean opensArrays) {
        this.opensArrays = opensArrays;
    }

    /** Whether an outermost value has ended, and another has begun. */
    boolean isSequence() {
        return topValues > 1;
    }

    void add(int value, ByteArrayOutputStream out) throws IOException {
        if (inString) {
            addToString(value, out);
        } else if (isWordByte(value)) {
            if (word.isEmpty()) {
                beginValue(value);
            } else if (word.length() == MAX_WORD_BYTES) {
                throw fault("a number or word is longer than " + MAX_WORD_BYTES + " bytes");
            }
            word.append((char) value);
            out.write(value);
        } else {
            endWord(out);
            addPunctuation(value, out);
        }
    }

    void finish(ByteArrayOutputStream out) throws IOException {
        if (inString || depth > 0) {
            throw new EOFException("the JSON is cut short, at line " + line);
        }
        endWord(out);
    }

    private static boolean isWordByte(int value) {
        return (value < 0x80 && Character.isLetterOrDigit(value)) || value == '-' || value == '+' || value == '.';
    }

    private void addToString(int value, ByteArrayOutputStream out) throws IOException {
        if (value == '\n') {
            throw fault("a string has no closing quote");
        }
        out.write(value);
        inString = escaped || value != '"';
        escaped = !escaped && value == '\\';
        if (!inString && expected != Expected.COLON) {
            endValue(out);
        }
    }

    private void addPunctuation(int value, ByteArrayOutputStream out) throws IOException {
        switch (value) {
            case ' ', '\t', '\r' -> {}
            case '\n' -> line++;
            case RECORD_SEPARATOR -> require(depth == 0, value);
            case '"' -> {
                if (expected == Expected.NAME || expected == Expected.FIRST_NAME) {
                    expected = Expected.COLON;
                } else {
                    beginValue(value);
                }
                inString = true;
                out.write(value);
            }
            case '[', '{' -> open(value, out);
            case ']', '}' -> close(value, out);
            case ':' -> {
                require(expected == Expected.COLON, value);
                expected = Expected.VALUE;
                out.write(value);
            }
            case ',' -> {
                require(expected == Expected.COMMA, value);
                expected = isObjectAtDepth.get(depth) ? Expected.NAME : Expected.VALUE;
                copyInsideMessage(value, out);
            }
            default -> require(false, value);
        }
    }

    private void open(int bracket, ByteArrayOutputStream out) throws IOException {
        beginValue(bracket);
        if (depth == MAX_DEPTH) {
            throw fault("it is nested more than " + MAX_DEPTH + " deep");
        }
        depth++;
        isObjectAtDepth.set(depth, bracket == '{');
        expected = bracket == '{' ? Expected.FIRST_NAME : Expected.FIRST_ELEMENT;
        copyInsideMessage(bracket, out);
    }

    private void close(int bracket, ByteArrayOutputStream out) throws IOException {
        boolean isObject = bracket == '}';
        boolean isEmpty = expected == (isObject ? Expected.FIRST_NAME : Expected.FIRST_ELEMENT);
        require(isEmpty || (expected == Expected.COMMA && isObjectAtDepth.get(depth) == isObject), bracket);
        if (isBetweenMessages()) {
            depth--;
            expected = Expected.VALUE;
        } else {
            out.write(bracket);
            depth--;
            endValue(out);
        }
    }

    private void beginValue(int firstByte) throws IOException {
        require(expected == Expected.VALUE || expected == Expected.FIRST_ELEMENT, firstByte);
        topValues += depth == 0 ? 1 : 0;
        expected = Expected.VALUE;
    }

    private void endWord(ByteArrayOutputStream out) throws IOException {
        if (!word.isEmpty()) {
            if (!wordMatcher.reset(word).matches()) {
                throw fault("a word without quotes is not a number, true, false or null");
            }
            word.setLength(0);
            endValue(out);
        }
    }

    private void endValue(ByteArrayOutputStream out) {
        expected = depth == 0 ? Expected.VALUE : Expected.COMMA;
        if (isBetweenMessages()) {
            out.write('\n');
        }
    }

    private void copyInsideMessage(int value, ByteArrayOutputStream out) {
        if (!isBetweenMessages()) {
            out.write(value);
        }
    }

    private boolean isBetweenMessages() {
        return depth == 0 || (depth == 1 && opensArrays && !isObjectAtDepth.get(1));
    }

    private void require(boolean allowed, int value) throws IOException {
        if (!allowed) {
            String found = value > ' ' && value < 0x7F ? "'" + (char) value + "'" : "the byte 0x%02X".formatted(value);
            throw fault("expected " + expected.text + ", and found " + found);
        }
    }

    private IOException fault(String what) {
        return new IOException("not JSON at line " + line + ": " + what);
    }
}
