package io.dhuff.internal.line.block;

import io.dhuff.internal.line.ldpc.ReceivedSamples;
import io.dhuff.internal.line.ldpc.Verdict;
import io.dhuff.internal.line.rs.Corrector;
import io.dhuff.internal.line.rs.ReedSolomon;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Hard decisions: a CRC and Reed-Solomon parity over groups of digits. With c codewords, symbol i of the body belongs
 * to codeword i mod c, parity included, so that a burst is shared among them.
 */
final class ReedSolomonBlockCode implements BlockCode {
    static final int FAILED = -1;

    private final CRC32C crc = new CRC32C();
    private final long[] register = new long[ReedSolomon.REGISTER_WORDS];
    private final byte[] group = new byte[ReedSolomon.SYMBOL_BITS];
    private final Slicer slicer = new Slicer();
    private @Nullable Corrector corrector;
    private char[] symbols = {};

    /** The most that reading a body can take, in the units of {@link WorkBudget}. Correction is quadratic in t. */
    static int work(BlockHeader header) {
        return header.digits() / 4 + header.codewords() * header.strength() * (header.strength() + 32) / 4;
    }

    Corrector corrector() {
        if (corrector == null) {
            corrector = new Corrector();
        }
        return corrector;
    }

    @Override
    public void write(BlockHeader header, byte[] digits, float[] samples, int start) {
        complete(header, digits);
        Levels.modulate(header, digits, header.digits(), samples, start);
    }

    @Override
    public Outcome read(BlockHeader header, ReceivedSamples body, byte[] digits, WorkBudget budget) {
        if (!budget.spend(work(header))) {
            return Outcome.HOPELESS;
        }
        slicer.slice(header.arity(), body, header.digits(), digits);
        Levels.unscramble(header, digits);
        int wrongDigits = repair(header, digits);
        return wrongDigits == FAILED ? Outcome.HOPELESS : new Outcome(true, 0, wrongDigits, Verdict.SOLVED);
    }

    /** Adds the CRC and the parity to content that is in place. */
    void complete(BlockHeader header, byte[] digits) {
        Radix radix = Radix.of(header.arity());
        int content = header.contentDigits();
        int at = radix.writeNumber(checksum(header, digits), digits, content, header.dataDigits() - content);
        if (header.strength() == 0) {
            return;
        }
        int total = gatherData(header, digits);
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
    int repair(BlockHeader header, byte[] digits) {
        int wrongDigits = header.strength() == 0 ? 0 : correct(header, digits);
        int content = header.contentDigits();
        boolean intact = wrongDigits != FAILED
                && Radix.of(header.arity()).readNumber(digits, content, header.dataDigits() - content)
                        == checksum(header, digits);
        return intact ? wrongDigits : FAILED;
    }

    private int correct(BlockHeader header, byte[] digits) {
        Corrector corrector = corrector();
        Grouping grouping = Grouping.of(header.arity());
        int total = gatherData(header, digits);
        int dataSymbols = header.dataSymbols();
        grouping.gather(
                digits, header.dataDigits(), grouping.parityDigits(), symbols, dataSymbols, total - dataSymbols);
        ReedSolomon code = ReedSolomon.correcting(header.strength());
        Radix radix = Radix.of(header.arity());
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
                    radix.writeNumber(symbols[place], group, 0, width);
                    wrongDigits += replace(digits, header.dataDigits() + (place - dataSymbols) * width, width);
                } else if (symbols[place] < grouping.dataValues()) {
                    int width = grouping.dataDigits();
                    radix.writeNumber(symbols[place], group, 0, width);
                    wrongDigits += replace(digits, place * width, Math.min(width, header.dataDigits() - place * width));
                } else {
                    return FAILED;
                }
            }
        }
        return wrongDigits;
    }

    /** Puts the first {@code count} digits of the group in place, and returns how many that changed. */
    private int replace(byte[] digits, int start, int count) {
        int changed = 0;
        for (int i = 0; i < count; i++) {
            changed += digits[start + i] == group[i] ? 0 : 1;
            digits[start + i] = group[i];
        }
        return changed;
    }

    /** Fills in the data symbols, and returns the number of all symbols. Unsent zeros complete the last group. */
    private int gatherData(BlockHeader header, byte[] digits) {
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

    private long checksum(BlockHeader header, byte[] digits) {
        HeaderLayout layout = header.preamble().layout;
        HeaderCoder.restart(crc, layout.pack(header), layout);
        crc.update(digits, 0, header.contentDigits());
        return crc.getValue() & ((1L << header.crcBits()) - 1);
    }
}
