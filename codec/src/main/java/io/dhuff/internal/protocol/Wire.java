package io.dhuff.internal.protocol;

import io.dhuff.internal.coding.Code;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * A carrier: it turns frames into the bytes of a channel, and back. It counts digits and plain frames in the tallies
 * that it was made with. Times are nanoseconds on a clock that starts near zero. Any method may throw {@link
 * io.dhuff.DhuffException}. The defaults suit a channel that is already reliable.
 */
public interface Wire {
    long NEVER = Long.MAX_VALUE;

    /** The handshake has settled the arities that both sides allow, and whether frames carry checksums from now on. */
    void agree(ArityList common, boolean checksums);

    /** Takes over bytes from the channel. */
    void receive(ByteBuf bytes, long nowNanos);

    /** Gives {@code sink} the next frame. Returns false if none is whole yet. */
    boolean read(FrameSink sink);

    /** No more bytes will come, and {@link #read} has returned false. Throws if the input was cut. */
    void endOfInput();

    void writeControl(byte[] control);

    void writeTag(long tag);

    /**
     * Writes {@code bytes[0..length)}, which is the workspace's plain array, coded if that is smaller. Returns about how
     * many bytes' worth of the channel it takes.
     */
    int writeData(Code code, byte[] bytes, int length, boolean last);

    /** Whether no more data should be written until output has been taken. Control frames are always accepted. */
    boolean isFull();

    /** The next bytes for the channel, or null. It is called when the channel has room, until it returns null. */
    @Nullable
    ByteBuf takeOutput(long nowNanos);

    /** How many frames have been written. */
    long framesWritten();

    /** How many of them need nothing more than that the output taken so far reaches the channel. */
    long framesSettled();

    /** Frees all buffers. */
    void close();

    /** The application has flushed. A carrier may hold frames back until then, to fill a block. */
    default void flush() {}

    /** Whether a control frame that could as well wait may be written now. */
    default boolean hasRoomForControl() {
        return !isFull();
    }

    /** Nothing has come of waiting for the peer. Throws if the carrier knows a likelier cause than the event. */
    default void explainSilence(String event) {}

    /** The arity to code the next frame at. */
    default int sendArity(int present) {
        return present;
    }

    /** Whether the peer may move its code to this arity on a live connection. */
    default boolean mayChangeArityTo(int arity) {
        return false;
    }

    /**
     * Whether the carrier has a dialogue of its own with the peer. The channel is then always read, whatever the
     * application's pace, and output is always flushed.
     */
    default boolean isSelfDriven() {
        return false;
    }

    /** When {@link #tick} is next due. While the channel has no room, output cannot be taken, and is not due. */
    default long deadlineNanos(boolean channelHasRoom) {
        return NEVER;
    }

    /** Lets time pass. It comes before each round of {@link #takeOutput}. */
    default void tick(long nowNanos) {}

    /** When a slow carrier last got something through. The handshake's and the close's time limits run from then. */
    default long lastProgressNanos() {
        return 0;
    }
}
