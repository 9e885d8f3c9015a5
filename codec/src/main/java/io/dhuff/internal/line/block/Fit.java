package io.dhuff.internal.line.block;

/**
 * The straight line that best leads from known amplitudes to the samples received for them.
 *
 * @param variance of the samples around the line, with the gain removed
 * @param samples how many lie around the line as Gaussian noise would
 * @param outliers how many do not, and were left out: impulses, bursts, NaN
 */
record Fit(double gain, double offset, double variance, int samples, int outliers) {
    /** Gaussian noise goes further 7 times in a million. */
    private static final double OUTLIER_SIGMAS = 4.5;

    /** Keeps rounding on an otherwise perfect line from counting as impulses. */
    private static final double SMALLEST_OUTLIER = 0.03;

    private static final int MAX_ROUNDS = 5;

    /** Fits by least squares, and again without the outliers for as long as new ones show. */
    static Fit of(float[] sent, float[] received, int start, int count) {
        Fit fit = within(sent, received, start, count, new Fit(0, 0, 0, 0, 0), Float.MAX_VALUE);
        for (int round = 1; round < MAX_ROUNDS; round++) {
            double limit = Math.abs(fit.gain) * Math.max(SMALLEST_OUTLIER, OUTLIER_SIGMAS * Math.sqrt(fit.variance));
            if (fit.countBeyond(sent, received, start, count, (float) limit) <= fit.outliers) {
                break;
            }
            fit = within(sent, received, start, count, fit, limit);
        }
        return fit;
    }

    boolean isUsable() {
        return samples > outliers && Double.isFinite(variance);
    }

    private int countBeyond(float[] sent, float[] received, int start, int count, float limit) {
        float slope = (float) gain;
        float intercept = (float) offset;
        int beyond = 0;
        for (int i = 0; i < count; i++) {
            if (Math.abs(received[start + i] - slope * sent[i] - intercept) <= limit) {
                continue;
            }
            beyond++;
        }
        return beyond;
    }

    private static Fit within(float[] sent, float[] received, int start, int count, Fit guess, double limit) {
        double sumX = 0;
        double sumY = 0;
        double sumXx = 0;
        double sumXy = 0;
        double sumYy = 0;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            double x = sent[i];
            double y = received[start + i];
            if (Math.abs(y - guess.gain * x - guess.offset) <= limit) {
                sumX += x;
                sumY += y;
                sumXx += x * x;
                sumXy += x * y;
                sumYy += y * y;
                kept++;
            }
        }
        double covariance = sumXy - sumX * sumY / kept;
        double gain = covariance / (sumXx - sumX * sumX / kept);
        double residue = Math.max(0, sumYy - sumY * sumY / kept - gain * covariance);
        return new Fit(gain, (sumY - gain * sumX) / kept, residue / (kept - 2) / (gain * gain), kept, count - kept);
    }
}
