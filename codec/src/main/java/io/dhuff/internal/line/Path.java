package io.dhuff.internal.line;

/** The round trip and the speed of the line, as statuses reveal them. */
final class Path {
    private static final long FIRST_TIMEOUT_NANOS = 250_000_000;

    /** Covers the timers and pauses at both ends. */
    private static final long JITTER_NANOS = 20_000_000;

    private static final long MIN_ROUND_TRIP_NANOS = 1000;

    /** A modem takes each block only when it can play it, so no queue can form, and a late status should not stop it. */
    private static final long PACED_SLACK_NANOS = 750_000_000;

    private final boolean paced;
    private long smoothedNanos;
    private long variationNanos;
    private long leastNanos = Long.MAX_VALUE;
    private double samplesPerSecond;

    Path() {
        paced = false;
    }

    /** The path through a modem. */
    Path(double samplesPerSecond) {
        paced = true;
        this.samplesPerSecond = samplesPerSecond;
    }

    void measuredRoundTrip(long nanos) {
        long roundTrip = Math.max(MIN_ROUND_TRIP_NANOS, nanos);
        if (isKnown()) {
            // The weights of TCP's estimator, RFC 6298.
            variationNanos += (Math.abs(roundTrip - smoothedNanos) - variationNanos) / 4;
            smoothedNanos += (roundTrip - smoothedNanos) / 8;
        } else {
            smoothedNanos = roundTrip;
            variationNanos = roundTrip / 2;
        }
        leastNanos = Math.min(leastNanos, roundTrip);
    }

    /** The peer saw this many samples in this time. Unless the sender was {@code busy}, the line may do more. */
    void measuredSpeed(long samples, long nanos, boolean busy) {
        if (paced) {
            return;
        }
        samplesPerSecond = Math.max(
                samples * 1e9 / Math.max(MIN_ROUND_TRIP_NANOS, nanos),
                busy ? 0.8 * samplesPerSecond : samplesPerSecond);
    }

    boolean isKnown() {
        return smoothedNanos > 0;
    }

    double samplesPerSecond() {
        return samplesPerSecond;
    }

    /** How long to wait for a status before asking again. */
    long timeoutNanos() {
        return isKnown() ? smoothedNanos + Math.max(JITTER_NANOS, 4 * variationNanos) : FIRST_TIMEOUT_NANOS;
    }

    /** Twice what the line holds: enough to keep it busy and to find out if it can do more, with no long queue. */
    long samplesToKeepBusy() {
        long slackNanos = paced ? PACED_SLACK_NANOS : JITTER_NANOS;
        return isKnown() ? (long) (2 * samplesPerSecond * (leastNanos + slackNanos) / 1e9) : 0;
    }
}
