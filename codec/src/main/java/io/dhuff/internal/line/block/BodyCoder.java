package io.dhuff.internal.line.block;

import io.dhuff.internal.line.rs.Corrector;
import io.dhuff.internal.line.rs.ReedSolomon;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Adds the CRC and parity to a block's content, or checks them, in an array of digits that it owns. With c codewords,
 * symbol i of the body belongs to codeword i mod c, parity included, so that a burst is shared among them.
 */
final class BodyCoder {
    static final int FAILED = -1;

    private final CRC32C crc = new CRC32C();
    private final long[] register = new long[ReedSolomon.REGISTER_WORDS];
    private final byte[] group = new byte[ReedSolomon.SYMBOL_BITS];
    private byte[] digits = {};
    private char[] symbols = {};

    /** The array that holds the body, grown to fit this one. What it held is kept. */
    byte[] digits(int bodyDigits) {
        if (digits.length < bodyDigits + Grouping.SLACK_DIGITS) {
            digits = Arrays.copyOf(digits, bodyDigits + bodyDigits / 4 + Grouping.SLACK_DIGITS);
        }
        return digits;
    }

    /** Completes a body whose content is in place. */
    void encode(BlockHeader header) {
        digits(header.bodySamples());
        Radix radix = Radix.of(header.arity());
        int content = header.contentDigits();
        int at = radix.writeNumber(checksum(header), digits, content, header.dataDigits() - content);
        if (header.strength() == 0) {
            return;
        }
        int total = gatherData(header);
        int codewords = header.codewords();
        for (int first = 0; first < codewords; first++) {
            ReedSolomon.correcting(header.strength())
                    .encode(symbols, first, codewords, length(total, first, codewords), register);
        }
        int width = Grouping.of(header.arity()).parityDigits();
        for (int i = header.dataSymbols(); i < total; i++) {
            at = radix.writeNumber(symbols[i], digits, at, width);
        }
    }

    /** Repairs a body that is in place. Returns how many of its digits were wrong, or {@link #FAILED}. */
    int decode(BlockHeader header, Corrector corrector) {
        int wrongDigits = header.strength() == 0 ? 0 : correct(header, corrector);
        int content = header.contentDigits();
        boolean intact = wrongDigits != FAILED
                && Radix.of(header.arity()).readNumber(digits, content, header.dataDigits() - content)
                        == checksum(header);
        return intact ? wrongDigits : FAILED;
    }

    private int correct(BlockHeader header, Corrector corrector) {
        Grouping grouping = Grouping.of(header.arity());
        int total = gatherData(header);
        int dataSymbols = header.dataSymbols();
        grouping.gather(
                digits, header.dataDigits(), grouping.parityDigits(), symbols, dataSymbols, total - dataSymbols);
        ReedSolomon code = ReedSolomon.correcting(header.strength());
        int codewords = header.codewords();
        int wrongDigits = 0;
        for (int first = 0; first < codewords; first++) {
            int errors = corrector.correct(code, symbols, first, codewords, length(total, first, codewords));
            if (errors == Corrector.FAILED) {
                return FAILED;
            }
            for (int error = 0; error < errors; error++) {
                int place = corrector.place(error);
                if (place >= dataSymbols) {
                    int width = grouping.parityDigits();
                    wrongDigits += repair(
                            header, symbols[place], header.dataDigits() + (place - dataSymbols) * width, width, width);
                } else if (symbols[place] < grouping.dataValues()) {
                    int width = grouping.dataDigits();
                    wrongDigits += repair(
                            header,
                            symbols[place],
                            place * width,
                            width,
                            Math.min(width, header.dataDigits() - place * width));
                } else {
                    return FAILED;
                }
            }
        }
        return wrongDigits;
    }

    /** Puts a symbol's first {@code count} digits in place, and returns how many that changed. */
    private int repair(BlockHeader header, int symbol, int start, int width, int count) {
        Radix.of(header.arity()).writeNumber(symbol, group, 0, width);
        int changed = 0;
        for (int i = 0; i < count; i++) {
            changed += digits[start + i] == group[i] ? 0 : 1;
            digits[start + i] = group[i];
        }
        return changed;
    }

    /** Fills in the data symbols, and returns the number of all symbols. Unsent zeros complete the last group. */
    private int gatherData(BlockHeader header) {
        Grouping grouping = Grouping.of(header.arity());
        int total = header.dataSymbols() + header.paritySymbols();
        if (symbols.length < total) {
            symbols = new char[total + total / 4];
        }
        int width = grouping.dataDigits();
        int whole = header.dataDigits() / width;
        grouping.gather(digits, 0, width, symbols, 0, whole);
        int rest = header.dataDigits() - whole * width;
        if (rest > 0) {
            Radix radix = Radix.of(header.arity());
            symbols[whole] = (char) (radix.readNumber(digits, whole * width, rest) * radix.power(width - rest));
        }
        return total;
    }

    private static int length(int totalSymbols, int first, int codewords) {
        return (totalSymbols - first + codewords - 1) / codewords;
    }

    private long checksum(BlockHeader header) {
        long bits = header.bits();
        crc.reset();
        for (int shift = BlockHeader.BITS - 8; shift >= 0; shift -= 8) {
            crc.update((int) (bits >>> shift));
        }
        crc.update(digits, 0, header.contentDigits());
        return crc.getValue();
    }
}
