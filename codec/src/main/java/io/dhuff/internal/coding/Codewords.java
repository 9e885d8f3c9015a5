package io.dhuff.internal.coding;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;

/** Canonical codewords, as fields. An entry holds the fields in bits 31..8, and their length in bits in bits 7..0. */
public final class Codewords {
    /** Two codewords fit one word-wide load, and one fits an entry. */
    public static final int MAX_BITS = 24;

    private Codewords() {}

    public static int entry(int fields, int bits) {
        return fields << 8 | bits;
    }

    public static int fields(int entry) {
        return entry >>> 8;
    }

    public static int bits(int entry) {
        return entry & 0xFF;
    }

    public static int maxDigits(int arity) {
        return MAX_BITS / DigitPacking.bitsBelow(arity);
    }

    /** An entry for each symbol. Refuses lengths that make no prefix code, before anything is built from them. */
    static int[] canonical(int[] lengths, int arity) {
        int fieldBits = DigitPacking.bitsBelow(arity);
        int[] counts = new int[maxDigits(arity) + 1];
        for (int length : lengths) {
            if (length < 1 || length >= counts.length) {
                throw new DhuffException(
                        ErrorCode.INVALID_CODE,
                        "a codeword has %d digits; at arity %d the limits are 1 and %d"
                                .formatted(length, arity, counts.length - 1));
            }
            counts[length]++;
        }
        int[] next = new int[counts.length];
        int first = 0;
        int room = 1;
        for (int length = 1; length < counts.length; length++) {
            first = (first + counts[length - 1]) * arity;
            room *= arity;
            if (first + counts[length] > room) {
                throw new DhuffException(
                        ErrorCode.INVALID_CODE,
                        "%d codewords have %d digits; there is room for %d"
                                .formatted(counts[length], length, room - first));
            }
            next[length] = fieldsOf(first, arity, fieldBits);
        }
        int[] entries = new int[lengths.length];
        for (int symbol = 0; symbol < lengths.length; symbol++) {
            int length = lengths[symbol];
            entries[symbol] = entry(next[length], length * fieldBits);
            next[length] = increment(next[length], arity, fieldBits);
        }
        return entries;
    }

    /** A number's digits in base D. */
    public static int fieldsOf(int number, int arity, int fieldBits) {
        int fields = 0;
        for (int rest = number, shift = 0; rest > 0; rest /= arity, shift += fieldBits) {
            fields |= rest % arity << shift;
        }
        return fields;
    }

    /** The next number in base D. */
    public static int increment(int fields, int arity, int fieldBits) {
        int mask = (1 << fieldBits) - 1;
        int shift = 0;
        while ((fields >>> shift & mask) == arity - 1) {
            shift += fieldBits;
        }
        return ((fields >>> shift) + 1) << shift;
    }
}
