package io.dhuff.internal.line.block;

import io.dhuff.internal.line.ldpc.Verdict;

/**
 * How much worse LDPC blocks fare than Gaussian noise of the measured strength explains, as under clipping, coloured
 * noise or a drifting gain. That code's cliff is a fifth of a decibel wide, so the sender must be told.
 *
 * <p>Losses alone do not show it, since a slip spoils a block whatever its parity. Close calls do: a block that only just
 * failed, or only just succeeded. How often they come is how much a little more parity would save.
 */
final class Shortfall {
    private static final int ERROR_MEMORY_SAMPLES = 65_536;

    /** Errors that count as seen and predicted beforehand, so that a few short blocks prove nothing. */
    private static final double PRESUMED_ERRORS = 300;

    // A close call adds to the margin, and each other full block takes from it. They balance at one in 50.
    private static final double RISE_DB = 0.25;
    private static final double FALL_DB = RISE_DB / 50;
    private static final double MAX_MARGIN_DB = 4;

    /** Blocks that were already on their way have the same close call, so those that follow this soon count for less. */
    private static final int CLUSTER_BLOCKS = 3;

    /** The impulses behind a failure are forgotten slowly, since parity against them is cheap and a loss is not. */
    private static final int IMPULSE_MEMORY_SAMPLES = 1 << 19;

    /** A shorter code now and then settles on a wrong codeword by itself, which is no sign of impulses. */
    private static final int MIN_TRUSTED_DIGITS = 400;

    // Running sums: the digits that soft decisions moved, and how many the estimate of the noise predicted.
    private double errors;
    private double predictedErrors;

    private double excessDb;
    private double marginDb;
    private double impulseRate;
    private int blocksSinceCloseCall = CLUSTER_BLOCKS;

    double decibels() {
        return excessDb + marginDb;
    }

    /** The share of digits that must have been far off, for the outer code to fail as it has. */
    double impulseRate() {
        return impulseRate;
    }

    /**
     * Learns from a block that was intact.
     *
     * @param predicted how many of its digits the noise should have spoiled
     * @param variance of that noise
     */
    void addIntact(BlockHeader header, BlockCode.Outcome outcome, double predicted, double variance) {
        double kept = 1 - (double) header.digits() / ERROR_MEMORY_SAMPLES;
        errors = errors * kept + outcome.softDigits();
        predictedErrors = predictedErrors * kept + (header.hasLdpc() ? predicted : 0);
        // With a threshold a deviations away, the error rate goes with about the (a^2 + 1)th power of the deviation.
        double power = 1 + 1 / (variance * (header.arity() - 1) * (header.arity() - 1));
        double excess = (errors + PRESUMED_ERRORS) / (predictedErrors + PRESUMED_ERRORS);
        excessDb = header.hasLdpc() ? Math.max(0, 20 * Math.log10(excess) / power) : excessDb * kept;

        if (outcome.verdict() == Verdict.CLOSE_CALL) {
            addCloseCall(header);
        } else {
            marginDb = Math.max(0, marginDb - FALL_DB * weight(header));
            blocksSinceCloseCall = Math.min(CLUSTER_BLOCKS, blocksSinceCloseCall + 1);
        }
        impulseRate *= 1 - (double) header.digits() / IMPULSE_MEMORY_SAMPLES;
    }

    /** Learns from an LDPC block that failed. */
    void addFailure(BlockHeader header, BlockCode.Outcome outcome) {
        if (outcome.verdict() == Verdict.SOLVED && header.digits() >= MIN_TRUSTED_DIGITS) {
            // The soft decisions were all made, so a codeword of the outer code had more errors than it corrects.
            double seen = (header.strength() + 1.0) * header.codewords() / header.digits();
            // One short block proves little, so the estimate goes there in steps.
            double step = 2 * impulseRate + 1.0 / BlockHeader.MAX_CONTENT_DIGITS;
            impulseRate = Math.max(impulseRate, Math.min(seen, step));
        } else if (outcome.verdict() == Verdict.CLOSE_CALL) {
            addCloseCall(header);
        }
    }

    private void addCloseCall(BlockHeader header) {
        marginDb = Math.min(
                MAX_MARGIN_DB,
                marginDb + RISE_DB * weight(header) * Math.min(1, (double) ++blocksSinceCloseCall / CLUSTER_BLOCKS));
        blocksSinceCloseCall = 0;
    }

    /** A short block has close calls by mere chance, and counts for less. */
    private static double weight(BlockHeader header) {
        return Math.sqrt((double) header.digits() / BlockHeader.MAX_CONTENT_DIGITS);
    }
}
