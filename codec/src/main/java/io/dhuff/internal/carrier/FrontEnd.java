package io.dhuff.internal.carrier;

import io.dhuff.LineStats;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What lies between a line's blocks and the bytes of a channel. Each method has the meaning that it has in {@link Wire}. */
interface FrontEnd {
    /** Takes all the bytes, which may start and end inside a sample. */
    void receive(ByteBuffer bytes, long nowNanos);

    /** Whether {@link #receive} may be called. */
    default boolean wantsInput() {
        return true;
    }

    /** Does a little of the work that {@link #receive} has left. Returns whether it did. */
    default boolean digest(long nowNanos) {
        return false;
    }

    default @Nullable Supplier<Runnable> takeSlowWork() {
        return null;
    }

    default boolean awaitsSlowWork() {
        return false;
    }

    void endOfInput();

    @Nullable
    ByteBuf takeOutput(long nowNanos);

    long outputDueNanos();

    long lastProgressNanos();

    void checkAlive(long nowNanos);

    void explainSilence(String event);

    LineStats stats();
}
