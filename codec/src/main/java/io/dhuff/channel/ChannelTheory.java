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
        double bits = 0;
        for (int read = 0; read < arity; read++) {
            double readChance = 0;
            for (int sent = 0; sent < arity; sent++) {
                double aboveLower = read == 0 ? 1 : passes(beyond, read - 1 - sent);
                double aboveUpper = read == arity - 1 ? 0 : passes(beyond, read - sent);
                readChance += (aboveLower - aboveUpper) / arity;
                bits -= entropyTerm(aboveLower - aboveUpper) / arity;
            }
            bits += entropyTerm(readChance);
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
     * each as often as is best. It is within 0.005 of the exact value.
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
