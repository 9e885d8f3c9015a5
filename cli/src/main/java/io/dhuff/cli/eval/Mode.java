package io.dhuff.cli.eval;

/**
 * One way to set up a connection.
 *
 * @param trained whether both sides hold the codebook that is being measured
 * @param historyBytes 0 for no history
 */
public record Mode(boolean trained, int historyBytes, boolean learns) {
    static final Mode BUILT_IN = new Mode(false, 0, false);
    static final Mode CODEBOOK = new Mode(true, 0, false);
    static final Mode LEARNING = new Mode(false, 0, true);

    /** Whether a message's size can tell about other messages. */
    boolean remembers() {
        return historyBytes > 0 || learns;
    }

    String name() {
        if (historyBytes == 0) {
            return learns ? "learning" : trained ? "codebook" : "built-in codebook";
        }
        String size = historyBytes % 1024 == 0 ? historyBytes / 1024 + "K" : String.valueOf(historyBytes);
        return (trained ? "codebook, history " : "history ") + size;
    }

    /** For {@code dhuff send}. */
    String options() {
        if (historyBytes == 0) {
            return learns ? "--learn" : trained ? "--codebook BOOK" : "--no-learn";
        }
        return (trained ? "--codebook BOOK " : "") + "--history " + historyBytes;
    }

    /** For a {@code DhuffContext}'s builder. */
    String builderCalls() {
        String calls = (trained ? ".codebook(book)" : "")
                + (historyBytes > 0 ? ".history(" + historyBytes + ")" : "")
                + (learns ? ".learn(true)" : "");
        return calls.isEmpty() ? "the defaults" : calls;
    }
}
