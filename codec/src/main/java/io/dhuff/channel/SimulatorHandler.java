package io.dhuff.channel;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.ChannelInputShutdownReadComplete;
import java.nio.channels.ClosedChannelException;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Puts a {@link Lane} in the way of a pipeline's writes, and perhaps another in the way of its reads. */
final class SimulatorHandler extends ChannelDuplexHandler {
    /** A peer cannot be made to wait for the symbol rate, so input beyond this is lost, as in a receiver's overrun. */
    private static final int MAX_WAITING_INPUT_BYTES = 32 << 20;

    private final SimulatedChannel settings;
    private final SplittableRandom seeds;
    private @Nullable Lane outbound;
    private @Nullable Lane inbound;
    private boolean markToWrite;

    /** Zero bytes still to read before the peer is known to impair its own output. */
    private int markBytesToRead;

    SimulatorHandler(SimulatedChannel settings, long stream) {
        this.settings = settings;
        seeds = settings.seedsOf(stream);
        markToWrite = settings.bothDirections;
        markBytesToRead = settings.sampleFormat().bytesPerSample();
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        outbound = new Lane(context, settings, seeds.split(), true, new Lane.Exit() {
            @Override
            public void deliver(ByteBuf samples, ChannelPromise promise) {
                if (markToWrite) {
                    markToWrite = false;
                    int bytes = settings.sampleFormat().bytesPerSample();
                    context.write(context.alloc().buffer(bytes).writeZero(bytes));
                }
                context.write(samples, promise);
            }

            @Override
            public void deliveriesDone() {
                context.flush();
            }
        });
        if (settings.bothDirections) {
            inbound = new Lane(context, settings, seeds.split(), false, new Lane.Exit() {
                @Override
                public void deliver(ByteBuf samples, ChannelPromise promise) {
                    context.fireChannelRead(samples);
                }

                @Override
                public void deliveriesDone() {
                    context.fireChannelReadComplete();
                }
            });
        }
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (message instanceof ByteBuf samples && context.channel().isOpen()) {
            outbound().add(samples, promise);
        } else {
            context.write(message, promise);
        }
    }

    @Override
    public void flush(ChannelHandlerContext context) {
        outbound().flush();
        context.flush();
    }

    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        outbound().whenEmpty(() -> context.close(promise));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        Lane lane = inbound;
        if (lane == null || !(message instanceof ByteBuf samples)) {
            context.fireChannelRead(message);
        } else if (completesMark(samples)) {
            inbound = null;
            // The mark's first bytes, if they came alone, are waiting in the lane.
            int held = lane.waitingBytes();
            lane.discard(new ClosedChannelException());
            if (held > 0) {
                context.fireChannelRead(context.alloc().buffer(held).writeZero(held));
            }
            context.fireChannelRead(samples);
        } else {
            if (lane.waitingBytes() > MAX_WAITING_INPUT_BYTES) {
                int sampleBytes = settings.sampleFormat().bytesPerSample();
                samples.skipBytes(samples.readableBytes() / sampleBytes * sampleBytes);
            }
            if (samples.isReadable()) {
                lane.add(samples, context.voidPromise());
                lane.flush();
            } else {
                samples.release();
            }
        }
    }

    private boolean completesMark(ByteBuf samples) {
        int bytes = Math.min(markBytesToRead, samples.readableBytes());
        if (bytes == 0) {
            return false;
        }
        boolean silent = samples.forEachByte(samples.readerIndex(), bytes, value -> value == 0) < 0;
        markBytesToRead = silent ? markBytesToRead - bytes : 0;
        return silent && markBytesToRead == 0;
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent || event instanceof ChannelInputShutdownReadComplete) {
            afterInput(() -> context.fireUserEventTriggered(event));
        } else {
            context.fireUserEventTriggered(event);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        outbound().discard(new ClosedChannelException());
        // Netty takes the pipeline apart next, so what is still on its way in cannot wait for its time.
        if (inbound != null) {
            inbound.hurry();
        }
        context.fireChannelInactive();
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        if (context.channel().isActive()) {
            outbound().hurry();
            if (inbound != null) {
                inbound.hurry();
            }
        }
        outbound().discard(new ClosedChannelException());
        if (inbound != null) {
            inbound.discard(new ClosedChannelException());
        }
    }

    private void afterInput(Runnable action) {
        if (inbound == null) {
            action.run();
        } else {
            inbound.whenEmpty(action);
        }
    }

    private Lane outbound() {
        return Objects.requireNonNull(outbound);
    }
}
