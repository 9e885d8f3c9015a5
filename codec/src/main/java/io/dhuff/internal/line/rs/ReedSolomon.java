package io.dhuff.internal.line.rs;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * A systematic Reed-Solomon code that corrects t symbols with 2t of parity. The generator's roots are alpha^1 to
 * alpha^2t. A codeword is up to 1,023 symbols, highest power first, and may lie at any stride in an array, which is how
 * codewords are interleaved. Immutable.
 */
public final class ReedSolomon {
    public static final int MAX_SYMBOLS = Field.ORDER;
    public static final int SYMBOL_BITS = 10;
    public static final int MAX_STRENGTH = 125;

    // The remainder register holds six symbols a word, the highest power in the lowest bits. Taking in six symbols at
    // once shifts it by a whole word, and adds a linear function of the 60 bits that fall out. That function is a sum
    // of 12 table rows, one for each 5 bits: small enough to stay in the first-level cache.
    private static final int WORD_SYMBOLS = 6;
    private static final int SLICE_BITS = 5;
    private static final int SLICE_ROWS = 1 << SLICE_BITS;
    private static final int WORD_ROWS = WORD_SYMBOLS * SYMBOL_BITS / SLICE_BITS * SLICE_ROWS;

    /** The length of the scratch register that the methods here need. */
    public static final int REGISTER_WORDS = 2 * MAX_STRENGTH / WORD_SYMBOLS + 2;

    private static final AtomicReferenceArray<ReedSolomon> CODES = new AtomicReferenceArray<>(MAX_STRENGTH + 1);

    private final int paritySymbols;

    /** By word of the register, then by slice and value. */
    private final long[][] rows;

    private ReedSolomon(int strength) {
        paritySymbols = 2 * strength;
        rows = new long[(paritySymbols + WORD_SYMBOLS - 1) / WORD_SYMBOLS][WORD_ROWS];
        int[] generator = generator(paritySymbols);
        // x^(2t + k) mod the generator, for k = 0 to 5, with a zero after it to shift in.
        int[] power = Arrays.copyOfRange(generator, 1, paritySymbols + 2);
        for (int place = WORD_SYMBOLS - 1; place >= 0; place--) {
            for (int row = 0; row < 2 * SLICE_ROWS; row++) {
                int symbol = row < SLICE_ROWS ? row : (row - SLICE_ROWS) << SLICE_BITS;
                for (int i = 0; i < paritySymbols; i++) {
                    long product = Field.multiply(symbol, power[i]);
                    rows[i / WORD_SYMBOLS][2 * SLICE_ROWS * place + row] |= product << (i % WORD_SYMBOLS * SYMBOL_BITS);
                }
            }
            int top = power[0];
            for (int i = 0; i < paritySymbols; i++) {
                power[i] = power[i + 1] ^ Field.multiply(top, generator[i + 1]);
            }
        }
    }

    /** The code that corrects {@code strength} symbols, from 0 to {@link #MAX_STRENGTH}. */
    public static ReedSolomon correcting(int strength) {
        ReedSolomon code = CODES.get(strength);
        if (code == null) {
            code = new ReedSolomon(strength);
            CODES.set(strength, code);
        }
        return code;
    }

    private static int[] generator(int degree) {
        int[] coefficients = new int[degree + 1];
        coefficients[0] = 1;
        for (int root = 1; root <= degree; root++) {
            for (int i = root; i > 0; i--) {
                coefficients[i] ^= Field.multiply(coefficients[i - 1], Field.exp(root));
            }
        }
        return coefficients;
    }

    int paritySymbols() {
        return paritySymbols;
    }

    /** Fills in the last 2t of a codeword's {@code length} symbols. */
    public void encode(char[] symbols, int start, int stride, int length, long[] register) {
        int dataSymbols = length - paritySymbols;
        divide(symbols, start, stride, dataSymbols, register);
        for (int i = 0, at = start + dataSymbols * stride; i < paritySymbols; i++, at += stride) {
            symbols[at] = (char) symbolOf(register, i);
        }
    }

    /** Tells whether the symbols are a codeword. It leaves their remainder in the register, for {@link #symbolOf}. */
    public boolean check(char[] symbols, int start, int stride, int length, long[] register) {
        int dataSymbols = length - paritySymbols;
        divide(symbols, start, stride, dataSymbols, register);
        long any = 0;
        int at = start + dataSymbols * stride;
        for (int word = 0; word < rows.length; word++) {
            int count = Math.min(WORD_SYMBOLS, paritySymbols - word * WORD_SYMBOLS);
            long parity = 0;
            for (int i = 0; i < count; i++, at += stride) {
                parity |= (long) symbols[at] << (i * SYMBOL_BITS);
            }
            register[word] ^= parity;
            any |= register[word];
        }
        return any == 0;
    }

    static int symbolOf(long[] register, int index) {
        return (int) (register[index / WORD_SYMBOLS] >>> (index % WORD_SYMBOLS * SYMBOL_BITS)) & Field.ORDER;
    }

    private void divide(char[] symbols, int start, int stride, int count, long[] register) {
        Arrays.fill(register, 0, rows.length + 1, 0);
        // Zeros in front change nothing, so they fill up the first word.
        int at = start;
        long first = 0;
        for (int place = WORD_SYMBOLS - count % WORD_SYMBOLS; place < WORD_SYMBOLS; place++, at += stride) {
            first |= (long) symbols[at] << (place * SYMBOL_BITS);
        }
        step(register, first);
        for (int words = count / WORD_SYMBOLS; words > 0; words--, at += WORD_SYMBOLS * stride) {
            long input = symbols[at]
                    | (long) symbols[at + stride] << 10
                    | (long) symbols[at + 2 * stride] << 20
                    | (long) symbols[at + 3 * stride] << 30
                    | (long) symbols[at + 4 * stride] << 40
                    | (long) symbols[at + 5 * stride] << 50;
            step(register, input);
        }
    }

    private void step(long[] register, long input) {
        long out = register[0] ^ input;
        int low = (int) out;
        int high = (int) (out >>> 30);
        for (int word = 0; word < rows.length; word++) {
            long[] table = rows[word];
            register[word] = register[word + 1]
                    ^ (table[low & 31] ^ table[32 + (low >>> 5 & 31)])
                    ^ (table[64 + (low >>> 10 & 31)] ^ table[96 + (low >>> 15 & 31)])
                    ^ (table[128 + (low >>> 20 & 31)] ^ table[160 + (low >>> 25 & 31)])
                    ^ (table[192 + (high & 31)] ^ table[224 + (high >>> 5 & 31)])
                    ^ (table[256 + (high >>> 10 & 31)] ^ table[288 + (high >>> 15 & 31)])
                    ^ (table[320 + (high >>> 20 & 31)] ^ table[352 + (high >>> 25 & 31)]);
        }
    }
}
