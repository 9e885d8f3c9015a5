package io.dhuff.internal.sample;

import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;

/**
 * The capacity of a channel with Gaussian noise whose amplitudes must lie between -1 and 1. It has no closed form, so
 * it is found by the Blahut-Arimoto iteration at whole decibels, once each, and interpolated.
 */
public final class PeakCapacity {
    /** Below this, the bound for the same mean power is exact to four places. */
    private static final int LOWEST_DB = -10;

    /** From here up, McKellips's bound is within 0.01. */
    private static final int HIGHEST_DB = 28;

    /** Up to here, the two outer levels alone reach the capacity. */
    private static final int HIGHEST_BINARY_DB = 4;

    /** Spread evenly, this many are under 1.6 deviations apart. */
    private static final int MOST_INPUTS = 33;

    private static final int ROUNDS = 150;

    // The outputs are this many deviations apart, and reach this many beyond the outer inputs.
    private static final double OUTPUT_STEP = 0.5;
    private static final double OUTPUT_REACH = 6;

    private static final ConcurrentMap<Integer, Double> BY_DB = new ConcurrentHashMap<>();

    private PeakCapacity() {}

    /** NaN gives NaN. */
    public static double bitsPerSample(double snrDb) {
        double sigma = Gaussian.sigma(snrDb);
        if (snrDb <= LOWEST_DB) {
            return Math.log1p(1 / (sigma * sigma)) / 2 / Math.log(2);
        }
        if (snrDb >= HIGHEST_DB || Double.isNaN(snrDb)) {
            return Math.log1p(2 / (sigma * Math.sqrt(2 * Math.PI * Math.E))) / Math.log(2);
        }
        int below = (int) Math.floor(snrDb);
        double low = BY_DB.computeIfAbsent(below, PeakCapacity::iterate);
        return low + (BY_DB.computeIfAbsent(below + 1, PeakCapacity::iterate) - low) * (snrDb - below);
    }

    /** Each round makes an input more likely by how much it stands out from the mixture of all. */
    private static double iterate(int snrDb) {
        double peak = 1 / Gaussian.sigma(snrDb);
        int inputs = snrDb <= HIGHEST_BINARY_DB ? 2 : MOST_INPUTS;
        int outputs = (int) (2 * (peak + OUTPUT_REACH) / OUTPUT_STEP) + 1;
        double[][] chances = new double[inputs][outputs];
        for (int input = 0; input < inputs; input++) {
            for (int output = 0; output < outputs; output++) {
                double noise = output * OUTPUT_STEP - OUTPUT_REACH - 2 * peak * input / (inputs - 1);
                chances[input][output] = Math.exp(-noise * noise / 2) * OUTPUT_STEP / Math.sqrt(2 * Math.PI);
            }
        }
        double noiseEntropy = Math.log(Math.sqrt(2 * Math.PI * Math.E) / OUTPUT_STEP);
        double[] shares = new double[inputs];
        Arrays.fill(shares, 1.0 / inputs);
        double information = 0;
        for (int round = 0; round < ROUNDS; round++) {
            double[] surprises = surprises(shares, chances);
            information = 0;
            double total = 0;
            for (int input = 0; input < inputs; input++) {
                double gain = -noiseEntropy;
                for (int output = 0; output < outputs; output++) {
                    gain += chances[input][output] * surprises[output];
                }
                information += shares[input] * gain;
                shares[input] *= Math.exp(gain);
                total += shares[input];
            }
            for (int input = 0; input < inputs; input++) {
                shares[input] /= total;
            }
        }
        return information / Math.log(2);
    }

    /** For each output, minus the logarithm of its chance. */
    private static double[] surprises(double[] shares, double[][] chances) {
        double[] mixture = new double[chances[0].length];
        for (int input = 0; input < shares.length; input++) {
            for (int output = 0; output < mixture.length; output++) {
                mixture[output] += shares[input] * chances[input][output];
            }
        }
        Arrays.setAll(mixture, output -> -Math.log(mixture[output]));
        return mixture;
    }
}
