package io.dhuff.internal.message;

/** Allows a burst of events, and then one an interval. */
final class RateLimit {
    private final long intervalNanos;
    private final long burstNanos;

    /** When the events so far would have ended, had they come one an interval. */
    private long paidUntilNanos;

    RateLimit(int burst, long intervalNanos) {
        this.intervalNanos = intervalNanos;
        burstNanos = (burst - 1) * intervalNanos;
    }

    long nextNanos() {
        return paidUntilNanos - burstNanos;
    }

    boolean tryAcquire(long nowNanos) {
        if (nowNanos < nextNanos()) {
            return false;
        }
        paidUntilNanos = Math.max(paidUntilNanos, nowNanos) + intervalNanos;
        return true;
    }
}
