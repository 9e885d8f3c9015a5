package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.sample.Gaussian;

/**
 * What the sender believes of its line and its peer.
 *
 * @param sigma of the Gaussian noise, where an outer level is 1
 * @param outlierRate the share of samples that impulses spoil, at any arity
 * @param lossesPerSample how often something that parity cannot repair, such as a slip, spoils a whole block
 * @param maxContentDigits the longest block that does not hold the line for too long
 * @param preamble the shortest that blocks may have. Any but the classic one means that the peer knows LDPC too
 * @param marginDb how much more noise than {@code sigma} an LDPC block must bear
 */
record Conditions(
        double sigma,
        double outlierRate,
        double lossesPerSample,
        int maxContentDigits,
        Preamble preamble,
        double marginDb) {
    // The most noise at which each preamble loses under one block in a thousand.
    private static final double BRIEF_SIGMA = Gaussian.sigma(16.5);
    private static final double SINGLE_SIGMA = Gaussian.sigma(9);
    private static final double DOUBLE_SIGMA = Gaussian.sigma(6);

    /** One impulse spoils a brief preamble. Above this rate, the losses cost more than it saves. */
    private static final double BRIEF_OUTLIER_RATE = 1e-3;

    /** Whether a plan made for the other conditions is worth making again. */
    boolean differFrom(Conditions other) {
        return apart(sigma, other.sigma, 1.015)
                || apart(outlierRate + 1e-4, other.outlierRate + 1e-4, 1.3)
                || apart(lossesPerSample + 1e-6, other.lossesPerSample + 1e-6, 1.4)
                || maxContentDigits != other.maxContentDigits
                || preamble != other.preamble
                || (soft() && Math.abs(marginDb - other.marginDb) > 0.05);
    }

    private static boolean apart(double a, double b, double ratio) {
        return a > b * ratio || b > a * ratio;
    }

    /** A block of this shape. */
    BlockHeader block(int arity, int content, int strength, int parityGroups) {
        BlockHeader header =
                new BlockHeader(BlockHeader.Type.DATA, false, arity, strength, 0, content, parityGroups, preamble);
        return header.preamble() == Preamble.BRIEF && !header.isValid() ? header.after(Preamble.SINGLE) : header;
    }

    boolean soft() {
        return preamble != Preamble.CLASSIC;
    }

    /** The shortest preamble that does not fail before a body does, for a peer that knows them all. */
    static Preamble preambleFor(double sigma, double outlierRate) {
        if (sigma <= BRIEF_SIGMA && outlierRate <= BRIEF_OUTLIER_RATE) {
            return Preamble.BRIEF;
        } else if (sigma <= SINGLE_SIGMA) {
            return Preamble.SINGLE;
        }
        return sigma <= DOUBLE_SIGMA ? Preamble.DOUBLE : Preamble.QUADRUPLE;
    }
}
