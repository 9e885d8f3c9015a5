package io.dhuff.internal.session;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.carrier.Wire;

/**
 * Heartbeats. Each side names how often it wants to hear from the other, and any frame counts. Nothing is asked and
 * answered, so a peer that has stopped reading still shows that it lives.
 */
final class Liveness {
    private static final int MISSED_BEATS = 3;

    private final long listenNanos;
    private final long speakNanos;
    private long spokeNanos;

    /** When the peer was last heard, moved on by the time since then in which this side did not listen. */
    private long silentSinceNanos;

    private long notedNanos;

    /** False at first: the peer owes nothing until it has had this side's last word of the handshake. */
    private boolean listening;

    Liveness(long listenNanos, long speakNanos, long nowNanos) {
        this.listenNanos = listenNanos;
        this.speakNanos = speakNanos;
        spokeNanos = nowNanos;
        silentSinceNanos = nowNanos;
        notedNanos = nowNanos;
    }

    void heard(long nowNanos) {
        silentSinceNanos = nowNanos;
        notedNanos = nowNanos;
    }

    /** Nobody says when a pause begins, so a stretch of silence counts only if this side listened at both its ends. */
    void note(boolean listensNow, long nowNanos) {
        if (!listening || !listensNow) {
            silentSinceNanos += nowNanos - notedNanos;
        }
        notedNanos = nowNanos;
        listening = listensNow;
    }

    long giveUpNanos() {
        return listenNanos > 0 && listening ? silentSinceNanos + MISSED_BEATS * listenNanos : Wire.NEVER;
    }

    DhuffException silence(long nowNanos) {
        return new DhuffException(
                ErrorCode.PEER_TIMEOUT,
                "nothing came from the peer for %d ms; heartbeats were due every %d ms"
                        .formatted((nowNanos - silentSinceNanos) / 1_000_000, listenNanos / 1_000_000));
    }

    void spoke(long nowNanos) {
        spokeNanos = nowNanos;
    }

    long heartbeatDueNanos() {
        return speakNanos > 0 ? spokeNanos + speakNanos : Wire.NEVER;
    }
}
