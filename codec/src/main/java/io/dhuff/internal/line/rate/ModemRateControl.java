package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.line.ldpc.LevelLayout;
import io.dhuff.internal.sample.Gaussian;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans for a line that runs over a modem, which differs from bare levels in three ways. A modem keeps the mean power
 * and not the peak, so the noise between the outer levels depends on the arity. Its equaliser feeds decisions back, so
 * most of them must be right before any code has helped. And its receiver can tell noise from a dropout, so the SNR that
 * it reports has the margin in it, and here a loss only shortens the blocks and makes LDPC more cautious.
 */
public final class ModemRateControl implements RatePolicy {
    /** Assumed until the first report, and so what the handshake is protected for. */
    private static final double OPENING_SNR_DB = 8;

    /**
     * How close the levels of a block with Reed-Solomon parity alone may be, in deviations of the noise. The code's model
     * would add parity and go closer, but the feedback then makes runs of errors that no parity mends.
     */
    private static final double PLAIN_SPACING = 5.6;

    /** The same, on a flat channel, for the data of an LDPC block. One raw decision in 22 is then wrong. */
    private static final double LDPC_SPACING = 4;

    /** And for its parity, which is short, and lies on a power of two of levels. */
    private static final double PARITY_SPACING = 3.3;

    // A channel that needs strong feedback needs more room than those two give. So they are taken times a caution,
    // which falls with each block that arrives: quickly until a block is lost, and slowly from then on.
    private static final double OPENING_CAUTION = 1.25;
    private static final double MAX_CAUTION = 1.5;
    private static final double CAUTION_RISE = 0.08;
    private static final double FIRST_CAUTION_FALL_PER_SAMPLE = 1e-6;
    private static final double LATER_CAUTION_FALL_PER_SAMPLE = 5e-8;

    /** A smaller change in the caution seldom allows another arity. */
    private static final double CAUTION_STEP = 0.02;

    /** An LDPC block gets parity for this much more noise, since an equaliser's errors are not independent. */
    private static final double LDPC_MARGIN_DB = 1;

    /** An equaliser's errors come in bursts, which the codes' models do not know. This many impulses stand in for them. */
    private static final double LEAST_OUTLIER_RATE = 0.0005;

    /** Dropouts are only some of the losses. The rest are the noise's, and call for margin and not for shorter blocks. */
    private static final double DROPOUT_SHARE = 0.3;

    /** A lost block costs a round trip as well as its samples. */
    private static final int LOSS_WEIGHT = 3;

    /** The arities that are planned in full are the highest with these multiples of each code's spacing. */
    private static final double[] SPACING_STEPS = {1, 1.12, 1.3};

    /** Changing the arity changes the Huffman code, so another must be this much better. */
    private static final double LOYALTY = 1.015;

    /** And the present one may stay while its levels are this much closer than a new one's could be. */
    private static final double LOYAL_STEP = 0.97;

    /** Keeps statuses and the handshake from failing before the data does. */
    private static final double OUTER_MARGIN_DB = 1;

    private static final double MEMORY_BLOCKS = 64;
    private static final double PRESUMED_CLEAN_SAMPLES = 100_000;

    private boolean soft;
    private int[] arities = {2};
    private double snrDb = OPENING_SNR_DB;
    private double outlierRate;
    private double shortfallDb;
    private int maxContentDigits = BlockHeader.MAX_CONTENT_DIGITS;
    private double dropouts;
    private double exposedSamples = PRESUMED_CLEAN_SAMPLES;
    private int lossesInRow;
    private double caution = OPENING_CAUTION;
    private double cautionFallPerSample = FIRST_CAUTION_FALL_PER_SAMPLE;
    private double plannedCaution = OPENING_CAUTION;

    /** For two levels, when the plan was made. */
    private Conditions planned = conditions(2, 0);

    private BlockPlan plan = new BlockPlan(2, planned);
    private @Nullable BlockPlan outerPlan;

    @Override
    public BlockPlan plan() {
        return plan;
    }

    @Override
    public BlockPlan outerPlan() {
        if (outerPlan == null) {
            outerPlan = new BlockPlan(2, conditions(2, OUTER_MARGIN_DB));
        }
        return outerPlan;
    }

    /** Dropouts are the same under any plan. */
    @Override
    public int generation() {
        return 0;
    }

    @Override
    public void allow(int[] allowed) {
        arities = Arrays.stream(allowed).sorted().toArray();
        replan();
    }

    @Override
    public void useSoftDecisions(double incomingSnrDb) {
        soft = true;
        replan();
    }

    @Override
    public void reported(double reportedSnrDb, double outliers, double ldpcShortfallDb) {
        shortfallDb = ldpcShortfallDb;
        snrDb = reportedSnrDb;
        outlierRate = outliers;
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
        lossesInRow = lost ? lossesInRow + 1 : 0;
        // One dropout takes a row of blocks. A long row may be many that come too often for blocks of this length.
        if (!lost || Integer.bitCount(lossesInRow) == 1) {
            dropouts += (lost ? DROPOUT_SHARE : 0) - dropouts / MEMORY_BLOCKS;
            exposedSamples += samples - exposedSamples / MEMORY_BLOCKS;
        }
        if (!lost) {
            caution = Math.max(1, caution - cautionFallPerSample * samples);
        } else if (lossesInRow == 1 && plan.fullBlock().hasLdpc()) {
            caution = Math.min(MAX_CAUTION, caution + CAUTION_RISE);
            cautionFallPerSample = LATER_CAUTION_FALL_PER_SAMPLE;
        }
    }

    @Override
    public void update() {
        if (conditions(2, 0).differFrom(planned) || Math.abs(caution - plannedCaution) >= CAUTION_STEP) {
            replan();
        }
    }

    private Conditions conditions(int arity, double marginDb) {
        double sigma = Gaussian.sigma(Math.max(2, snrDb - marginDb));
        return new Conditions(
                sigma / outerLevel(arity),
                Math.max(outlierRate, arity == 2 ? 0 : LEAST_OUTLIER_RATE),
                dropouts / exposedSamples,
                maxContentDigits,
                soft ? Conditions.preambleFor(sigma, outlierRate) : Preamble.CLASSIC,
                LDPC_MARGIN_DB + shortfallDb);
    }

    /** What an SNR of the mean power is as a peak SNR, at an arity. */
    public static double peakSnrDb(double meanSnrDb, int arity) {
        return meanSnrDb + 20 * Math.log10(outerLevel(arity));
    }

    /** The height of the outer levels when an arity's levels have a mean square of 1. */
    private static double outerLevel(int arity) {
        return Math.sqrt(3.0 * (arity - 1) / (arity + 1));
    }

    private double spacing(int arity) {
        return 2 * outerLevel(arity) / (arity - 1) / Gaussian.sigma(snrDb);
    }

    private boolean bearsPlain(int arity, double step) {
        return arity == arities[0] || spacing(arity) >= step * PLAIN_SPACING;
    }

    private boolean bearsLdpc(int arity, double step) {
        boolean spaced = spacing(arity) >= step * caution * LDPC_SPACING
                && spacing(1 << LevelLayout.parityBits(arity)) >= step * caution * PARITY_SPACING;
        return soft && (arity == arities[0] || spaced);
    }

    private int highest(IntPredicate bearable) {
        return Arrays.stream(arities).filter(bearable).max().orElse(arities[0]);
    }

    /** Null if the equaliser would bear no code at this arity, even with the spacings taken times {@code step}. */
    private @Nullable BlockPlan planAt(int arity, double step) {
        Conditions conditions = conditions(arity, 0);
        List<CodePlanner> codes = BlockPlan.planners(arity, conditions).stream()
                .filter(code -> code instanceof LdpcPlanner ? bearsLdpc(arity, step) : bearsPlain(arity, step))
                .toList();
        return codes.isEmpty() ? null : new BlockPlan(arity, conditions, LOSS_WEIGHT, codes);
    }

    private void replan() {
        planned = conditions(2, 0);
        plannedCaution = caution;
        outerPlan = null;
        int present = plan.arity();
        BlockPlan best = Arrays.binarySearch(arities, present) >= 0 ? planAt(present, LOYAL_STEP) : null;
        double toBeat = best == null ? -1 : best.goodput() * LOYALTY;
        for (int arity : shortlist()) {
            BlockPlan candidate = Math.log(arity) / Math.log(2) > toBeat ? planAt(arity, 1) : null;
            // Where nothing is expected to get through, the fewest levels have the best chance. They come last.
            if (candidate != null && (candidate.goodput() > toBeat || toBeat == 0)) {
                best = candidate;
                toBeat = candidate.goodput();
            }
        }
        plan = Objects.requireNonNull(best);
    }

    private int[] shortlist() {
        IntStream spaced = Arrays.stream(SPACING_STEPS)
                .mapToObj(step -> IntStream.of(
                        highest(arity -> bearsLdpc(arity, step)), highest(arity -> bearsPlain(arity, step))))
                .flatMapToInt(pair -> pair);
        return IntStream.concat(spaced.filter(arity -> arity != arities[0]).distinct(), IntStream.of(arities[0]))
                .toArray();
    }
}
