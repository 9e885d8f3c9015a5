package io.dhuff.bench.line;

import io.dhuff.internal.sample.Gaussian;
import java.util.SplittableRandom;

/** Gaussian noise that was drawn beforehand, so that adding it takes almost none of a benchmark's time. */
final class TableNoise {
    static final int MAX_SAMPLES = 1 << 14;

    private final SplittableRandom random = new SplittableRandom(2);
    private final float[] table = new float[1 << 17];
    private final float[] stretch = new float[MAX_SAMPLES];

    TableNoise(double snrDb) {
        for (int i = 0; i < table.length; i++) {
            table[i] = (float) (Gaussian.sigma(snrDb) * random.nextGaussian());
        }
    }

    /** Adds a stretch from a random place in the table. */
    void add(float[] samples, int count) {
        System.arraycopy(table, random.nextInt(table.length - count), stretch, 0, count);
        for (int i = 0; i < count; i++) {
            samples[i] += stretch[i];
        }
    }
}
