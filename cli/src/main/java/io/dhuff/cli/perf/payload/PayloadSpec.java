package io.dhuff.cli.perf.payload;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Names the traffic of a test.
 *
 * @param messageBytes the length of each message, or 0 to keep the text's or the file's own messages
 */
public record PayloadSpec(
        Kind kind, int messageBytes, @Nullable FileId file) {
    public static final int MAX_MESSAGE_BYTES = 1024 * 1024;

    public enum Kind {
        RANDOM,
        TEXT,
        FILE
    }

    /**
     * Identifies a {@link Corpus}.
     *
     * @param cut whether the file went on beyond it
     */
    public record FileId(String name, String digest, int packedBytes, boolean cut) {
        public FileId {
            Objects.requireNonNull(name, "name");
            Objects.requireNonNull(digest, "digest");
            if (packedBytes < 1 || packedBytes > Corpus.MAX_PACKED_BYTES) {
                throw new IllegalArgumentException("the payload has %d bytes; it must have 1 to %d"
                        .formatted(packedBytes, Corpus.MAX_PACKED_BYTES));
            }
        }
    }

    public PayloadSpec {
        Objects.requireNonNull(kind, "kind");
        if (messageBytes < (kind == Kind.RANDOM ? 1 : 0) || messageBytes > MAX_MESSAGE_BYTES) {
            throw new IllegalArgumentException(
                    "the message length is %d; it must be 1 to %d".formatted(messageBytes, MAX_MESSAGE_BYTES));
        }
        if ((kind == Kind.FILE) != (file != null)) {
            throw new IllegalArgumentException("a file goes with the kind FILE, and with no other");
        }
    }

    /** Starts the messages. Random bytes and text differ from seed to seed. */
    public Payload open(long seed, @Nullable Corpus corpus) {
        if (kind == Kind.RANDOM) {
            return new RandomBytes(seed, messageBytes);
        }
        Payload messages = kind == Kind.TEXT
                ? new LogLines(seed)
                : Objects.requireNonNull(corpus).open();
        return messageBytes == 0 ? messages : new Recut(messages, messageBytes);
    }

    /** No message is longer, but for a short line of text. */
    public int longestBytes() {
        return messageBytes == 0 && file != null ? Math.min(file.packedBytes(), MAX_MESSAGE_BYTES) : messageBytes;
    }

    /** In words, for a reader. */
    public String describe() {
        String lengths = messageBytes == 0 ? "" : ", in messages of " + messageBytes + " bytes";
        if (file != null) {
            String part = file.cut() ? "the first %.1f MiB of ".formatted(file.packedBytes() / (1024.0 * 1024)) : "";
            return "%sthe file %s, repeated%s".formatted(part, file.name(), lengths);
        }
        return (kind == Kind.RANDOM ? "random bytes" : "text (made-up JSON log lines)") + lengths;
    }
}
