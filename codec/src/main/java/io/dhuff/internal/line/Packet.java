package io.dhuff.internal.line;

/** What the line carries: digits at a named arity, one a byte, or else bytes. */
public final class Packet {
    /** Stands for the arity of a packet of bytes. */
    public static final int BYTES = 0;

    public static final int KINDS = 8;

    /** Judges a packet by its header, before any room is made for it. */
    public interface Limit {
        /** Throws {@link io.dhuff.DhuffException} to refuse. The length counts digits, or bytes. */
        void check(int kind, int arity, long length);
    }

    private final int kind;
    private final int arity;
    private final byte[] array;
    private final int start;
    private final int length;

    Packet(int kind, int arity, byte[] array, int start, int length) {
        this.kind = kind;
        this.arity = arity;
        this.array = array;
        this.start = start;
        this.length = length;
    }

    public int kind() {
        return kind;
    }

    public int arity() {
        return arity;
    }

    /** Holds the content, until the stream next takes in digits. Bytes always fill an array of their own. */
    public byte[] array() {
        return array;
    }

    public int start() {
        return start;
    }

    public int length() {
        return length;
    }
}
