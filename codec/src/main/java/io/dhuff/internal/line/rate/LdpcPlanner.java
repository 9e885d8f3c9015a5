package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.line.ldpc.CodeShape;
import io.dhuff.internal.line.ldpc.LevelLayout;
import io.dhuff.internal.sample.Gaussian;
import java.util.function.Consumer;

/**
 * Sizes LDPC parity. An ideal code fails when its samples happen to leave more unknown than it has bits of parity, and
 * that sum is close to normal. This code does as an ideal one would with somewhat more noise. The gap is a fit to
 * simulations of the decoder, at arities from 2 to 200 and lengths from 30 to 8,192, and a test holds it to them.
 */
final class LdpcPlanner implements CodePlanner {
    /** The chance of failure is 1% here. Beyond, it falls more slowly than an ideal code's. */
    private static final double KNEE_DEVIATIONS = 2.33;

    private static final double TAIL_SLOPE = 0.6;

    /** An impulse is wrong about one coded bit on average, and sure of it. */
    private static final double BITS_PER_OUTLIER = 8;

    /** Gaussian noise alone now and then passes for this many outliers. */
    private static final double FALSE_OUTLIER_RATE = 7e-5;

    /** With levels closer than this many deviations, noise often passes two thresholds, and fewer levels carry more. */
    private static final double LEAST_SPACING = 2;

    /** Parity comes in steps, so of a few lengths this far apart, one wastes the least. */
    private static final double LENGTH_STEP = 0.02;

    private static final int LENGTHS = 4;

    private final int arity;
    private final int parityLevels;
    private final Conditions conditions;
    private final int lossWeight;
    private final double outlierRate;
    private final ReedSolomonPlanner outer;

    /** With the margin, and with as much of the gap as is the same for all lengths. */
    private final double sigma;

    /** @param floorRate a share of wrong digits for the outer code to allow for, besides those that are known of */
    LdpcPlanner(int arity, Conditions conditions, double floorRate, int lossWeight) {
        this.arity = arity;
        this.conditions = conditions;
        this.lossWeight = lossWeight;
        parityLevels = 1 << LevelLayout.parityBits(arity);
        sigma = conditions.sigma() * Gaussian.sigma(-gapDb() - conditions.marginDb());
        outlierRate = conditions.outlierRate() < FALSE_OUTLIER_RATE ? 0 : conditions.outlierRate();
        // The coded bits repeat every four levels, so noise of over two goes unseen. So may the impulses behind losses.
        double unseen = arity > 4 ? 2 * Gaussian.tail(2 * spacing(arity)) : 0;
        outer = new ReedSolomonPlanner(
                arity, conditions, outlierRate + unseen + conditions.lossesPerSample() + floorRate, lossWeight);
    }

    /** How far apart so many levels are, in deviations of the noise. */
    private double spacing(int levels) {
        return 2 / ((levels - 1) * conditions.sigma());
    }

    /** Of a long code. It grows as the data's levels crowd, and faster where a bit's thresholds come within reach of each other. */
    private double gapDb() {
        double gapDb = 0.56 + 0.25 * Math.max(0, 3.4 - spacing(arity));
        if (arity > 2) {
            gapDb +=
                    Math.max(0, 2.6 - spacing(arity)) + (0.15 + 1.8 / arity) * Math.max(0, 2.4 - spacing(parityLevels));
        }
        return gapDb;
    }

    @Override
    public double promise() {
        return isBeyondTheModel() ? 0 : outer.promise() / (1 + paritySamplesPerDigit());
    }

    private boolean isBeyondTheModel() {
        return arity > 2 && spacing(arity) < LEAST_SPACING;
    }

    /** The least that a code of any length needs. */
    private double paritySamplesPerDigit() {
        double known =
                LevelLayout.parityBits(arity) - unknown(parityLevels, sigma).mean();
        return unknown(arity, sigma).mean() / Math.max(0.01, known);
    }

    private Equivocation unknown(int levels, double noise) {
        return Equivocation.of(levels, noise).plus(outlierRate, BITS_PER_OUTLIER);
    }

    @Override
    public void offerFullBlocks(int mostContent, Consumer<Choice> offers) {
        int crcDigits = Radix.of(arity).digitsForBits(BlockHeader.CRC_BITS);
        for (int i = 0; i < LENGTHS; i++) {
            // Just under a power of two, so that the CRC does not tip the block into a wider code.
            offers.accept(choose((int) (mostContent * (1 - i * LENGTH_STEP)) - crcDigits));
        }
    }

    @Override
    public Choice choose(int content) {
        Choice outside = outer.choose(content);
        int strength = outside.block().strength();
        LevelLayout bare = outside.block().levels();
        int groups = Math.max((CodeShape.MIN_ROWS + bare.parityBits() - 1) / bare.parityBits(), (int)
                (bare.digits() * paritySamplesPerDigit() / bare.lanes()));
        Choice best = new Choice(outside.block(), 0);
        for (double chance = 0; (1 - chance) * lossWeight > 1e-3; groups++) {
            BlockHeader block = conditions.block(arity, content, strength, groups);
            if (!block.isValid() || isBeyondTheModel()) {
                break;
            }
            chance = chanceOfSuccess(block.levels());
            best = best.orBetter(new Choice(block, chance * outside.success()), lossWeight);
        }
        return best;
    }

    private double chanceOfSuccess(LevelLayout layout) {
        double shortnessDb = 8 / Math.sqrt((double) layout.digits() * layout.dataBits())
                + 0.6 / layout.shape().rows();
        double noise = sigma * Gaussian.sigma(-shortnessDb);
        Equivocation data = unknown(arity, noise);
        Equivocation parity = unknown(parityLevels, noise);
        double spareBits =
                layout.paritySamples() * (layout.parityBits() - parity.mean()) - layout.digits() * data.mean();
        double deviations =
                spareBits / Math.sqrt(layout.digits() * data.variance() + layout.paritySamples() * parity.variance());
        return Gaussian.tail(-Math.min(deviations, KNEE_DEVIATIONS + TAIL_SLOPE * (deviations - KNEE_DEVIATIONS)));
    }
}
