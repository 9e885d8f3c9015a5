package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.sample.Gaussian;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;

/** Plans for blocks that cannot be sent again, as in a recording. */
public final class OneWayPlans {
    /** This brings losses down to about one block in ten million. */
    private static final int LOSS_WEIGHT = 100_000;

    /** A plan whose blocks survive less often than this is no plan. */
    private static final double MIN_SUCCESS = 0.9999;

    /** The LDPC decoder now and then leaves a few digits wrong, and the outer code must mend them. */
    private static final double FLOOR_RATE = 2e-5;

    /** The preambles' limits allow for a loss in a thousand. With this much to spare, that is one in ten million. */
    private static final double PREAMBLE_MARGIN_DB = 2;

    /** Only so many of the most promising arities are planned in full with LDPC, which takes a millisecond each. */
    private static final int SHORTLIST = 8;

    private OneWayPlans() {}

    /** A plan for blocks that the first release reads, on a line with this share of wrong digits. */
    public static BlockPlan classic(int arity, double errorRate) {
        return plan(arity, new Conditions(0, errorRate, 0, BlockHeader.MAX_CONTENT_DIGITS, Preamble.CLASSIC, 0));
    }

    /** The plan for such blocks that carries the most at this peak SNR; empty if none of the arities survives it. */
    public static Optional<BlockPlan> bestClassic(int[] arities, double snrDb) {
        return best(
                arities,
                new Conditions(Gaussian.sigma(snrDb), 0, 0, BlockHeader.MAX_CONTENT_DIGITS, Preamble.CLASSIC, 0));
    }

    /**
     * The plan that carries the most with either code; empty if none of the arities survives.
     *
     * @param snrDb the lowest peak SNR of the Gaussian noise
     * @param impulseRate the share of samples that may be spoiled besides
     * @param maxContentDigits from 255 to {@link BlockHeader#MAX_CONTENT_DIGITS}
     */
    public static Optional<BlockPlan> bestSoft(int[] arities, double snrDb, double impulseRate, int maxContentDigits) {
        // Impulses cannot be ruled out beforehand, so the preamble is one that corrects.
        Preamble preamble = Conditions.preambleFor(Gaussian.sigma(snrDb - PREAMBLE_MARGIN_DB), 1);
        Conditions line = new Conditions(Gaussian.sigma(snrDb), impulseRate, 0, maxContentDigits, preamble, 0);
        return best(BlockPlan.shortlist(arities, line, SHORTLIST, 0), line);
    }

    private static Optional<BlockPlan> best(int[] arities, Conditions conditions) {
        return Arrays.stream(arities)
                .mapToObj(arity -> plan(arity, conditions))
                .filter(plan -> plan.success() >= MIN_SUCCESS)
                .max(Comparator.comparingDouble(BlockPlan::goodput));
    }

    private static BlockPlan plan(int arity, Conditions conditions) {
        return new BlockPlan(
                arity, conditions, LOSS_WEIGHT, BlockPlan.planners(arity, conditions, FLOOR_RATE, LOSS_WEIGHT));
    }
}
