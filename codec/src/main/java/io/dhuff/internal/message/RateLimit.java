package io.dhuff.internal.message;

/**
 * Allows a burst of events, and then one an interval. Connections share it, and each keeps one number: the time that it
 * has paid until, which is when its events so far would have ended had they come one an interval.
 */
record RateLimit(int burst, long intervalNanos) {
    /** When the next event is allowed. */
    long nextNanos(long paidUntilNanos) {
        return paidUntilNanos - (burst - 1) * intervalNanos;
    }

    /** Pays for an event, and returns the new time. */
    long pay(long paidUntilNanos, long nowNanos) {
        return Math.max(paidUntilNanos, nowNanos) + intervalNanos;
    }
}
