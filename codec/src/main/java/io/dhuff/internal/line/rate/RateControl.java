package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.sample.Gaussian;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Plans for bare levels. The peer's reports give the noise. The fate of blocks corrects for what
 * those cannot show: scattered losses beyond the expected shorten the blocks, and a run
 * of losses, as on a line that clips, makes it assume more noise than was reported.
 */
public final class RateControl implements RatePolicy {
    /** Assumed until the first report, and so what the handshake is protected for. */
    private static final double OPENING_SNR_DB = 8;

    // Beyond these, headers fail too, and more parity buys nothing.
    private static final double MAX_CLASSIC_SIGMA = Gaussian.sigma(5);
    private static final double MAX_SOFT_SIGMA = Gaussian.sigma(2);

    /** Enough to fall back to the outer levels. More would only add parity, and make a longer target for slips. */
    private static final double MAX_ASSUMED_CLASSIC_SIGMA = Gaussian.sigma(12);

    /** The same with LDPC, which uses more levels at the same noise. */
    private static final double MAX_ASSUMED_SOFT_SIGMA = Gaussian.sigma(6.5);

    /** Only so many of each code's most promising arities are planned in full, which bounds the work of a new plan. */
    private static final int SHORTLIST = 4;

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

    /** More than the step in which a shortfall is reported. */
    private static final double SHORTFALL_STEP_DB = 0.2;

    /** Allows for the error in the first estimates of the noise. */
    private static final double OPENING_MARGIN_DB = 0.3;

    /** What each block that is delivered takes off that. */
    private static final double MARGIN_FALL_DB = 0.01;

    /** Keeps statuses and the handshake from failing before the data does. */
    private static final double OUTER_MARGIN_DB = 1;

    private boolean soft;
    private boolean hasReport;
    private double marginDb = OPENING_MARGIN_DB;
    private int[] arities = {2};
    private double reportedSigma = Gaussian.sigma(OPENING_SNR_DB);
    private double outlierRate;
    private double shortfallDb;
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

    @Override
    public BlockPlan plan() {
        return plan;
    }

    @Override
    public BlockPlan outerPlan() {
        if (outerPlan == null) {
            // What makes inner levels fail spares the outer ones, and needless parity only makes a longer target.
            outerPlan = new BlockPlan(2, conditionsAt(reportedSigma, conditions.lossesPerSample(), OUTER_MARGIN_DB));
        }
        return outerPlan;
    }

    @Override
    public int generation() {
        return generation;
    }

    @Override
    public void allow(int[] allowed) {
        arities = Arrays.stream(allowed).sorted().toArray();
        replan();
    }

    /** Until the peer reports, this direction is taken to be no better than the other. */
    @Override
    public void useSoftDecisions(double incomingSnrDb) {
        soft = true;
        if (!hasReport && incomingSnrDb < OPENING_SNR_DB) {
            reportedSigma = Gaussian.sigma(incomingSnrDb);
        }
        generation++;
        replan();
    }

    @Override
    public void reported(double snrDb, double outliers, double ldpcShortfallDb) {
        hasReport = true;
        double sigma = Gaussian.sigma(snrDb);
        // A report that is plainly worse explains the losses that come with it.
        boolean worseForLdpc = ldpcShortfallDb > shortfallDb + SHORTFALL_STEP_DB || outliers > 1.5 * outlierRate + 5e-5;
        if (sigma > reportedSigma * FADE || (worseForLdpc && plan.fullBlock().hasLdpc())) {
            generation++;
        }
        reportedSigma = sigma;
        outlierRate = outliers;
        shortfallDb = ldpcShortfallDb;
    }

    @Override
    public void limitBlockSamples(double samples) {
        maxContentDigits = BlockHeader.MAX_CONTENT_DIGITS;
        while (maxContentDigits > samples && maxContentDigits > BlockPlan.MIN_CONTENT_DIGITS) {
            maxContentDigits /= 2;
        }
    }

    @Override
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
            marginDb = Math.max(0, marginDb - MARGIN_FALL_DB);
            leastSigma *= FORGIVENESS;
        } else if (++lossesInRow >= RUN_OF_LOSSES && chanceOfRun(samples) < COINCIDENCE) {
            // Noise under a quarter of the way to a threshold explains no loss, so the rise starts from there.
            double harmless = 0.25 / (plan.arity() - 1);
            leastSigma = Math.min(
                    soft ? MAX_ASSUMED_SOFT_SIGMA : MAX_ASSUMED_CLASSIC_SIGMA,
                    Math.max(conditions.sigma(), harmless) * Math.pow(DISTRUST, ++runsInRow));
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

    @Override
    public void update() {
        if (observed().differFrom(conditions)) {
            replan();
        }
    }

    private Conditions observed() {
        return conditionsAt(
                Math.max(reportedSigma, leastSigma),
                Math.max(0, unexplainedLosses) / exposedSamples,
                marginDb + shortfallDb);
    }

    private Conditions conditionsAt(double sigma, double lossesPerSample, double margin) {
        return new Conditions(
                Math.min(soft ? MAX_SOFT_SIGMA : MAX_CLASSIC_SIGMA, sigma),
                outlierRate,
                lossesPerSample,
                maxContentDigits,
                soft ? Conditions.preambleFor(sigma, outlierRate) : Preamble.CLASSIC,
                margin);
    }

    private void replan() {
        conditions = observed();
        outerPlan = null;
        int present = plan.arity();
        BlockPlan best = new BlockPlan(Arrays.binarySearch(arities, present) >= 0 ? present : arities[0], conditions);
        double toBeat = best.goodput() * LOYALTY;
        for (int arity : BlockPlan.shortlist(arities, conditions, SHORTLIST, toBeat)) {
            BlockPlan candidate = arity == best.arity() ? best : new BlockPlan(arity, conditions);
            // Where nothing is expected to get through, the fewest levels have the best chance.
            if (candidate.goodput() > toBeat || (arity == arities[0] && toBeat == 0)) {
                best = candidate;
                toBeat = candidate.goodput();
            }
        }
        plan = best;
        if (best.arity() != present) {
            generation++;
        }
    }
}
