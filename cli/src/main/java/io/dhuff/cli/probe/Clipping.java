package io.dhuff.cli.probe;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds clipping by comparing peaks with what a linear channel would give, so it shows under later noise and filters. */
final class Clipping {
    /** The share of samples, on each side, that stand for the peaks. */
    private static final double PEAKS = 0.004;

    /** Peaks that come out this much too small have been clipped. */
    private static final double FLATTENED = 0.95;

    private Clipping() {}

    /** The share of samples that were clipped, before the channel's filters or after them. */
    static double share(double[] sent, LinearFit fit) {
        double power = IntStream.range(0, fit.response.bins())
                .mapToDouble(fit.response::power)
                .average()
                .orElseThrow();
        double[] restAtInput = Spectrum.of(fit.rest)
                .timesConjugate(fit.response)
                .scale(bin -> 1 / power)
                .toSignal();
        return Math.max(bothSides(fit.expected, fit.rest), bothSides(sent, restAtInput));
    }

    private static double bothSides(double[] linear, double[] rest) {
        double[] sorted = linear.clone();
        Arrays.sort(sorted);
        // Clipping lowers the fitted gain. The smaller half of the samples shows the true one.
        double small = (sorted[sorted.length * 3 / 4] - sorted[sorted.length / 4]) / 2;
        double product = 0;
        double energy = 0;
        for (int i = 0; i < linear.length; i++) {
            if (Math.abs(linear[i]) < small) {
                product += rest[i] * linear[i];
                energy += linear[i] * linear[i];
            }
        }
        double gain = 1 + product / energy;
        int peaks = (int) (PEAKS * sorted.length);
        return oneSide(linear, rest, gain, sorted[peaks]) + oneSide(linear, rest, gain, sorted[sorted.length - peaks]);
    }

    private static double oneSide(double[] linear, double[] rest, double gain, double edge) {
        int[] peaks = IntStream.range(0, linear.length)
                .filter(i -> linear[i] / edge >= 1)
                .toArray();
        double due = gain
                * Arrays.stream(peaks).mapToDouble(i -> linear[i]).average().orElse(0);
        double ceiling = Arrays.stream(peaks)
                .mapToDouble(i -> linear[i] + rest[i])
                .average()
                .orElse(0);
        // The true gain is the less certain figure: its error is about 1% of the noise over the signal.
        double noise = Math.sqrt(Arrays.stream(rest).map(value -> value * value).sum()
                / Arrays.stream(linear).map(value -> value * value).sum());
        return ceiling / due < FLATTENED - 0.1 * noise
                ? (double) Arrays.stream(linear)
                                .filter(value -> gain * value / ceiling > 1)
                                .count()
                        / linear.length
                : 0;
    }
}
