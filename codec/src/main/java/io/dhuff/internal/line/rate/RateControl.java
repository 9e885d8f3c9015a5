package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.sample.Gaussian;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the plan for one direction up to date. The peer's reports give the noise. The fate of blocks corrects for what
 * those cannot show: scattered losses beyond the expected shorten the blocks, and a run of losses, as on a line that
 * clips, makes it assume more noise than was reported.
 */
public final class RateControl {
    /** Assumed until the first report, and so what the handshake is protected for. */
    private static final double OPENING_SNR_DB = 8;

    /** Beyond this, headers fail too, and more parity buys nothing. */
    private static final double MAX_SIGMA = Gaussian.sigma(5);

    /** Enough to fall back to the outer levels. More would only add parity, and make a longer target for slips. */
    private static final double MAX_ASSUMED_SIGMA = Gaussian.sigma(12);

    /** No code here repairs this share of wrong digits. */
    private static final double HOPELESS_ERROR_RATE = 0.2;

    /** Changing the arity changes the Huffman code, so another must be this much better. */
    private static final double LOYALTY = 1.015;

    private static final double MEMORY_BLOCKS = 64;
    private static final double PRESUMED_CLEAN_SAMPLES = 100_000;
    private static final int RUN_OF_LOSSES = 6;
    private static final double COINCIDENCE = 1e-4;

    /** After a run of losses the assumed noise rises by 2 dB, then 4 and so on. Each block delivered takes 0.04 dB back. */
    private static final double DISTRUST = 1.26;

    private static final double FORGIVENESS = 0.995;

    /** A rise in the noise of 1 dB. */
    private static final double FADE = 1.12;

    private int[] arities = {2};
    private double reportedSigma = Gaussian.sigma(OPENING_SNR_DB);
    private double outlierRate;
    private double leastSigma;
    private double unexplainedLosses;
    private double exposedSamples = PRESUMED_CLEAN_SAMPLES;
    private int lossesInRow;
    private int runsInRow;
    private int maxContentDigits = BlockHeader.MAX_CONTENT_DIGITS / 4;
    private int generation;

    private Conditions conditions = observed();
    private BlockPlan plan = new BlockPlan(2, conditions);
    private @Nullable BlockPlan outerPlan;

    /** The plan for data. */
    public BlockPlan plan() {
        return plan;
    }

    /** The plan for what must go on the two outer levels. */
    public BlockPlan outerPlan() {
        if (outerPlan == null) {
            // What makes inner levels fail spares the outer ones, and needless parity only makes a longer target.
            outerPlan = new BlockPlan(
                    2,
                    new Conditions(
                            Math.min(MAX_SIGMA, reportedSigma),
                            outlierRate,
                            conditions.lossesPerSample(),
                            maxContentDigits));
        }
        return outerPlan;
    }

    /** Changes whenever the fate of blocks sent so far stops telling anything about the present plan. */
    public int generation() {
        return generation;
    }

    public void allow(int[] allowed) {
        arities = Arrays.stream(allowed).sorted().toArray();
        replan();
    }

    public void reported(double snrDb, double outliers) {
        double sigma = Gaussian.sigma(snrDb);
        if (sigma > reportedSigma * FADE) {
            generation++;
        }
        reportedSigma = sigma;
        outlierRate = outliers;
    }

    /** Keeps a block to about this many samples, as far as that is possible. */
    public void limitBlockSamples(double samples) {
        maxContentDigits = BlockHeader.MAX_CONTENT_DIGITS;
        while (maxContentDigits > samples && maxContentDigits > BlockPlan.MIN_CONTENT_DIGITS) {
            maxContentDigits /= 2;
        }
    }

    /** Learns of a data block's fate. */
    public void resolved(int blockGeneration, int samples, boolean lost) {
        if (blockGeneration != generation || plan.success() < 0.5) {
            return;
        }
        // One outage takes a row of blocks whatever their length, so only the first few speak for shorter ones.
        if (!lost || lossesInRow < RUN_OF_LOSSES / 2) {
            double expected = (1 - plan.success()) * Math.min(1, (double) samples / plan.blockSamples());
            unexplainedLosses += (lost ? 1 : 0) - expected - unexplainedLosses / MEMORY_BLOCKS;
            exposedSamples += (lost ? samples / 2.0 : samples) - exposedSamples / MEMORY_BLOCKS;
        }
        if (!lost) {
            lossesInRow = 0;
            runsInRow = 0;
            leastSigma *= FORGIVENESS;
        } else if (++lossesInRow >= RUN_OF_LOSSES && chanceOfRun(samples) < COINCIDENCE) {
            // Noise under a quarter of the way to a threshold explains no loss, so the rise starts from there.
            double harmless = 0.25 / (plan.arity() - 1);
            leastSigma = Math.min(
                    MAX_ASSUMED_SIGMA, Math.max(conditions.sigma(), harmless) * Math.pow(DISTRUST, ++runsInRow));
            if (runsInRow > 1) {
                // It was no passing outage. The cause may as well be slips, so the blocks shrink too.
                exposedSamples = Math.max(samples, exposedSamples / 2);
            }
            lossesInRow = 0;
            generation++;
        }
    }

    /** The chance that scattered losses make a run as long as the present one. */
    private double chanceOfRun(int samples) {
        return Math.pow(Math.min(0.6, -Math.expm1(-conditions.lossesPerSample() * samples)), lossesInRow);
    }

    /** Acts on what has been learned. */
    public void update() {
        if (observed().differFrom(conditions)) {
            replan();
        }
    }

    private Conditions observed() {
        return new Conditions(
                Math.min(MAX_SIGMA, Math.max(reportedSigma, leastSigma)),
                outlierRate,
                Math.max(0, unexplainedLosses) / exposedSamples,
                maxContentDigits);
    }

    private void replan() {
        conditions = observed();
        outerPlan = null;
        int present = plan.arity();
        BlockPlan best = new BlockPlan(Arrays.binarySearch(arities, present) >= 0 ? present : arities[0], conditions);
        double toBeat = best.goodput() * LOYALTY;
        for (int i = arities.length - 1; i >= 0 && Math.log(arities[i]) / Math.log(2) > toBeat; i--) {
            if (i == 0 || BlockPlan.errorRate(arities[i], conditions) < HOPELESS_ERROR_RATE) {
                BlockPlan candidate = new BlockPlan(arities[i], conditions);
                if (candidate.goodput() > toBeat || (i == 0 && toBeat == 0)) {
                    best = candidate;
                    toBeat = candidate.goodput();
                }
            }
        }
        plan = best;
        if (best.arity() != present) {
            generation++;
        }
    }
}
