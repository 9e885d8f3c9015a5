package io.dhuff.internal.modem.plan;

import io.dhuff.internal.sample.Gaussian;
import java.util.ArrayList;
import java.util.List;

/** The wrong digits of a rehearsal, and what they say about other arities near its own. */
final class ErrorPattern {
    /** Wrong digits with fewer right ones between them have one cause. */
    private static final int BURST_GAP_DIGITS = 32;

    /** Until this many wrong digits have been seen or expected, the Gaussian formula counts for more than they do. */
    private static final double PRIOR_ERRORS = 10;

    private record Burst(int digits, int wrong) {}

    private final int arity;
    private final List<Burst> bursts = new ArrayList<>();
    private int frames;
    private int digits;
    private int wrong;
    private double variances;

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
        frames++;
        digits += sent.length;
        variances += variance;
    }

    int arity() {
        return arity;
    }

    int frames() {
        return frames;
    }

    /** The digits' mean power over that of their errors. */
    double snr() {
        return meanSquare(arity) * frames / variances;
    }

    /** The share of wrong digits at an arity: the formula's, corrected by how this rehearsal compared with it. */
    double errorRate(int otherArity) {
        double expected = digits * gaussianRate(arity);
        // One standard deviation of the count is added, so that a lucky rehearsal does no harm.
        double seen = wrong + Math.sqrt(wrong * bunching(1, 1));
        double factor = (seen + PRIOR_ERRORS) / (expected + PRIOR_ERRORS);
        // Errors beyond the formula's come from clipping or long bursts, and fall more slowly with the arity.
        double unexplained = Math.max(0, seen - factor * expected) / digits;
        return Math.min(1, factor * gaussianRate(otherArity) + unexplained * Math.pow((double) otherArity / arity, 4));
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

    private double gaussianRate(int levels) {
        return Gaussian.symbolErrorRate(levels, Math.sqrt(meanSquare(levels) / snr()));
    }

    /** Of levels from -1 to 1. */
    private static double meanSquare(int levels) {
        return (levels + 1) / (3.0 * (levels - 1));
    }
}
