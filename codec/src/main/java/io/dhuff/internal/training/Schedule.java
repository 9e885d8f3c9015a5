package io.dhuff.internal.training;

/**
 * When a connection's next round of learning is due, in bytes sent. Rounds are close together at first, when each one
 * teaches much, and thin out, until they are 256 MiB apart, or twice that while they find nothing.
 *
 * <p>If frames come to compress clearly worse than they have since the last round, the traffic has changed, and once
 * that has wasted enough bytes the next round is brought forward. It takes more waste each time, so traffic that never
 * settles cannot keep the trainer busy, and yet no change goes unanswered for ever.
 */
final class Schedule {
    private static final long FIRST_ROUND_BYTES = 2048;

    /** Until here rounds are cheap and the sample is still thin. */
    private static final long YOUTH_BYTES = 1 << 20;

    private static final long MAX_GAP_BYTES = 256L << 20;
    private static final int EPOCH_BYTES = 32 * 1024;
    private static final double WORSE_RATIO = 1.3;
    private static final long FIRST_TOLERATED_BYTES = 16 * 1024;

    private long sentBytes;
    private long dueAtBytes = FIRST_ROUND_BYTES;
    private long wastedBytes;
    private long toleratedBytes = FIRST_TOLERATED_BYTES;
    private boolean broughtForward;
    private long epochBytes;
    private long epochWireBytes;
    private double bestRatio = Double.POSITIVE_INFINITY;

    void count(int length, int wireBytes) {
        sentBytes += length;
        epochBytes += length;
        epochWireBytes += wireBytes;
        if (epochBytes >= EPOCH_BYTES) {
            endEpoch();
        }
    }

    private void endEpoch() {
        double ratio = (double) epochWireBytes / epochBytes;
        if (ratio > WORSE_RATIO * bestRatio) {
            wastedBytes += epochWireBytes - Math.round(bestRatio * epochBytes);
        }
        // The new traffic needs some time to show itself to the learner.
        long soonBytes = sentBytes + 2 * EPOCH_BYTES;
        if (wastedBytes >= toleratedBytes && soonBytes < dueAtBytes) {
            toleratedBytes += toleratedBytes / 2;
            dueAtBytes = soonBytes;
            broughtForward = true;
        }
        bestRatio = Math.min(bestRatio, ratio);
        epochBytes = 0;
        epochWireBytes = 0;
    }

    long sentBytes() {
        return sentBytes;
    }

    /** Zero or less when a round is due. */
    long bytesUntilDue() {
        return dueAtBytes - sentBytes;
    }

    void roundBegan() {
        long gapBytes = sentBytes < YOUTH_BYTES ? sentBytes / 2 : 2 * sentBytes;
        if (broughtForward) {
            // That round saw only the start of the new traffic. One more sees a full window of it.
            gapBytes = Math.min(gapBytes, Learner.WINDOW_BYTES);
            broughtForward = false;
        }
        dueAtBytes = sentBytes + Math.min(gapBytes, MAX_GAP_BYTES);
        bestRatio = Double.POSITIVE_INFINITY;
        wastedBytes = 0;
    }

    /** The last round found nothing worth sending. */
    void backOff() {
        dueAtBytes += Math.min(sentBytes < YOUTH_BYTES ? sentBytes / 2 : 5 * sentBytes, MAX_GAP_BYTES);
    }
}
