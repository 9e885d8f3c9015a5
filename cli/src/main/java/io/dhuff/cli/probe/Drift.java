package io.dhuff.cli.probe;

import static io.dhuff.cli.probe.TestSignal.BODY;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How gain and timing wander during the test. A modem follows slow changes of both, so they must not count as noise.
 * Each is known at the middle of every block, and goes straight from one to the next.
 */
final class Drift {
    /** 21 ms at 48 kHz: about as fast as a modem's loops are. Two figures from so many samples hide 0.2% of the noise. */
    private static final int BLOCK = 1024;

    private static final int BLOCKS = BODY / BLOCK;

    /** A dropout must not be mistaken for a change of gain, nor noise for a jump in time. */
    private static final double MAX_GAIN_STEP = 0.3;

    private static final double MAX_DELAY_STEP = 1;

    private final double[] gains = new double[BLOCKS];
    private final double[] delays = new double[BLOCKS];

    Drift() {
        Arrays.fill(gains, 1);
    }

    double gainAt(int sample) {
        return between(gains, sample);
    }

    /** In samples sent. */
    double delayAt(int sample) {
        return between(delays, sample);
    }

    private static double between(double[] values, int sample) {
        return Spectrum.between(values, (sample + 0.5) / BLOCK - 0.5);
    }

    /** What is left over and looks like the signal is an error of gain; what looks like its slope, one of time. */
    void learnFrom(LinearFit fit) {
        IntToDoubleFunction weights = weights(fit);
        double[] rest = Spectrum.of(fit.rest).scale(weights).toSignal();
        Spectrum expected = Spectrum.of(fit.expected).scale(weights);
        double[] signal = expected.toSignal();
        double[] slope = expected.slope().toSignal();
        for (int block = 0; block < BLOCKS; block++) {
            gains[block] *= 1 + share(rest, signal, block, MAX_GAIN_STEP);
            delays[block] -= share(rest, slope, block, MAX_DELAY_STEP);
        }
    }

    /** Turns down the frequencies that are noisier than is usual for the signal, or hum would shake the estimates. */
    private static IntToDoubleFunction weights(LinearFit fit) {
        double[] noise = Spectrum.density(fit.rest, BLOCK);
        double[] signal = Spectrum.density(fit.expected, BLOCK);
        double usual = Math.exp(IntStream.range(0, noise.length)
                        .mapToDouble(bin -> signal[bin] * Math.log(noise[bin] + Double.MIN_NORMAL))
                        .sum()
                / Arrays.stream(signal).sum());
        double[] logs =
                Arrays.stream(noise).map(value -> Math.log(1 + value / usual)).toArray();
        return bin -> Math.exp(-0.5 * Spectrum.between(logs, (double) bin / BLOCKS));
    }

    private static double share(double[] rest, double[] shape, int block, double limit) {
        double product = 0;
        double energy = Double.MIN_NORMAL;
        for (int i = block * BLOCK; i < (block + 1) * BLOCK; i++) {
            product += rest[i] * shape[i];
            energy += shape[i] * shape[i];
        }
        return Math.max(-limit, Math.min(limit, product / energy));
    }

    /** The delay gained in each sample, by least squares. */
    double delayPerSample() {
        double product = 0;
        double energy = 0;
        for (int block = 0; block < BLOCKS; block++) {
            double place = (block - (BLOCKS - 1) / 2.0) * BLOCK;
            product += place * delays[block];
            energy += place * place;
        }
        return product / energy;
    }

    /** From the weakest to the strongest, over four blocks at a time so that noise adds little. */
    double gainRangeDb() {
        double[] means = new double[BLOCKS - 3];
        Arrays.setAll(means, block -> Arrays.stream(gains, block, block + 4).sum());
        Arrays.sort(means);
        return 20 * Math.log10(means[means.length - 1] / means[0]);
    }
}
