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

    private enum Stage {
        GRACE,
        LAST_TURN,
        OVER
    }

    private long passedLimitNanos = Wire.NEVER;
    private long graceEndNanos;
    private Stage stage = Stage.GRACE;

    boolean hasRunOut(long limitNanos, long nowNanos) {
        if (nowNanos < limitNanos) {
            return false;
        }
        if (limitNanos != passedLimitNanos) {
            passedLimitNanos = limitNanos;
            graceEndNanos = nowNanos - limitNanos > LATE_NANOS ? nowNanos + GRACE_NANOS : nowNanos;
            stage = Stage.GRACE;
        }
        if (stage == Stage.GRACE && nowNanos >= graceEndNanos) {
            stage = Stage.LAST_TURN;
        }
        return stage == Stage.OVER;
    }

    void loopTurned() {
        if (stage == Stage.LAST_TURN) {
            stage = Stage.OVER;
        }
    }

    /** When to ask again about this limit. */
    long deadlineNanos(long limitNanos) {
        if (limitNanos != passedLimitNanos || limitNanos == Wire.NEVER) {
            return limitNanos;
        }
        return stage == Stage.GRACE ? graceEndNanos : Session.NEXT_TURN;
    }
}
