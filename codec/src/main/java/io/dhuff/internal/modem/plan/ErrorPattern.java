package io.dhuff.internal.modem.plan;

import io.dhuff.internal.sample.Gaussian;
import java.util.ArrayList;
import java.util.List;

/** The wrong digits of a rehearsal, and what they say about other arities and other amounts of noise. */
final class ErrorPattern {
    /** Wrong digits with fewer right ones between them have one cause. */
    private static final int BURST_GAP_DIGITS = 32;

    /** Until this many wrong digits have been seen or expected, the Gaussian formula counts for more than they do. */
    private static final double PRIOR_ERRORS = 5;

    /** With fewer wrong digits to expect, a rehearsal does not show how long bursts get. */
    private static final double TELLING_ERRORS = 40;

    private record Burst(int digits, int wrong) {}

    private final int arity;
    private final List<Burst> bursts = new ArrayList<>();
    private final List<Double> variances = new ArrayList<>();
    private int digits;
    private int wrong;

    ErrorPattern(int arity) {
        this.arity = arity;
    }

    /** Compares a frame's levels with the values that were received for them. */
    void add(float[] sent, float[] values, double variance) {
        int first = 0;
        int last = -BURST_GAP_DIGITS;
        for (int i = 0; i < sent.length; i++) {
            if (Math.abs(Math.max(-1, Math.min(1, values[i])) - sent[i]) * (arity - 1) > 1) {
                boolean joins = i - last < BURST_GAP_DIGITS;
                int earlier = joins ? bursts.remove(bursts.size() - 1).wrong : 0;
                first = joins ? first : i;
                last = i;
                bursts.add(new Burst(last - first + 1, earlier + 1));
                wrong++;
            }
        }
        digits += sent.length;
        variances.add(variance);
    }

    /** Counts a frame that never came as one burst. */
    void addLost(int frameDigits) {
        bursts.add(new Burst(frameDigits, frameDigits));
        wrong += frameDigits;
        digits += frameDigits;
    }

    int arity() {
        return arity;
    }

    int frames() {
        return variances.size();
    }

    /** The digits' mean power over that of their errors, in the median frame, which a long burst does not move. */
    double snr() {
        return meanSquare(arity) / variances.stream().sorted().toList().get(variances.size() / 2);
    }

    /** Whether there was enough noise to show how errors bunch. */
    boolean isTelling() {
        return digits * gaussianRate(arity, snr()) >= TELLING_ERRORS;
    }

    /** The share of wrong digits at an arity and an SNR: the formula's, corrected by how this rehearsal compared with it. */
    double errorRate(int otherArity, double otherSnr) {
        double expected = digits * gaussianRate(arity, snr());
        // One standard deviation of the count is added, so that a lucky rehearsal does no harm.
        double seen = wrong + Math.sqrt(wrong * bunching(1, 1));
        double byFormula = gaussianRate(otherArity, otherSnr) * (seen + PRIOR_ERRORS) / (expected + PRIOR_ERRORS);
        // Errors where the formula expects next to none come from clipped peaks, and fall far more slowly.
        double fromPeaks = seen / digits * PRIOR_ERRORS / (expected + PRIOR_ERRORS);
        return Math.min(1, byFormula + (isTelling() ? 0 : fromPeaks * Math.pow((double) otherArity / arity, 4)));
    }

    /**
     * The variance of the count of wrong symbols in a codeword, over its mean. It is 1 if they are independent.
     *
     * @param codewords how many are interleaved, and so share each burst
     */
    double bunching(int digitsPerSymbol, int codewords) {
        double hits = 1;
        double weighted = 1;
        for (Burst burst : bursts) {
            double symbols = Math.min(burst.wrong, 1 + (burst.digits - 1.0) / digitsPerSymbol);
            hits += symbols;
            // With each wrong symbol, its codeword gets an even share of the burst's others.
            weighted += symbols * (1 + (symbols - 1) / codewords);
        }
        return weighted / hits;
    }

    private static double gaussianRate(int levels, double snr) {
        return Gaussian.symbolErrorRate(levels, Math.sqrt(meanSquare(levels) / snr));
    }

    /** Of levels from -1 to 1. */
    private static double meanSquare(int levels) {
        return (levels + 1) / (3.0 * (levels - 1));
    }
}
