package io.dhuff.cli.probe;

import java.util.stream.IntStream;

/** A range of frequencies. */
record Band(double lowHz, double highHz) {
    /** From the first bin that reaches a value to the last. The bins run evenly from 0 to half the sample rate. */
    static Band where(double[] values, double atLeast, double sampleRate) {
        int[] bins = IntStream.range(0, values.length)
                .filter(bin -> values[bin] >= atLeast)
                .toArray();
        double binHz = sampleRate / 2 / (values.length - 1);
        return bins.length == 0 ? new Band(0, 0) : new Band(bins[0] * binHz, bins[bins.length - 1] * binHz);
    }
}
