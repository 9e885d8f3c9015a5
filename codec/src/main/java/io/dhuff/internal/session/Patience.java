package io.dhuff.internal.session;

import io.dhuff.internal.carrier.Wire;

/**
 * Decides when a time limit has run out. The peer's answer may be waiting in the socket, so the event loop always gets
 * one more turn to read it. If the limit is noticed late, this side has stood still, as in a long garbage collection;
 * the peer may have stood still with it, and gets a little longer.
 */
final class Patience {
    private static final long LATE_NANOS = 50_000_000;
    private static final long GRACE_NANOS = 500_000_000;

    private long passedLimitNanos = Wire.NEVER;
    private long verdictNanos;
    private boolean loopHasTurned;

    boolean hasRunOut(long limitNanos, long nowNanos) {
        if (nowNanos < limitNanos) {
            return false;
        }
        if (limitNanos != passedLimitNanos) {
            passedLimitNanos = limitNanos;
            verdictNanos = nowNanos - limitNanos > LATE_NANOS ? nowNanos + GRACE_NANOS : Session.NEXT_TURN;
            loopHasTurned = false;
        }
        return loopHasTurned && nowNanos >= verdictNanos;
    }

    void loopTurned() {
        loopHasTurned = true;
    }

    /** When to ask again about this limit. */
    long deadlineNanos(long limitNanos) {
        return limitNanos == passedLimitNanos && limitNanos != Wire.NEVER ? verdictNanos : limitNanos;
    }
}
