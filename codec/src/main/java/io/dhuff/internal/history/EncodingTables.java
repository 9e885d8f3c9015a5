package io.dhuff.internal.history;

import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.DigitPacking;

/** The codeword of each symbol in each of several codes. */
final class EncodingTables implements CodeTables {
    /** Entries as in {@link Codewords}, one code after another. */
    final int[] codewords;

    private final CodeShapes shapes;
    private final DigitPacking packing;

    EncodingTables(CodeShapes shapes, int arity) {
        this.shapes = shapes;
        packing = DigitPacking.of(arity);
        codewords = new int[shapes.start(shapes.codes())];
    }

    EncodingTables copy() {
        EncodingTables copy = new EncodingTables(shapes, packing.arity);
        System.arraycopy(codewords, 0, copy.codewords, 0, codewords.length);
        return copy;
    }

    @Override
    public void derive(int code, byte[] classes, int from) {
        int[] order = shapes.order(code);
        int start = shapes.start(code);
        Derivation derived = Derivation.of(classes, from, order.length, packing.arity);
        int[] next = derived.firstFields;
        for (int symbol : order) {
            int length = derived.lengths[symbol];
            codewords[start + symbol] = Codewords.entry(next[length], length * packing.fieldBits);
            next[length] = Codewords.increment(next[length], packing.arity, packing.fieldBits);
        }
    }
}
