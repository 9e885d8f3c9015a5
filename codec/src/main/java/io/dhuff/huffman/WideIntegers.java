package io.dhuff.huffman;

import java.math.BigInteger;

/**
 * An array of non-negative integers of one chosen width, with only the arithmetic that building a code needs. It lets
 * one algorithm serve small counts at the speed of a {@code long[]}, and huge or finely divided weights exactly.
 */
final class WideIntegers {
    // A value is a run of limbs, least significant first. A limb holds 60 bits: a sum of two cannot overflow, and the
    // sort's 10-bit keys never straddle two limbs.
    private static final int LIMB_BITS = 60;
    private static final long LIMB_MASK = (1L << LIMB_BITS) - 1;
    private static final int KEY_BITS = 10;

    private final int size;
    private final int widthBits;
    private final int limbsPerValue;
    private final long[] limbs;

    /** Starts with zeros. No value, stored or summed, may need more than {@code widthBits}. */
    WideIntegers(int size, int widthBits) {
        this.size = size;
        this.widthBits = widthBits;
        limbsPerValue = Math.max(1, (widthBits + LIMB_BITS - 1) / LIMB_BITS);
        limbs = new long[Math.multiplyExact(size, limbsPerValue)];
    }

    static int bitLength(long value) {
        return Long.SIZE - Long.numberOfLeadingZeros(value);
    }

    int size() {
        return size;
    }

    /** The width that holds any sum of up to {@code termCount} of these values. */
    int widthOfSum(long termCount) {
        return widthBits + bitLength(termCount);
    }

    void set(int index, long value) {
        limbs[index * limbsPerValue] = value & LIMB_MASK;
        if (limbsPerValue > 1) {
            limbs[index * limbsPerValue + 1] = value >>> LIMB_BITS;
        }
    }

    void set(int index, BigInteger value) {
        for (int limb = 0; limb < limbsPerValue; limb++) {
            limbs[index * limbsPerValue + limb] =
                    value.shiftRight(limb * LIMB_BITS).longValue() & LIMB_MASK;
        }
    }

    /** Copies a value from an array that is no wider, over a zero or another such copy. */
    void set(int index, WideIntegers source, int sourceIndex) {
        for (int limb = 0; limb < source.limbsPerValue; limb++) {
            limbs[index * limbsPerValue + limb] = source.limbs[sourceIndex * source.limbsPerValue + limb];
        }
    }

    BigInteger get(int index) {
        int base = index * limbsPerValue;
        BigInteger value = BigInteger.valueOf(limbs[base + limbsPerValue - 1]);
        for (int limb = limbsPerValue - 2; limb >= 0; limb--) {
            value = value.shiftLeft(LIMB_BITS).or(BigInteger.valueOf(limbs[base + limb]));
        }
        return value;
    }

    /** The value over 2^shiftBits, rounded. */
    double toDouble(int index, int shiftBits) {
        double value = 0;
        for (int limb = 0; limb < limbsPerValue; limb++) {
            value += Math.scalb((double) limbs[index * limbsPerValue + limb], limb * LIMB_BITS - shiftBits);
        }
        return value;
    }

    boolean isZero(int index) {
        for (int limb = 0; limb < limbsPerValue; limb++) {
            if (limbs[index * limbsPerValue + limb] != 0) {
                return false;
            }
        }
        return true;
    }

    void clear(int index) {
        if (limbsPerValue == 1) {
            limbs[index] = 0;
            return;
        }
        for (int limb = 0; limb < limbsPerValue; limb++) {
            limbs[index * limbsPerValue + limb] = 0;
        }
    }

    void add(int sumIndex, int termIndex) {
        if (limbsPerValue == 1) {
            limbs[sumIndex] += limbs[termIndex];
            return;
        }
        long carry = 0;
        for (int limb = 0; limb < limbsPerValue; limb++) {
            carry += limbs[sumIndex * limbsPerValue + limb] + limbs[termIndex * limbsPerValue + limb];
            limbs[sumIndex * limbsPerValue + limb] = carry & LIMB_MASK;
            carry >>>= LIMB_BITS;
        }
    }

    /** Negative, zero or positive as the left value is less than, equal to or more than the right. */
    long compare(int leftIndex, int rightIndex) {
        if (limbsPerValue == 1) {
            return limbs[leftIndex] - limbs[rightIndex];
        }
        long difference = 0;
        for (int limb = limbsPerValue - 1; limb >= 0 && difference == 0; limb--) {
            difference = limbs[leftIndex * limbsPerValue + limb] - limbs[rightIndex * limbsPerValue + limb];
        }
        return difference;
    }

    /** The indices by rising value, and by rising index among equals: a radix sort, so nothing is boxed. */
    int[] ascendingOrder() {
        int[] order = new int[size];
        for (int index = 0; index < size; index++) {
            order[index] = index;
        }
        int[] next = new int[size];
        for (int bit = 0; bit < widthBits; bit += KEY_BITS) {
            sortByKey(order, next, bit / LIMB_BITS, bit % LIMB_BITS);
            int[] spare = order;
            order = next;
            next = spare;
        }
        return order;
    }

    private void sortByKey(int[] order, int[] sorted, int limb, int shift) {
        int[] starts = new int[(1 << KEY_BITS) + 1];
        for (int index = 0; index < size; index++) {
            starts[key(index, limb, shift) + 1]++;
        }
        for (int key = 1; key < starts.length; key++) {
            starts[key] += starts[key - 1];
        }
        for (int index : order) {
            sorted[starts[key(index, limb, shift)]++] = index;
        }
    }

    private int key(int index, int limb, int shift) {
        return (int) (limbs[index * limbsPerValue + limb] >>> shift) & (1 << KEY_BITS) - 1;
    }
}
