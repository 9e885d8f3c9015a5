package io.dhuff.internal.message;

/** Allows a burst of events, and then one an interval. */
final class RateLimit {
    private final int burst;
    private final int intervalNanos;

    /** When the events so far would have ended, had they come one an interval. */
    private long paidUntilNanos;

    RateLimit(int burst, int intervalNanos) {
        this.intervalNanos = intervalNanos;
        this.burst = burst;
    }

    long nextNanos() {
        return paidUntilNanos - (burst - 1L) * intervalNanos;
    }

    boolean tryAcquire(long nowNanos) {
        if (nowNanos < nextNanos()) {
            return false;
        }
        paidUntilNanos = Math.max(paidUntilNanos, nowNanos) + intervalNanos;
        return true;
    }
}
