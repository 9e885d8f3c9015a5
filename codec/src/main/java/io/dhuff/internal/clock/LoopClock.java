package io.dhuff.internal.clock;

import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/**
 * Reads the clock that an event loop schedules by, which on an {@code EmbeddedChannel} may be virtual. Netty 4.1 has no
 * accessor for it, but a scheduled task's remaining delay counts down by that clock, even once the task is cancelled.
 */
public final class LoopClock {
    private static final long HORIZON_NANOS = TimeUnit.DAYS.toNanos(100 * 365);

    private final ScheduledFuture<?> horizon;

    public LoopClock(EventExecutor loop) {
        horizon = loop.schedule(() -> {}, HORIZON_NANOS, TimeUnit.NANOSECONDS);
        horizon.cancel(false);
    }

    /** The time since this clock was made. */
    public long nanos() {
        return HORIZON_NANOS - horizon.getDelay(TimeUnit.NANOSECONDS);
    }
}
