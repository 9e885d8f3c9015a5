package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Grouping;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.line.rs.ReedSolomon;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sizes Reed-Solomon parity for digits that go wrong independently, at a known rate. */
final class ReedSolomonPlanner implements CodePlanner {
    /** Stands where nothing is expected to get through. */
    static final int FALLBACK_STRENGTH = 20;

    /** Short blocks share a strength with those within this many symbols of their length. */
    private static final int BUCKET_SYMBOLS = 8;

    private final int arity;
    private final Conditions conditions;
    private final double errorRate;
    private final int lossWeight;
    private final Grouping grouping;
    private final int crcDigits;

    /** By bucket, for its longest content. Each is made when it is first needed. */
    private @Nullable Choice[] choices = {};

    ReedSolomonPlanner(int arity, Conditions conditions, double errorRate, int lossWeight) {
        this.arity = arity;
        this.conditions = conditions;
        this.errorRate = Math.min(1, errorRate);
        this.lossWeight = lossWeight;
        grouping = Grouping.of(arity);
        crcDigits = Radix.of(arity).digitsForBits(BlockHeader.CRC_BITS);
    }

    @Override
    public double promise() {
        double wrong = 1 - Math.pow(1 - errorRate, grouping.dataDigits());
        double parity = Math.min(1, 2 * (wrong + 2.5 * Math.sqrt(wrong / ReedSolomon.MAX_SYMBOLS)));
        double data = (1 - parity) * grouping.dataDigits();
        return Math.log(arity) / Math.log(2) * data / (data + parity * grouping.parityDigits());
    }

    @Override
    public void offerFullBlocks(int mostContent, Consumer<Choice> offers) {
        double chance = 0;
        for (int code = 0; code < BlockHeader.STRENGTH_CODES && isWorthMoreParity(chance); code++) {
            int strength = BlockHeader.strengthOf(code);
            Choice longest = weigh(mostContent, strength);
            offers.accept(longest);
            chance = longest.success();
            // Long codewords are the efficient ones, so a shorter block made of the longest may do better.
            int codewordDigits = (ReedSolomon.MAX_SYMBOLS - 2 * strength) * grouping.dataDigits();
            int whole = (mostContent + crcDigits) / codewordDigits;
            if (whole > 0) {
                Choice shorter = weigh(whole * codewordDigits - crcDigits, strength);
                offers.accept(shorter);
                chance = Math.min(chance, shorter.success());
            }
        }
    }

    /** The next step in strength costs at least 3 parts in 10,000 of a block. */
    private boolean isWorthMoreParity(double chance) {
        return (1 - chance) * lossWeight > 3e-4;
    }

    @Override
    public Choice choose(int content) {
        int bucketDigits = BUCKET_SYMBOLS * grouping.dataDigits();
        if (choices.length == 0) {
            choices = new Choice[BlockHeader.MAX_CONTENT_DIGITS / bucketDigits + 1];
        }
        int bucket = content / bucketDigits;
        Choice choice = choices[bucket];
        if (choice == null) {
            choice = search((bucket + 1) * bucketDigits);
            choices[bucket] = choice;
        }
        return new Choice(conditions.block(arity, content, choice.block().strength(), 0), choice.success());
    }

    private Choice search(int content) {
        Choice best = new Choice(conditions.block(arity, content, FALLBACK_STRENGTH, 0), 0);
        double chance = 0;
        for (int code = 0; code < BlockHeader.STRENGTH_CODES && isWorthMoreParity(chance); code++) {
            Choice candidate = weigh(content, BlockHeader.strengthOf(code));
            best = best.orBetter(candidate, lossWeight);
            chance = candidate.success();
        }
        return best;
    }

    /** A block succeeds if no codeword has more wrong symbols than it corrects. */
    private Choice weigh(int content, int strength) {
        BlockHeader block = conditions.block(arity, content, strength, 0);
        int codewords = block.codewords();
        double symbols = (double) block.dataSymbols() / codewords + 2 * strength;
        double logRight = Math.log1p(-errorRate) * block.digits() / codewords / symbols;
        double odds = Math.expm1(-logRight);
        // Far under the expected number of errors there is no chance, and no need to add it up.
        double term = 2 * strength + 20 < symbols * odds / (1 + odds) ? 0 : Math.exp(logRight * symbols);
        double sum = term;
        for (int wrong = 1; wrong <= strength && term > 0; wrong++) {
            term *= odds * (symbols - wrong + 1) / wrong;
            sum += term;
        }
        return new Choice(block, Math.pow(Math.min(1, sum), codewords));
    }
}
