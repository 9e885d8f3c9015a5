package io.dhuff.cli.perf.network;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.internal.carrier.BytesWire;
import io.dhuff.internal.line.FormatSniffer;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.util.concurrent.Future;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Tells from a client's first bytes which carrier and sample format it uses, then passes those bytes on and leaves. */
public final class CarrierDetector extends ByteToMessageDecoder {
    /** Noise before the first block is dropped beyond this. It is a multiple of every sample's size. */
    private static final int KEPT_BYTES = 64 * 1024;

    /** Fewer than any greeting has, and too many for samples to be all text: those have both signs. */
    private static final int FIRST_BYTES = 16;

    private static final long TIMEOUT_SECONDS = 25;

    private final BiConsumer<Carrier, SampleFormat> found;
    private @Nullable FormatSniffer sniffer;
    private @Nullable Future<?> timeout;
    private int sniffedBytes;

    public CarrierDetector(BiConsumer<Carrier, SampleFormat> found) {
        this.found = found;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        timeout = ctx.executor().schedule(() -> ctx.close(), TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    protected void handlerRemoved0(ChannelHandlerContext ctx) {
        if (timeout != null) {
            timeout.cancel(false);
        }
    }

    @Override
    protected void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) {
        if (sniffer == null) {
            if (in.readableBytes() < FIRST_BYTES) {
                return;
            }
            // Text, such as iperf3's greeting or HTTP, goes to the bytes carrier, which refuses it at once.
            boolean text = in.forEachByte(
                            in.readerIndex(), FIRST_BYTES, value -> value >= ' ' || value == '\r' || value == '\n')
                    < 0;
            if (text || in.getUnsignedMedium(in.readerIndex()) == BytesWire.MAGIC) {
                leave(ctx, Carrier.BYTES, SampleFormat.F32);
                return;
            }
            sniffer = new FormatSniffer();
        }
        SampleFormat format =
                sniffer.sniff(in.nioBuffer(in.readerIndex() + sniffedBytes, in.readableBytes() - sniffedBytes));
        if (format != null) {
            leave(ctx, Carrier.LEVELS, format);
            return;
        }
        while (in.readableBytes() >= 2 * KEPT_BYTES) {
            in.skipBytes(KEPT_BYTES);
        }
        sniffedBytes = in.readableBytes();
    }

    private void leave(ChannelHandlerContext ctx, Carrier carrier, SampleFormat format) {
        found.accept(carrier, format);
        ctx.pipeline().remove(this);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        ctx.close();
    }
}
