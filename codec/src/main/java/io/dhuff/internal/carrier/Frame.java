package io.dhuff.internal.carrier;

import io.dhuff.internal.coding.PerThread;
import io.dhuff.internal.coding.Workspace;
import io.netty.buffer.ByteBuf;

/**
 * The frame that a thread is working on: what a carrier is given to send, or has read. Each thread has one, and its
 * content is mostly in the thread's {@link Workspace}, so finish with it before calling anyone else's code.
 */
public final class Frame {
    public enum Kind {
        /** A message, or a part of one, as it is. */
        PLAIN,
        /** The same, coded, as packed digits. */
        PACKED,
        /** The same, as four lanes of packed digits, whose sizes are in {@link Workspace#laneBytes}. */
        LANES,
        /** The same, as one digit a byte. */
        DIGITS,
        CONTROL,
        TAG
    }

    private static final PerThread<Frame> OF_THREAD = new PerThread<>(Frame::new);

    public final Workspace workspace = Workspace.get();

    public Kind kind = Kind.PLAIN;

    /** The content is {@code length} elements of this from {@code start}. Only digits that were read start past 0. */
    public byte[] array = {};

    public int start;
    public int length;

    /** Whether it ends its message. */
    public boolean last;

    /** For {@link Kind#DIGITS}. */
    public int arity;

    /** For {@link Kind#LANES}. */
    public int decodedBytes;

    /** For {@link Kind#TAG}. */
    public long tag;

    private Frame() {}

    public static Frame ofThread() {
        return OF_THREAD.get();
    }

    /** Makes this a plain frame, with a copy of some of a message's bytes. */
    public Frame load(ByteBuf message, int index, int byteCount, boolean endsMessage) {
        set(Kind.PLAIN, workspace.plain(byteCount), byteCount);
        message.getBytes(index, array, 0, byteCount);
        last = endsMessage;
        return this;
    }

    public Frame load(byte[] message, int index, int byteCount, boolean endsMessage) {
        set(Kind.PLAIN, workspace.plain(byteCount), byteCount);
        System.arraycopy(message, index, array, 0, byteCount);
        last = endsMessage;
        return this;
    }

    public void set(Kind kind, byte[] array, int length) {
        this.kind = kind;
        this.array = array;
        this.length = length;
        start = 0;
    }
}
