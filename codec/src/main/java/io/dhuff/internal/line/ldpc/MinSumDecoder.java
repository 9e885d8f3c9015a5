package io.dhuff.internal.line.ldpc;

import java.util.Arrays;

/**
 * Layered offset min-sum decoding, bit-sliced: a long holds one bit of a number for each of 64 lanes, so a few logical
 * operations add or compare 64 numbers at once. It holds only scratch space, for one thread.
 *
 * <p>A bit's <em>belief</em> is the logarithm of the odds that it is 0, as a two's complement number v that stands for
 * v + 1/2. So flipping the bits of a negative one gives its magnitude less a half, which is the offset that min-sum
 * needs. Each row in turn takes its last <em>advice</em> out of the beliefs of its bits, and advises each anew: to make
 * the check hold, as firmly as the least certain of the others, and at most 7. A belief starts between -8 and 7 and
 * has at most 8 advisers, so 7 bits never overflow.
 */
final class MinSumDecoder {
    /** Seven planes of a belief, lowest first, and one unused. */
    private static final int BELIEF_WORDS = 8;

    private static final int SIGN = 6;

    /** Three planes of magnitude, and the sign. */
    private static final int ADVICE_WORDS = 4;

    private long[] beliefs = {};
    private long[] advice = {};
    private long[] decisions = {};

    // Of the row in hand: the least magnitude in three planes, the next in three, and the sum of the signs.
    private long least0;
    private long least1;
    private long least2;
    private long next0;
    private long next1;
    private long next2;
    private long signs;

    /** Makes room for a code. Every column must then be given its beliefs. */
    void prepare(CodeShape shape) {
        if (decisions.length < shape.columns()) {
            decisions = new long[shape.columns()];
            beliefs = new long[shape.columns() * BELIEF_WORDS];
        }
        if (advice.length < shape.edges() * ADVICE_WORDS) {
            advice = new long[shape.edges() * ADVICE_WORDS];
        }
        Arrays.fill(advice, 0, shape.edges() * ADVICE_WORDS, 0);
    }

    /** Sets a column's beliefs, from the planes of numbers of four bits. */
    void believe(int column, long ones, long twos, long fours, long sign) {
        int at = column * BELIEF_WORDS;
        beliefs[at] = ones;
        beliefs[at + 1] = twos;
        beliefs[at + 2] = fours;
        for (int plane = 3; plane <= SIGN; plane++) {
            beliefs[at + plane] = sign;
        }
    }

    /** Works until all checks hold, or for {@code maxRounds}. Returns how many rounds that took. Another call goes on from there. */
    int decode(LdpcCode code, int maxRounds) {
        for (int round = 0; ; round++) {
            for (int column = 0; column < code.shape.columns(); column++) {
                decisions[column] = beliefs[column * BELIEF_WORDS + SIGN];
            }
            if (round == maxRounds || code.isCodeword(decisions)) {
                return round;
            }
            for (int row = 0; row < code.shape.rows(); row++) {
                withdrawAdvice(code, code.rowStarts[row], code.rowStarts[row + 1]);
                rank(code.rowStarts[row], code.rowStarts[row + 1]);
                advise(code, code.rowStarts[row], code.rowStarts[row + 1]);
            }
        }
    }

    /** The likelier value of each bit of a column, after {@link #decode}. */
    long decision(int column) {
        return decisions[column];
    }

    /** The share of the checks that those values break. */
    double brokenChecks(LdpcCode code) {
        int broken = 0;
        for (int row = 0; row < code.shape.rows(); row++) {
            broken += Long.bitCount(code.check(row, decisions));
        }
        return (double) broken / (Long.SIZE * code.shape.rows());
    }

    /** Takes a row's advice back. In its place, each edge keeps for now how certain its bit is without it. */
    private void withdrawAdvice(LdpcCode code, int from, int to) {
        long sum = 0;
        for (int edge = from; edge < to; edge++) {
            int at = code.edgeColumns[edge] * BELIEF_WORDS;
            int shift = code.edgeShifts[edge];
            int slot = edge * ADVICE_WORDS;
            add(at, advice[slot], advice[slot + 1], advice[slot + 2], ~advice[slot + 3]);
            long sign = beliefs[at + SIGN];
            long overSeven = (beliefs[at + 3] ^ sign) | (beliefs[at + 4] ^ sign) | (beliefs[at + 5] ^ sign);
            advice[slot] = Long.rotateRight((beliefs[at] ^ sign) | overSeven, shift);
            advice[slot + 1] = Long.rotateRight((beliefs[at + 1] ^ sign) | overSeven, shift);
            advice[slot + 2] = Long.rotateRight((beliefs[at + 2] ^ sign) | overSeven, shift);
            sum ^= Long.rotateRight(sign, shift);
        }
        signs = sum;
    }

    /**
     * Finds a row's least two magnitudes. The smaller of two numbers has the AND of their top bits, the larger the OR.
     * In a loop of its own, all of this stays in registers.
     */
    private void rank(int from, int to) {
        long a0 = -1;
        long a1 = -1;
        long a2 = -1;
        long b0 = -1;
        long b1 = -1;
        long b2 = -1;
        for (int slot = from * ADVICE_WORDS; slot < to * ADVICE_WORDS; slot += ADVICE_WORDS) {
            long m0 = advice[slot];
            long m1 = advice[slot + 1];
            long m2 = advice[slot + 2];
            long below = isLess(m0, m1, m2, a0, a1, a2);
            long swap0 = (m0 ^ a0) & below;
            long swap1 = (m1 ^ a1) & below;
            long loser0 = m0 ^ swap0;
            long loser1 = m1 ^ swap1;
            long loser2 = m2 | a2;
            a0 ^= swap0;
            a1 ^= swap1;
            a2 &= m2;
            below = isLess(loser0, loser1, loser2, b0, b1, b2);
            b0 ^= (loser0 ^ b0) & below;
            b1 ^= (loser1 ^ b1) & below;
            b2 &= loser2;
        }
        least0 = a0;
        least1 = a1;
        least2 = a2;
        next0 = b0;
        next1 = b1;
        next2 = b2;
    }

    /** The borrow out of a - b. */
    private static long isLess(long a0, long a1, long a2, long b0, long b1, long b2) {
        long borrow = ~a0 & b0;
        borrow ^= (borrow ^ b1) & (a1 ^ b1);
        return borrow ^ ((borrow ^ b2) & (a2 ^ b2));
    }

    /** The bit that was the least certain is advised by the next; all others by it. Advice is kept in column order. */
    private void advise(LdpcCode code, int from, int to) {
        for (int edge = from; edge < to; edge++) {
            int at = code.edgeColumns[edge] * BELIEF_WORDS;
            int shift = code.edgeShifts[edge];
            int slot = edge * ADVICE_WORDS;
            long other = (advice[slot] ^ least0) | (advice[slot + 1] ^ least1) | (advice[slot + 2] ^ least2);
            long m0 = Long.rotateLeft(next0 ^ ((next0 ^ least0) & other), shift);
            long m1 = Long.rotateLeft(next1 ^ ((next1 ^ least1) & other), shift);
            long m2 = Long.rotateLeft(next2 ^ ((next2 ^ least2) & other), shift);
            long negative = Long.rotateLeft(signs, shift) ^ beliefs[at + SIGN];
            advice[slot] = m0;
            advice[slot + 1] = m1;
            advice[slot + 2] = m2;
            advice[slot + 3] = negative;
            add(at, m0, m1, m2, negative);
        }
    }

    /** Adds a magnitude to a column's beliefs, or subtracts it. A borrow is the carry of the inverted belief. */
    private void add(int at, long m0, long m1, long m2, long negative) {
        long plane = beliefs[at];
        beliefs[at] = plane ^ m0;
        long carry = (plane ^ negative) & m0;
        carry = addPlane(at + 1, m1, carry, negative);
        carry = addPlane(at + 2, m2, carry, negative);
        carry = addPlane(at + 3, 0, carry, negative);
        carry = addPlane(at + 4, 0, carry, negative);
        carry = addPlane(at + 5, 0, carry, negative);
        beliefs[at + SIGN] ^= carry;
    }

    private long addPlane(int at, long addend, long carry, long negative) {
        long plane = beliefs[at];
        long odd = addend ^ carry;
        beliefs[at] = plane ^ odd;
        return (addend & carry) | ((plane ^ negative) & odd);
    }
}
