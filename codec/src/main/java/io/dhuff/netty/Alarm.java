package io.dhuff.netty;

import io.dhuff.internal.clock.LoopClock;
import io.dhuff.internal.protocol.Wire;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A connection's clock and its one timer. It may ring early, so a deadline that keeps moving away costs nothing. */
final class Alarm {
    private final EventExecutor executor;
    private final LoopClock clock;
    private final Runnable ring;
    private final Runnable lost;
    private @Nullable Future<?> timer;
    private long timerNanos = Wire.NEVER;

    /** {@code lost} runs if the executor drops the timer, as it does when it shuts down. */
    Alarm(EventExecutor executor, Runnable ring, Runnable lost) {
        this.executor = executor;
        this.ring = ring;
        this.lost = lost;
        clock = new LoopClock(executor);
    }

    long nowNanos() {
        return clock.nanos();
    }

    void set(long deadlineNanos) {
        if (deadlineNanos == Wire.NEVER) {
            cancel();
        } else if (deadlineNanos < timerNanos) {
            cancel();
            timerNanos = deadlineNanos;
            timer = executor.schedule(this::ring, deadlineNanos - nowNanos(), TimeUnit.NANOSECONDS);
            timer.addListener(ended -> {
                if (ended == timer) {
                    cancel();
                    lost.run();
                }
            });
        }
    }

    void cancel() {
        Future<?> cancelled = timer;
        timer = null;
        timerNanos = Wire.NEVER;
        if (cancelled != null) {
            cancelled.cancel(false);
        }
    }

    private void ring() {
        timer = null;
        timerNanos = Wire.NEVER;
        ring.run();
    }
}
