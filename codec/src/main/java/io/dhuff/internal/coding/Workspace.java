package io.dhuff.internal.coding;

import org.jspecify.annotations.Nullable;

/**
 * Scratch arrays, one set a thread, so that a connection holds none and coding allocates nothing.
 *
 * <p>Each array has slack past the size asked for, which lets the hot loops load and store whole words. Its content
 * lasts only until the thread next codes: copy a result out before calling anyone else's code.
 */
public final class Workspace {
    public static final int SLACK_BYTES = 48;

    private static final PerThread<Workspace> OF_THREAD = new PerThread<>(Workspace::new);
    private static final byte[] EMPTY = {};

    final long[] laneCursors = new long[Code.LANES];
    final long[] laneEnds = new long[Code.LANES];
    int digitsDecoded;
    private final int[] laneBytes = new int[Code.LANES];
    private byte[] plain = EMPTY;
    private byte[] coded = EMPTY;
    private byte[] fields = EMPTY;
    private byte[] window = EMPTY;
    private @Nullable Object companion;

    private Workspace() {}

    public static Workspace get() {
        return OF_THREAD.get();
    }

    /** For a frame's own bytes. */
    public byte[] plain(int byteCount) {
        if (plain.length < byteCount + SLACK_BYTES) {
            plain = allocate(byteCount);
        }
        return plain;
    }

    /** For its packed digits, or its digits at one a byte. */
    public byte[] coded(int byteCount) {
        if (coded.length < byteCount + SLACK_BYTES) {
            coded = allocate(byteCount);
        }
        return coded;
    }

    /** For a long frame behind a copy of its history. */
    public byte[] window(int byteCount) {
        if (window.length < byteCount + SLACK_BYTES) {
            window = allocate(byteCount);
        }
        return window;
    }

    /** The scratch space of a layer above. It is kept here to spare a second search for the thread's own. */
    public @Nullable Object companion() {
        return companion;
    }

    public void setCompanion(Object companion) {
        this.companion = companion;
    }

    /** For the packed size of each lane. */
    public int[] laneBytes() {
        return laneBytes;
    }

    /** How many digits of codewords the last packed frame held. */
    public int digitsDecoded() {
        return digitsDecoded;
    }

    /** For its digits as fields. Asking for no more than before gives the same array. */
    public byte[] fields(int byteCount) {
        if (fields.length < byteCount + SLACK_BYTES) {
            fields = allocate(byteCount);
        }
        return fields;
    }

    private static byte[] allocate(int byteCount) {
        return new byte[byteCount + byteCount / 4 + 8 * SLACK_BYTES];
    }
}
