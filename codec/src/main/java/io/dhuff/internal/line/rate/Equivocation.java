package io.dhuff.internal.line.rate;

/**
 * What a sample leaves unknown about the Gray-coded bits of its level, in bits: the least parity that can make up for it.
 * Each threshold between levels belongs to one bit, and acts on the samples on either side as a binary channel does.
 */
record Equivocation(double mean, double variance) {
    /** The tables have an entry for each such step in the distance to a threshold, in deviations of the noise. */
    private static final double STEP = 0.125;

    private static final int ENTRIES = 57;

    // Of a binary channel: the logarithms of the mean and of the mean square, which are smooth enough to interpolate.
    private static final double[] LOG_MEANS = new double[ENTRIES];
    private static final double[] LOG_SQUARES = new double[ENTRIES];

    static {
        for (int entry = 0; entry < ENTRIES; entry++) {
            double distance = entry * STEP;
            double mean = 0;
            double square = 0;
            for (double noise = -10; noise < 6; noise += STEP) {
                double chance = Math.exp(-noise * noise / 2) * STEP / Math.sqrt(2 * Math.PI);
                double bits = Math.log1p(Math.exp(-2 * distance * (distance + noise))) / Math.log(2);
                mean += chance * bits;
                square += chance * bits * bits;
            }
            LOG_MEANS[entry] = Math.log(mean);
            LOG_SQUARES[entry] = Math.log(square);
        }
    }

    static Equivocation of(int levels, double sigma) {
        double place = Math.min(ENTRIES - 1, 1 / ((levels - 1) * sigma) / STEP);
        double thresholds = 2.0 * (levels - 1) / levels;
        double mean = thresholds * interpolate(LOG_MEANS, place);
        return new Equivocation(mean, Math.max(0, thresholds * interpolate(LOG_SQUARES, place) - mean * mean));
    }

    private static double interpolate(double[] logs, double place) {
        int below = Math.min(ENTRIES - 2, (int) place);
        return Math.exp(logs[below] + (logs[below + 1] - logs[below]) * (place - below));
    }

    /** Adds a rare event that costs this many bits on average, give or take as many. */
    Equivocation plus(double rate, double bits) {
        return new Equivocation(mean + rate * bits, variance + 2 * rate * bits * bits);
    }
}
