package io.dhuff.internal.history;

import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.DigitPacking;

/** The codeword of each symbol in each of several codes. */
final class EncodingTables implements CodeTables {
    /** Entries as in {@link Codewords}, one code after another. */
    final int[] codewords;

    private final int[] starts;
    private final DigitPacking packing;

    EncodingTables(int[] starts, int arity) {
        this.starts = starts;
        packing = DigitPacking.of(arity);
        codewords = new int[starts[starts.length - 1]];
    }

    EncodingTables copy() {
        EncodingTables copy = new EncodingTables(starts, packing.arity);
        System.arraycopy(codewords, 0, copy.codewords, 0, codewords.length);
        return copy;
    }

    @Override
    public void derive(int code, byte[] classes, int from) {
        int size = starts[code + 1] - starts[code];
        Derivation derived = Derivation.of(classes, from, size, packing.arity);
        int[] next = derived.firstFields;
        for (int symbol = 0; symbol < size; symbol++) {
            int length = derived.lengths[symbol];
            codewords[starts[code] + symbol] = Codewords.entry(next[length], length * packing.fieldBits);
            next[length] = Codewords.increment(next[length], packing.arity, packing.fieldBits);
        }
    }
}
