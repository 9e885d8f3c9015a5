package io.dhuff.internal.line.block;

import io.dhuff.internal.line.rs.ReedSolomon;
import java.util.stream.IntStream;

/**
 * How digits of one arity make up Reed-Solomon symbols. A data symbol is as many digits as stay within 1,024 values;
 * a parity symbol, which may be any of them, is as few as reach it. So a wrong digit spoils only one symbol.
 */
public final class Grouping {
    /** How far {@link #gather} may read past the last group. */
    static final int SLACK_DIGITS = 8;

    private static final int SYMBOL_VALUES = 1 << ReedSolomon.SYMBOL_BITS;
    private static final Grouping[] ALL =
            IntStream.rangeClosed(2, Radix.MAX_ARITY).mapToObj(Grouping::new).toArray(Grouping[]::new);

    private final int arity;
    private final int dataDigits;
    private final int parityDigits;
    private final int dataValues;

    private Grouping(int arity) {
        this.arity = arity;
        Radix radix = Radix.of(arity);
        parityDigits = radix.digitsForBits(ReedSolomon.SYMBOL_BITS);
        dataDigits = radix.power(parityDigits) == SYMBOL_VALUES ? parityDigits : parityDigits - 1;
        dataValues = (int) radix.power(dataDigits);
    }

    public static Grouping of(int arity) {
        return ALL[arity - 2];
    }

    public int dataDigits() {
        return dataDigits;
    }

    public int parityDigits() {
        return parityDigits;
    }

    /** Every data symbol is below this. */
    int dataValues() {
        return dataValues;
    }

    /** Reads {@code count} symbols of {@code width} digits each. Noise can take a parity group past 1,023, and it wraps. */
    void gather(byte[] digits, int start, int width, char[] symbols, int symbolsStart, int count) {
        if (arity == 2) {
            for (int i = 0, at = start; i < count; i++, at += width) {
                // The product lines up the low bit of each of eight bytes in its top byte. Two more digits follow.
                int high = (int) ((DigitWords.get(digits, at) * 0x0102040810204080L) >>> 56);
                symbols[symbolsStart + i] = (char) (high << 2 | digits[at + 8] << 1 | digits[at + 9]);
            }
            return;
        }
        // A word holds eight digits. The shift drops those that follow the group, and leaves zeros in front of it.
        int shift = Long.SIZE - 8 * width;
        for (int i = 0, at = start; i < count; i++, at += width) {
            symbols[symbolsStart + i] =
                    (char) (DigitWords.value(DigitWords.get(digits, at) >>> shift, arity) & (SYMBOL_VALUES - 1));
        }
    }
}
