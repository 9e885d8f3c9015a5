package io.dhuff.internal.session;

/**
 * One direction's share of a turn of the event loop. Work is counted in bytes, and after each few the session asks the
 * time. So the application's own time counts too, and nobody pays for reading the clock at each message.
 */
final class Turn {
    /** Between two readings of the clock: about 20 µs of decoding. */
    static final int STRETCH_BYTES = 16 << 10;

    /** What a frame costs apart from its bytes, chiefly in the pipeline above. */
    static final int FRAME_BYTES = 1 << 10;

    private static final long LENGTH_NANOS = 1_000_000;

    /** In case the clock is coarse, or virtual. */
    private static final int MAX_BYTES = 4 << 20;

    private static final long NOT_STARTED = -1;

    private long startNanos = NOT_STARTED;
    private int stretchBytes;
    private int earlierBytes;
    private boolean over;

    void spend(int bytes, long nowNanos) {
        if (startNanos == NOT_STARTED) {
            startNanos = nowNanos;
        }
        stretchBytes += bytes;
    }

    boolean needsTime() {
        return stretchBytes >= STRETCH_BYTES;
    }

    void tellTime(long nowNanos) {
        if (needsTime()) {
            earlierBytes += stretchBytes;
            stretchBytes = 0;
            over = nowNanos - startNanos >= LENGTH_NANOS || earlierBytes >= MAX_BYTES;
        }
    }

    /** Whether the rest of the work must wait for {@link #next}. */
    boolean isOver() {
        return over;
    }

    /** The work has run out before the time did, so whatever comes later has a turn of its own. */
    void rest() {
        if (!over) {
            next();
        }
    }

    void next() {
        startNanos = NOT_STARTED;
        stretchBytes = 0;
        earlierBytes = 0;
        over = false;
    }
}
