package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Grouping;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.line.rs.ReedSolomon;
import io.dhuff.internal.sample.Gaussian;

/** The best way to send at one arity under given conditions: how long a full block is, and how strong any block is. */
public final class BlockPlan {
    static final int MIN_CONTENT_DIGITS = 255;

    /** What a block spends on saying where its digits belong. */
    private static final int ADDRESS_BITS = 24;

    /** A lost block costs a round trip as well as its samples, so each loss is counted three times. */
    private static final int LOSS_WEIGHT = 3;

    /** With no resending, this brings losses down to about one block in ten million. */
    private static final int ONE_WAY_LOSS_WEIGHT = 100_000;

    /** No line is trusted to be better than this. */
    private static final double MIN_ERROR_RATE = 1e-6;

    /** Short blocks share a strength with those within this many symbols of their length. */
    private static final int BUCKET_SYMBOLS = 8;

    private final int arity;
    private final Grouping grouping;
    private final int crcDigits;
    private final double errorRate;
    private final int lossWeight;

    /** By bucket: the strength plus 1, or 0 until it is first needed. */
    private byte[] strengths = {};

    // Where nothing is expected to get through, these stand.
    private int contentDigits = MIN_CONTENT_DIGITS;
    private int strength = 20;
    private double goodput;
    private double success;

    BlockPlan(int arity, Conditions conditions) {
        this(arity, conditions, LOSS_WEIGHT);
    }

    private BlockPlan(int arity, Conditions conditions, int lossWeight) {
        this.lossWeight = lossWeight;
        this.arity = arity;
        grouping = Grouping.of(arity);
        crcDigits = Radix.of(arity).digitsForBits(BlockHeader.CRC_BITS);
        errorRate = errorRate(arity, conditions);
        for (int most = conditions.maxContentDigits(); most >= MIN_CONTENT_DIGITS; most /= 2) {
            tryBlocksUpTo(most, conditions.lossesPerSample());
        }
    }

    /** A plan for blocks that cannot be sent again, on a line with this share of wrong digits. */
    public static BlockPlan oneWay(int arity, double errorRate) {
        return new BlockPlan(
                arity, new Conditions(0, errorRate, 0, BlockHeader.MAX_CONTENT_DIGITS), ONE_WAY_LOSS_WEIGHT);
    }

    static double errorRate(int arity, Conditions conditions) {
        return Math.min(
                1, Gaussian.symbolErrorRate(arity, conditions.sigma()) + conditions.outlierRate() + MIN_ERROR_RATE);
    }

    private void tryBlocksUpTo(int most, double lossesPerSample) {
        double chance = 0;
        for (int code = 0; code < BlockHeader.STRENGTH_CODES && isWorthMoreParity(chance); code++) {
            int candidate = BlockHeader.strengthOf(code);
            chance = tryBlock(most, candidate, lossesPerSample);
            // Long codewords are the efficient ones, so a shorter block made of the longest may do better.
            int codewordDigits = (ReedSolomon.MAX_SYMBOLS - 2 * candidate) * grouping.dataDigits();
            int whole = (most + crcDigits) / codewordDigits;
            if (whole > 0) {
                chance = Math.min(chance, tryBlock(whole * codewordDigits - crcDigits, candidate, lossesPerSample));
            }
        }
    }

    /** The next step in strength costs at least 3 parts in 10,000 of a block. */
    private boolean isWorthMoreParity(double chance) {
        return (1 - chance) * lossWeight > 3e-4;
    }

    /** Keeps this shape of block if it is the best so far. Returns its chance of success. */
    private double tryBlock(int content, int candidate, double lossesPerSample) {
        int samples = samples(content, candidate);
        double chance = chanceOfSuccess(content, candidate);
        double bits = (content - Radix.of(arity).digitsForBits(ADDRESS_BITS)) * Math.log(arity) / Math.log(2);
        double value = bits / samples * Math.pow(chance, lossWeight) * Math.exp(-lossesPerSample * samples);
        if (value > goodput) {
            goodput = value;
            success = chance;
            contentDigits = content;
            strength = candidate;
        }
        return chance;
    }

    public int arity() {
        return arity;
    }

    /** Of a full block. */
    public int contentDigits() {
        return contentDigits;
    }

    /** Of a full block. */
    public int strength() {
        return strength;
    }

    /** Of a full block. */
    public int blockSamples() {
        return samples(contentDigits, strength);
    }

    /** Expected payload bits a sample, with losses weighted. */
    public double goodput() {
        return goodput;
    }

    /** The chance that a full block survives the noise. */
    public double success() {
        return success;
    }

    /** The strength for a block of any length: a short one has fewer errors to expect, and pays for fewer. */
    public int strengthFor(int content) {
        if (content == contentDigits) {
            return strength;
        }
        int bucketDigits = BUCKET_SYMBOLS * grouping.dataDigits();
        if (strengths.length == 0) {
            strengths = new byte[BlockHeader.MAX_CONTENT_DIGITS / bucketDigits + 1];
        }
        int bucket = content / bucketDigits;
        if (strengths[bucket] == 0) {
            strengths[bucket] = (byte) (1 + bestStrength((bucket + 1) * bucketDigits));
        }
        return strengths[bucket] - 1;
    }

    private int bestStrength(int content) {
        int best = strength;
        double bestValue = 0;
        double chance = 0;
        for (int code = 0; code < BlockHeader.STRENGTH_CODES && isWorthMoreParity(chance); code++) {
            int candidate = BlockHeader.strengthOf(code);
            chance = chanceOfSuccess(content, candidate);
            double value = Math.pow(chance, lossWeight) / samples(content, candidate);
            if (value > bestValue) {
                bestValue = value;
                best = candidate;
            }
        }
        return best;
    }

    private int samples(int content, int candidate) {
        return new BlockHeader(BlockHeader.Type.DATA, false, arity, candidate, 0, content).blockSamples();
    }

    /** The chance that no codeword has more wrong symbols than it corrects. */
    private double chanceOfSuccess(int content, int candidate) {
        int dataSymbols = (content + crcDigits + grouping.dataDigits() - 1) / grouping.dataDigits();
        int codewords = BlockHeader.codewords(dataSymbols, candidate);
        double symbols = (double) dataSymbols / codewords + 2 * candidate;
        double digits = (double) (content + crcDigits) / codewords + 2 * candidate * grouping.parityDigits();
        double logRight = Math.log1p(-errorRate) * digits / symbols;
        double term = Math.exp(logRight * symbols);
        double odds = Math.expm1(-logRight);
        double sum = term;
        for (int wrong = 1; wrong <= candidate && term > 0; wrong++) {
            term *= odds * (symbols - wrong + 1) / wrong;
            sum += term;
        }
        return Math.pow(Math.min(1, sum), codewords);
    }
}
