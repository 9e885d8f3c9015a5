package io.dhuff.internal.line.block;

import java.math.BigInteger;

/** Spells numbers below 2^56 in one arity, several digits a look-up. */
final class NumberWriter {
    private static final int MAX_CHUNK_VALUES = 1024;

    private final int chunkDigits;
    private final long chunkValues;

    /** Multiplying by this, and dropping 64 + shift bits, divides by chunkValues: the error stays under 2^-5. */
    private final long reciprocal;

    private final int shift;

    /** By value: its digits, in the low bytes. */
    private final long[] spellings;

    NumberWriter(int arity) {
        int digits = 0;
        int values = 1;
        for (; digits < DigitWords.DIGITS && values * arity <= MAX_CHUNK_VALUES; values *= arity) {
            digits++;
        }
        chunkDigits = digits;
        chunkValues = values;
        // This is floor(log2(values)) - 2, which puts the reciprocal just under 2^62: precise, and still positive.
        shift = 29 - Integer.numberOfLeadingZeros(values);
        reciprocal = BigInteger.ONE
                        .shiftLeft(Long.SIZE + shift)
                        .divide(BigInteger.valueOf(values))
                        .longValueExact()
                + 1;
        spellings = new long[values];
        for (int value = 1; value < values; value++) {
            // All digits but the last are those of a smaller value, one byte further up.
            spellings[value] = spellings[value / arity] << 8 | value % arity;
        }
    }

    /** Writes exactly {@code count} digits. */
    void write(long value, byte[] digits, int start, int count) {
        long rest = value;
        for (int at = start + count; at > start; ) {
            long quotient = Math.multiplyHigh(rest, reciprocal) >>> shift;
            long word = spellings[(int) (rest - quotient * chunkValues)];
            for (int stop = Math.max(start, at - chunkDigits); at > stop; word >>>= 8) {
                digits[--at] = (byte) word;
            }
            rest = quotient;
        }
    }

    /** Writes {@code count} digits by whole words, and so spoils up to seven before them. */
    void writeOverPrevious(long value, byte[] digits, int start, int count) {
        long rest = value;
        for (int end = start + count; end > start; end -= chunkDigits) {
            long quotient = Math.multiplyHigh(rest, reciprocal) >>> shift;
            DigitWords.put(digits, end - DigitWords.DIGITS, spellings[(int) (rest - quotient * chunkValues)]);
            rest = quotient;
        }
    }
}
