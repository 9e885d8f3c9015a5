package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.sample.Gaussian;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The best way to send at one arity under given conditions: how long a full block is, and what protects any block. */
public final class BlockPlan {
    static final int MIN_CONTENT_DIGITS = 255;

    /** What a block spends on saying where its digits belong. */
    private static final int ADDRESS_BITS = 24;

    /** A lost block costs a round trip as well as its samples, so each loss is counted three times. */
    private static final int LOSS_WEIGHT = 3;

    /** No line is trusted to have fewer wrong digits than this. */
    private static final double MIN_ERROR_RATE = 1e-6;

    private static final Conditions WORST_LINE =
            new Conditions(Gaussian.sigma(2), 0, 0, BlockHeader.MAX_CONTENT_DIGITS, Preamble.QUADRUPLE, 0);

    private final int arity;
    private final Conditions conditions;
    private final int lossWeight;
    private final List<CodePlanner> codes;
    private Choice full;
    private double goodput;

    BlockPlan(int arity, Conditions conditions) {
        this(arity, conditions, LOSS_WEIGHT, planners(arity, conditions));
    }

    /** The losses of blocks count {@code lossWeight} times. Of the codes, the likeliest to be the best comes last. */
    BlockPlan(int arity, Conditions conditions, int lossWeight, List<CodePlanner> codes) {
        this.arity = arity;
        this.conditions = conditions;
        this.lossWeight = lossWeight;
        this.codes = codes;
        full = new Choice(conditions.block(arity, MIN_CONTENT_DIGITS, ReedSolomonPlanner.FALLBACK_STRENGTH, 0), 0);
        // The last code is usually the best, and then the other need not be searched.
        for (int i = codes.size() - 1; i >= 0; i--) {
            for (int most = conditions.maxContentDigits();
                    most >= MIN_CONTENT_DIGITS && (goodput == 0 || codes.get(i).promise() > 0.95 * goodput);
                    most /= 2) {
                codes.get(i).offerFullBlocks(most, this::keepIfBest);
            }
        }
    }

    /** A binary block that gets through the worst line that is served at all, to a peer that knows LDPC. */
    public static BlockHeader sturdiest(int content) {
        return new LdpcPlanner(2, WORST_LINE, 0, LOSS_WEIGHT).choose(content).block();
    }

    static List<CodePlanner> planners(int arity, Conditions conditions) {
        return planners(arity, conditions, 0, LOSS_WEIGHT);
    }

    static List<CodePlanner> planners(int arity, Conditions conditions, double floorRate, int lossWeight) {
        double errorRate =
                Gaussian.symbolErrorRate(arity, conditions.sigma()) + conditions.outlierRate() + MIN_ERROR_RATE;
        CodePlanner reedSolomon = new ReedSolomonPlanner(arity, conditions, errorRate, lossWeight);
        return conditions.soft()
                ? List.of(reedSolomon, new LdpcPlanner(arity, conditions, floorRate, lossWeight))
                : List.of(reedSolomon);
    }

    /** The lowest arity, and those at which a code promises the most, if that is more than there is to beat. */
    static int[] shortlist(int[] arities, Conditions conditions, int eachCode, double toBeat) {
        record Prospect(int arity, double promise) {}
        List<List<CodePlanner>> planners = Arrays.stream(arities)
                .mapToObj(arity -> planners(arity, conditions))
                .toList();
        IntStream promising = IntStream.range(0, planners.get(0).size())
                .flatMap(code -> IntStream.range(0, arities.length)
                        .mapToObj(i -> new Prospect(
                                arities[i], planners.get(i).get(code).promise()))
                        .filter(prospect -> prospect.promise() > toBeat)
                        .sorted(Comparator.comparingDouble(Prospect::promise).reversed())
                        .limit(eachCode)
                        .mapToInt(Prospect::arity));
        return IntStream.concat(promising, Arrays.stream(arities).min().stream())
                .distinct()
                .toArray();
    }

    private void keepIfBest(Choice choice) {
        int samples = choice.block().blockSamples();
        int digits = choice.block().contentDigits() - Radix.of(arity).digitsForBits(ADDRESS_BITS);
        double value = digits
                * Math.log(arity)
                / Math.log(2)
                / samples
                * Math.pow(choice.success(), lossWeight)
                * Math.exp(-conditions.lossesPerSample() * samples);
        if (value > goodput) {
            goodput = value;
            full = choice;
        }
    }

    public int arity() {
        return arity;
    }

    public BlockHeader fullBlock() {
        return full.block();
    }

    /** Of a full block. */
    public int contentDigits() {
        return full.block().contentDigits();
    }

    /** Of a full block. */
    public int blockSamples() {
        return full.block().blockSamples();
    }

    /** Expected payload bits a sample, with losses weighted. */
    public double goodput() {
        return goodput;
    }

    /** The chance that a full block survives the noise. */
    public double success() {
        return full.success();
    }

    /** The shape of a block of any length: a short one has fewer errors to expect, and pays for fewer. */
    public BlockHeader blockFor(int content) {
        if (content == contentDigits()) {
            return fullBlock();
        }
        Choice best = codes.get(0).choose(content);
        for (int i = 1; i < codes.size(); i++) {
            best = best.orBetter(codes.get(i).choose(content), lossWeight);
        }
        return best.block();
    }
}
