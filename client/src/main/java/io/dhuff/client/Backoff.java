package io.dhuff.client;

import java.util.random.RandomGenerator;

/** The waits before reconnecting. They double up to a cap, and each is drawn from its upper half to spread clients out. */
final class Backoff {
    private final long firstNanos;
    private final long maxNanos;
    private long nextNanos;

    Backoff(long firstNanos, long maxNanos) {
        this.firstNanos = firstNanos;
        this.maxNanos = maxNanos;
        nextNanos = firstNanos;
    }

    /** Only a connection that lasted starts the waits again, or a server that accepts and drops would be hammered. */
    long nextDelayNanos(long connectedNanos, RandomGenerator random) {
        long ceilingNanos = connectedNanos >= maxNanos ? firstNanos : nextNanos;
        nextNanos = Math.min(maxNanos, 2 * ceilingNanos);
        return random.nextLong(ceilingNanos / 2, ceilingNanos + 1);
    }
}
