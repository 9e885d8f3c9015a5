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
    // of 8 table rows, one for each byte. The tables take 64 KiB for each 24 parity symbols, and are made on first use.
    private static final int WORD_SYMBOLS = 6;
    private static final int SLICE_BITS = 8;
    private static final int SLICE_ROWS = 1 << SLICE_BITS;
    private static final int SLICES = (WORD_SYMBOLS * SYMBOL_BITS + SLICE_BITS - 1) / SLICE_BITS;

    /** Rows are cut into bands of four words, which share the work of finding a row. */
    private static final int BAND_WORDS = 4;

    private static final int BAND_SYMBOLS = BAND_WORDS * WORD_SYMBOLS;

    /** The length of the scratch register that the methods here need. */
    public static final int REGISTER_WORDS = (2 * MAX_STRENGTH / BAND_SYMBOLS + 1) * BAND_WORDS + 1;

    private static final AtomicReferenceArray<ReedSolomon> CODES = new AtomicReferenceArray<>(MAX_STRENGTH + 1);

    private final int paritySymbols;

    /** By band, then by slice, value and word. */
    private final long[][] rows;

    private ReedSolomon(int strength) {
        paritySymbols = 2 * strength;
        rows = new long[(paritySymbols + BAND_SYMBOLS - 1) / BAND_SYMBOLS][SLICES * SLICE_ROWS * BAND_WORDS];
        int[] generator = generator(paritySymbols);
        // x^(2t + k) mod the generator, for k = 0 to 5, with a zero after it to shift in.
        int[] power = Arrays.copyOfRange(generator, 1, paritySymbols + 2);
        for (int place = WORD_SYMBOLS - 1; place >= 0; place--) {
            for (int bit = 0; bit < SYMBOL_BITS; bit++) {
                setRow(place * SYMBOL_BITS + bit, 1 << bit, power);
            }
            int top = power[0];
            for (int i = 0; i < paritySymbols; i++) {
                power[i] = power[i + 1] ^ Field.multiply(top, generator[i + 1]);
            }
        }
        for (long[] table : rows) {
            combineRows(table);
        }
    }

    /** Sets the row for a word with one bit to what that bit leaves behind when it falls out of the register. */
    private void setRow(int wordBit, int symbol, int[] power) {
        int row = wordBit / SLICE_BITS * SLICE_ROWS + (1 << (wordBit % SLICE_BITS));
        for (int i = 0; i < paritySymbols; i++) {
            long product = (long) Field.multiply(symbol, power[i]) << (i % WORD_SYMBOLS * SYMBOL_BITS);
            rows[i / BAND_SYMBOLS][row * BAND_WORDS + i % BAND_SYMBOLS / WORD_SYMBOLS] ^= product;
        }
    }

    /** The function is linear, so each other row is the sum of that for its lowest bit and that for the rest. */
    private static void combineRows(long[] table) {
        for (int row = 0; row < SLICES * SLICE_ROWS; row++) {
            int value = row % SLICE_ROWS;
            int lowest = Integer.lowestOneBit(value);
            for (int word = 0; value != lowest && word < BAND_WORDS; word++) {
                table[row * BAND_WORDS + word] =
                        table[(row - lowest) * BAND_WORDS + word] ^ table[(row - value + lowest) * BAND_WORDS + word];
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
        for (int word = 0; word * WORD_SYMBOLS < paritySymbols; word++) {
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
        Arrays.fill(register, 0, rows.length * BAND_WORDS + 1, 0);
        // Zeros in front change nothing, so they fill up the first word.
        int at = start;
        long first = 0;
        for (int place = WORD_SYMBOLS - count % WORD_SYMBOLS; place < WORD_SYMBOLS; place++, at += stride) {
            first |= (long) symbols[at] << (place * SYMBOL_BITS);
        }
        step(register, first);
        for (int words = count / WORD_SYMBOLS; words > 0; words--, at += WORD_SYMBOLS * stride) {
            // Six symbols of ten bits, in the register's order.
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
        int r0 = row(out, 0);
        int r1 = row(out, 1);
        int r2 = row(out, 2);
        int r3 = row(out, 3);
        int r4 = row(out, 4);
        int r5 = row(out, 5);
        int r6 = row(out, 6);
        int r7 = row(out, 7);
        // Written out, since the JIT does not unroll loops this short well.
        for (int band = 0; band < rows.length; band++) {
            long[] table = rows[band];
            int word = band * BAND_WORDS;
            register[word] = register[word + 1] ^ sum(table, 0, r0, r1, r2, r3) ^ sum(table, 0, r4, r5, r6, r7);
            register[word + 1] = register[word + 2] ^ sum(table, 1, r0, r1, r2, r3) ^ sum(table, 1, r4, r5, r6, r7);
            register[word + 2] = register[word + 3] ^ sum(table, 2, r0, r1, r2, r3) ^ sum(table, 2, r4, r5, r6, r7);
            register[word + 3] = register[word + 4] ^ sum(table, 3, r0, r1, r2, r3) ^ sum(table, 3, r4, r5, r6, r7);
        }
    }

    /** Where the row for one byte of the word starts in a band's table. */
    private static int row(long word, int slice) {
        return (slice * SLICE_ROWS + ((int) (word >>> (slice * SLICE_BITS)) & (SLICE_ROWS - 1))) * BAND_WORDS;
    }

    private static long sum(long[] table, int word, int a, int b, int c, int d) {
        return (table[a + word] ^ table[b + word]) ^ (table[c + word] ^ table[d + word]);
    }
}
