package io.dhuff.internal.carrier;

import io.dhuff.LineStats;
import io.dhuff.internal.protocol.ArityList;
import io.netty.buffer.ByteBuf;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A carrier: it turns frames into the bytes of a channel, and back. Times are nanoseconds on a clock that starts near
 * zero. Any method may throw {@link io.dhuff.DhuffException}. The defaults suit a channel that is already reliable.
 */
public interface Wire {
    long NEVER = Long.MAX_VALUE;

    /** The handshake has settled the arities that both sides allow, and whether frames carry checksums from now on. */
    void agree(ArityList common, boolean checksums);

    /** Frees all buffers. */
    void close();

    /**
     * Whether the carrier has a dialogue of its own with the peer. The channel is then always read, whatever the
     * application's pace, and output is always flushed.
     */
    default boolean isSelfDriven() {
        return false;
    }

    /** Null unless the carrier has a modem. */
    default @Nullable Endless endless() {
        return null;
    }

    /** Any thread may ask. */
    default @Nullable LineStats lineStats() {
        return null;
    }

    // Coming in.

    /** Takes over bytes from the channel. It only stores them. */
    void receive(ByteBuf bytes);

    /** How many bytes from the channel are stored. */
    long storedBytes();

    /**
     * Works on a few of the stored bytes, if the carrier must before {@link #read} can find frames in them. Returns
     * whether it did.
     */
    default boolean digest(long nowNanos) {
        return false;
    }

    /**
     * After {@link #digest} has returned false: work on the input that is too slow for an event loop, if there is any.
     * Any thread may do it. What it returns must then be run on the connection's own.
     */
    default @Nullable Supplier<Runnable> takeSlowWork() {
        return null;
    }

    /** Whether such work is out, so that the stored bytes must wait. */
    default boolean awaitsSlowWork() {
        return false;
    }

    /** Puts the next frame into {@code frame}. Returns false if none is whole yet. */
    boolean read(FrameLimits limits, Frame frame);

    /** No more bytes will come, and {@link #read} has returned false. Throws if the input was cut. */
    void endOfInput();

    /** Whether the peer may move its code to this arity on a live connection. */
    default boolean mayChangeArityTo(int arity) {
        return false;
    }

    // Going out.

    /** Whether coded frames are packed digits. If not, they are one digit a byte. */
    boolean takesPackedDigits();

    /** The arity to code the next frame at. */
    default int sendArity(int present) {
        return present;
    }

    /** Writes a frame of a message. Returns about how many bytes' worth of the channel it takes. */
    int writeData(Frame frame);

    void writeTag(long tag);

    void writeControl(byte[] control);

    /** The application has flushed. A carrier may hold frames back until then, to fill a block. */
    default void flush() {}

    /** Whether no more data should be written until output has been taken. Control frames are always accepted. */
    boolean isFull();

    /** Whether a control frame that could as well wait may be written now. */
    default boolean hasRoomForControl() {
        return !isFull();
    }

    /** The next bytes for the channel, or null. It is called when the channel has room, until it returns null. */
    @Nullable
    ByteBuf takeOutput(long nowNanos);

    /** How many frames have been written. */
    long framesWritten();

    /** How many of them need nothing more than that the output taken so far reaches the channel. */
    long framesSettled();

    // Time.

    /** When the carrier will have output of its own. */
    default long outputDueNanos() {
        return NEVER;
    }

    /** When a slow carrier last got something through. The handshake's and the close's time limits run from then. */
    default long lastProgressNanos() {
        return 0;
    }

    /** When the carrier will give up on the peer, unless it hears from it. */
    default long giveUpNanos() {
        return NEVER;
    }

    /** Throws if {@link #giveUpNanos} has come. */
    default void checkAlive(long nowNanos) {}

    /** Nothing has come of waiting for the peer. Throws if the carrier knows a likelier cause than the event. */
    default void explainSilence(String event) {}
}
