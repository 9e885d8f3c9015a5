package io.dhuff.channel;

import io.dhuff.internal.sample.Gaussian;
import io.dhuff.internal.sample.PeakCapacity;

/**
 * What Gaussian noise does to D equally spaced levels between -1 and 1. Every SNR here is a peak SNR, 10 log10(1 /
 * sigma^2), so that it describes the channel whatever the arity is.
 */
public final class ChannelTheory {
    private static final int MAX_ARITY = 256;

    private ChannelTheory() {}

    /**
     * Gives the chance that a digit is misread: 2 (1 - 1/D) Q(1 / ((D - 1) sigma)).
     *
     * @param arity 2 to 256
     * @param snrDb the peak SNR
     * @return the symbol error rate before any correction
     */
    public static double symbolErrorRate(int arity, double snrDb) {
        check(arity, snrDb);
        return Gaussian.symbolErrorRate(arity, Gaussian.sigma(snrDb));
    }

    /**
     * Gives the most that any code can carry with equally likely digits, to a receiver that takes the nearest level.
     *
     * @param arity 2 to 256
     * @param snrDb the peak SNR
     * @return the hard-decision capacity in bits a sample
     */
    public static double capacity(int arity, double snrDb) {
        check(arity, snrDb);
        double halfStep = 1 / ((arity - 1) * Gaussian.sigma(snrDb));
        // beyond[k]: the chance that noise carries a sample up past k + 1 thresholds.
        double[] beyond = new double[arity];
        for (int k = 0; k < arity; k++) {
            beyond[k] = Gaussian.tail((2 * k + 1) * halfStep);
        }
        // The entropy of what is read, less its entropy once the digit sent is known. The two outer levels are alike.
        double bits = 0;
        double outerChance = 0;
        for (int sent = 0; sent < arity; sent++) {
            double chance = passes(beyond, arity - 2 - sent);
            outerChance += chance / arity;
            bits -= 2 * entropyTerm(chance) / arity;
        }
        bits += 2 * entropyTerm(outerChance);
        for (int inner = 1; inner < arity - 1; inner++) {
            bits += entropyTerm((passes(beyond, inner - arity) - passes(beyond, inner)) / arity);
        }
        // The chance of reading an inner level depends only on its distance from the level sent.
        for (int distance = 0; distance < arity - 1; distance++) {
            int pairs = distance == 0 ? arity - 2 : 2 * (arity - 1 - distance);
            bits -= pairs * entropyTerm(passes(beyond, distance - 1) - passes(beyond, distance)) / arity;
        }
        return Math.max(0, bits);
    }

    /**
     * Gives {@link #capacity(int, double)} at the best arity.
     *
     * @param snrDb the peak SNR
     * @return the hard-decision capacity in bits a sample
     */
    public static double capacity(double snrDb) {
        double best = 0;
        for (int arity = 2; arity <= MAX_ARITY; arity++) {
            best = Math.max(best, capacity(arity, snrDb));
        }
        return best;
    }

    /**
     * Gives the true capacity: the most that any code can carry, with soft decisions and any levels between -1 and 1,
     * each as often as is best. It is within 0.01 of the exact value.
     *
     * @param snrDb the peak SNR
     * @return the capacity under the peak limit, in bits a sample
     */
    public static double peakLimitedCapacity(double snrDb) {
        check(2, snrDb);
        return PeakCapacity.bitsPerSample(snrDb);
    }

    private static double passes(double[] beyond, int threshold) {
        return threshold >= 0 ? beyond[threshold] : 1 - beyond[-threshold - 1];
    }

    private static double entropyTerm(double chance) {
        return chance <= 0 ? 0 : -chance * Math.log(chance) / Math.log(2);
    }

    private static void check(int arity, double snrDb) {
        if (arity < 2 || arity > MAX_ARITY) {
            throw new IllegalArgumentException("arity is " + arity + "; it must be 2 to " + MAX_ARITY);
        }
        if (Double.isNaN(snrDb)) {
            throw new IllegalArgumentException("the SNR is NaN");
        }
    }
}
