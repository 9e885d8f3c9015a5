package io.dhuff.channel;

import io.dhuff.internal.clock.LoopClock;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.CoalescingBufferQueue;
import io.netty.util.concurrent.Future;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One direction of the channel: samples wait their turn, are impaired, travel for the delay, and come out. */
final class Lane {
    /** Where samples come out. */
    interface Exit {
        void deliver(ByteBuf samples, ChannelPromise promise);

        /** Follows a run of deliveries. */
        void deliveriesDone();
    }

    private record Travelling(long arrivalNanos, ByteBuf samples, ChannelPromise promise) {}

    /** Under a symbol rate, samples leave in batches that take this long, since timers are no finer. */
    private static final double BATCH_NANOS = 1e6;

    private static final int MAX_BATCH_SAMPLES = 1 << 16;

    private final ChannelHandlerContext context;
    private final SimulatedChannel settings;
    private final LoopClock clock;
    private final Impairments impairments;
    private final Exit exit;
    private final CoalescingBufferQueue waiting;
    private final Queue<Travelling> travelling = new ArrayDeque<>();
    private final int sampleBytes;
    private final double nanosPerSample;
    private long flushedBytes;
    private double sentUntilNanos;
    private boolean running;
    private boolean hurried;
    private @Nullable Future<?> timer;
    private long timerNanos;
    private @Nullable Runnable whenEmpty;

    Lane(
            ChannelHandlerContext context,
            SimulatedChannel settings,
            SplittableRandom random,
            boolean outbound,
            Exit exit) {
        this.context = context;
        this.settings = settings;
        this.exit = exit;
        clock = new LoopClock(context.executor());
        impairments = new Impairments(settings, random);
        waiting = new CoalescingBufferQueue(context.channel(), 4, outbound);
        sampleBytes = settings.sampleFormat().bytesPerSample();
        nanosPerSample = 1e9 / settings.symbolRate();
    }

    void add(ByteBuf samples, ChannelPromise promise) {
        waiting.add(samples, promise);
    }

    int waitingBytes() {
        return waiting.readableBytes();
    }

    /** Lets everything added so far start on its way. */
    void flush() {
        // A sender that refills the lane while it runs has kept the line busy, however late the timer was.
        if (flushedBytes < sampleBytes && !running) {
            sentUntilNanos = Math.max(sentUntilNanos, (double) clock.nanos());
        }
        flushedBytes = waiting.readableBytes();
        run();
    }

    /** Runs an action once every whole sample that was flushed has come out, or has been discarded. */
    void whenEmpty(Runnable action) {
        Runnable earlier = whenEmpty;
        whenEmpty = earlier == null
                ? action
                : () -> {
                    earlier.run();
                    action.run();
                };
        run();
    }

    /** From now on, lets samples through without regard to the symbol rate or the delay. */
    void hurry() {
        hurried = true;
        run();
    }

    void discard(Throwable cause) {
        flushedBytes = 0;
        waiting.releaseAndFailAll(context, cause);
        for (Travelling batch = travelling.poll(); batch != null; batch = travelling.poll()) {
            batch.samples().release();
            batch.promise().tryFailure(cause);
        }
        run();
    }

    private void run() {
        if (running) {
            return;
        }
        running = true;
        try {
            long now = clock.nanos();
            do {
                depart(now);
            } while (arrive(now));
        } finally {
            running = false;
        }
        schedule();
    }

    private void depart(long now) {
        while (true) {
            long due =
                    hurried || nanosPerSample == 0 ? Long.MAX_VALUE : (long) ((now - sentUntilNanos) / nanosPerSample);
            int count = (int) Math.min(Math.min(due, MAX_BATCH_SAMPLES), flushedBytes / sampleBytes);
            boolean onlyEmptyWrites = waiting.readableBytes() == 0 && !waiting.isEmpty();
            if (count <= 0 && !onlyEmptyWrites) {
                return;
            }
            sentUntilNanos += count * nanosPerSample;
            flushedBytes -= (long) count * sampleBytes;
            ChannelPromise promise = context.newPromise();
            ByteBuf clean = waiting.remove(count * sampleBytes, promise);
            try {
                ByteBuf impaired = impairments.apply(clean, context.alloc(), now);
                travelling.add(new Travelling(now + settings.delayNanos, impaired, promise));
            } catch (RuntimeException | OutOfMemoryError e) {
                promise.tryFailure(e);
                context.fireExceptionCaught(e);
            } finally {
                clean.release();
            }
        }
    }

    private boolean arrive(long now) {
        boolean any = false;
        while (!travelling.isEmpty() && (hurried || travelling.element().arrivalNanos() <= now)) {
            Travelling batch = travelling.remove();
            exit.deliver(batch.samples(), batch.promise());
            any = true;
        }
        if (any) {
            exit.deliveriesDone();
        }
        return any;
    }

    private void schedule() {
        long next = travelling.isEmpty() ? Long.MAX_VALUE : travelling.element().arrivalNanos();
        long flushedSamples = flushedBytes / sampleBytes;
        if (flushedSamples > 0) {
            double batchNanos = Math.max(nanosPerSample, Math.min(BATCH_NANOS, flushedSamples * nanosPerSample));
            next = Math.min(next, (long) (sentUntilNanos + batchNanos) + 1);
        }
        if (timer != null && (next < timerNanos || next == Long.MAX_VALUE)) {
            Future<?> early = timer;
            timer = null;
            early.cancel(false);
        }
        if (next == Long.MAX_VALUE) {
            Runnable action = whenEmpty;
            whenEmpty = null;
            if (action != null) {
                action.run();
            }
        } else if (timer == null) {
            timerNanos = next;
            timer = context.executor().schedule(this::timerFired, next - clock.nanos(), TimeUnit.NANOSECONDS);
            // An event loop that shuts down drops its timers, and a close must not wait for ever.
            timer.addListener(ended -> {
                if (ended == timer) {
                    timer = null;
                    hurry();
                }
            });
        }
    }

    private void timerFired() {
        timer = null;
        run();
    }
}
