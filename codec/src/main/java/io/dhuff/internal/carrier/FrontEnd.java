package io.dhuff.internal.carrier;

import io.dhuff.LineStats;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What lies between a line's blocks and the bytes of a channel. Each method has the meaning that it has in {@link Wire}. */
interface FrontEnd {
    /** Takes all the bytes, which may start and end inside a sample. */
    void receive(ByteBuffer bytes, long nowNanos);

    void endOfInput();

    @Nullable
    ByteBuf takeOutput(long nowNanos);

    long outputDueNanos();

    long lastProgressNanos();

    void checkAlive(long nowNanos);

    void explainSilence(String event);

    LineStats stats();
}
