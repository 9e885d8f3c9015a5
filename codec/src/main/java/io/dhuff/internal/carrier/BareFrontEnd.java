package io.dhuff.internal.carrier;

import io.dhuff.LineStats;
import io.dhuff.SampleFormat;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.sample.Samples;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Puts a line's levels on the channel as they are, one sample each, and nothing between its blocks. */
final class BareFrontEnd implements FrontEnd {
    private final Line line;
    private final SampleFormat format;
    private final ByteBufAllocator allocator;

    /** The line was full in this round of output, so more frames are likely to come and fill the last block. */
    private boolean expectsMore;

    private @Nullable ByteBuf output;

    BareFrontEnd(Line line, SampleFormat format, ByteBufAllocator allocator) {
        this.line = line;
        this.format = format;
        this.allocator = allocator;
    }

    @Override
    public void receive(ByteBuffer bytes, long nowNanos) {
        line.receive(bytes, nowNanos);
    }

    @Override
    public void endOfInput() {
        line.endOfInput();
    }

    @Override
    public @Nullable ByteBuf takeOutput(long nowNanos) {
        expectsMore |= line.isFull();
        if (!line.transmit(nowNanos, expectsMore && !line.isFull(), this::setOutput)) {
            expectsMore = false;
        }
        ByteBuf taken = output;
        output = null;
        return taken;
    }

    private void setOutput(float[] samples, int count) {
        int size = count * format.bytesPerSample();
        ByteBuf out = allocator.ioBuffer(size);
        Samples.write(format, samples, 0, count, out.nioBuffer(0, size));
        output = out.writerIndex(size);
    }

    @Override
    public long outputDueNanos() {
        return line.transmitNanos();
    }

    @Override
    public long lastProgressNanos() {
        return line.progressNanos();
    }

    @Override
    public void checkAlive(long nowNanos) {
        line.tick(nowNanos);
    }

    @Override
    public void explainSilence(String event) {
        line.refuseMereNoise(event);
    }

    @Override
    public LineStats stats() {
        return line.stats();
    }
}
