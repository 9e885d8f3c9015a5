package io.dhuff.internal.protocol;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Heartbeat;

/**
 * Heartbeats. Each side names how often it wants to hear from the other, and any frame counts. Nothing is asked and
 * answered, so a peer that has stopped reading still shows that it lives.
 */
final class Liveness {
    private static final int MISSED_BEATS = 3;

    private final long listenNanos;
    private final long speakNanos;
    private long heardNanos;
    private long spokeNanos;

    Liveness(long listenNanos, long speakNanos, long nowNanos) {
        this.listenNanos = listenNanos;
        this.speakNanos = speakNanos;
        heardNanos = nowNanos;
        spokeNanos = nowNanos;
    }

    void heard(long nowNanos) {
        heardNanos = nowNanos;
    }

    void spoke(long nowNanos) {
        spokeNanos = nowNanos;
    }

    long deadlineNanos(boolean canSpeak) {
        return Math.min(
                listenNanos == 0 ? Wire.NEVER : heardNanos + MISSED_BEATS * listenNanos,
                speakNanos == 0 || !canSpeak ? Wire.NEVER : spokeNanos + speakNanos);
    }

    /** Silence counts only while this side is {@code listening}. */
    void tick(long nowNanos, boolean listening, boolean canSpeak, Outbox outbox) {
        if (!listening) {
            heardNanos = nowNanos;
        } else if (listenNanos > 0 && nowNanos - heardNanos >= MISSED_BEATS * listenNanos) {
            throw new DhuffException(
                    ErrorCode.PEER_TIMEOUT,
                    "nothing came from the peer for %d ms; heartbeats were due every %d ms"
                            .formatted((nowNanos - heardNanos) / 1_000_000, listenNanos / 1_000_000));
        }
        if (canSpeak && speakNanos > 0 && nowNanos - spokeNanos >= speakNanos) {
            spokeNanos = nowNanos;
            outbox.send(Control.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance()));
        }
    }
}
