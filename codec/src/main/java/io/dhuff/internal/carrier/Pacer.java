package io.dhuff.internal.carrier;

/** Says when the next portion of samples is due, so that they leave at the sample rate. */
final class Pacer {
    private static final double PORTION_SECONDS = 0.02;
    private static final int MAX_PORTION_SAMPLES = 8192;

    /**
     * After a pause, or while the channel has no room, no more than this is made up for. The rest is never played, so a
     * channel with a slower clock gathers no queue.
     */
    private static final long MAX_ARREARS_NANOS = 500_000_000;

    /** A channel with a clock of its own is offered more than any such clock takes, and its want of room sets the pace. */
    private static final double OFFER_TO_A_CLOCK = 1.01;

    private final int portionSamples;
    private final double portionNanos;
    private final long leadNanos;
    private double dueNanos = Double.NaN;

    Pacer(int sampleRate, boolean channelHasClock) {
        portionSamples = Math.min(MAX_PORTION_SAMPLES, (int) Math.ceil(PORTION_SECONDS * sampleRate));
        portionNanos = portionSamples * 1e9 / sampleRate / (channelHasClock ? OFFER_TO_A_CLOCK : 1);
        // A device's buffer is filled at once.
        leadNanos = channelHasClock ? MAX_ARREARS_NANOS : 0;
    }

    int portionSamples() {
        return portionSamples;
    }

    long dueNanos() {
        return Double.isNaN(dueNanos) ? 0 : (long) Math.ceil(dueNanos);
    }

    /** Returns whether a portion is due, and counts it as played if so. */
    boolean take(long nowNanos) {
        if (Double.isNaN(dueNanos)) {
            dueNanos = (double) (nowNanos - leadNanos);
        }
        if (nowNanos < dueNanos()) {
            return false;
        }
        dueNanos = Math.max(dueNanos, (double) (nowNanos - MAX_ARREARS_NANOS)) + portionNanos;
        return true;
    }
}
