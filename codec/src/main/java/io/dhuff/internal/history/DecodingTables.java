package io.dhuff.internal.history;

import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.DigitPacking;
import java.util.Arrays;

/**
 * Finds the codeword at the top of a word, in any of several codes. A short one takes one look-up. A long one is found
 * by its rank among the canonical codewords, so the size of the tables does not depend on the weights.
 */
final class DecodingTables implements CodeTables {
    /** The entry for digits that start no codeword. */
    static final int UNUSED = 0;

    private static final int BITS_MASK = 31;
    private static final int VALUE_SHIFT = 5;
    private static final int ROW = 32;

    // Entry: bits 31..5 the symbol's value, bits 4..0 the codeword's length in bits.
    // In a root, a length of 0 says that the codeword is longer, and the value is the fewest digits that it may have.
    private final int[] roots;
    private final int[] ranked;
    private final int rootBits;

    // A row for each code, by length in digits: the highest 24 bits that start a codeword of that length (-1 if there
    // is none), and what to add to such a codeword's number to find it in ranked.
    private final int[] highest;
    private final int[] rankOffsets;

    private final int[] starts;
    private final int[][] values;
    private final DigitPacking packing;

    /** {@code values} has, for each code, what {@link #value} is to give for each symbol. */
    DecodingTables(int[] starts, int[][] values, int arity, int rootBits) {
        this.starts = starts;
        this.values = values;
        this.rootBits = rootBits;
        packing = DigitPacking.of(arity);
        roots = new int[values.length << rootBits];
        ranked = new int[starts[values.length]];
        highest = new int[values.length * ROW];
        rankOffsets = new int[values.length * ROW];
    }

    DecodingTables copy() {
        DecodingTables copy = new DecodingTables(starts, values, packing.arity, rootBits);
        System.arraycopy(roots, 0, copy.roots, 0, roots.length);
        System.arraycopy(ranked, 0, copy.ranked, 0, ranked.length);
        System.arraycopy(highest, 0, copy.highest, 0, highest.length);
        System.arraycopy(rankOffsets, 0, copy.rankOffsets, 0, rankOffsets.length);
        return copy;
    }

    static int bits(int entry) {
        return entry & BITS_MASK;
    }

    static int value(int entry) {
        return entry >>> VALUE_SHIFT;
    }

    /** Every field in the word must be a digit under the arity. */
    int entry(int code, long word) {
        int entry = roots[(code << rootBits) + (int) (word >>> (Long.SIZE - rootBits))];
        return bits(entry) != 0 ? entry : longEntry(code, value(entry), word);
    }

    private int longEntry(int code, int fewestDigits, long word) {
        int top = (int) (word >>> (Long.SIZE - Codewords.MAX_BITS));
        for (int length = fewestDigits; length <= Codewords.MAX_BITS; length++) {
            if (top <= highest[code * ROW + length]) {
                int fields = top >>> (Codewords.MAX_BITS - length * packing.fieldBits);
                return ranked[rankOffsets[code * ROW + length] + packing.numberOf(fields)];
            }
        }
        return UNUSED;
    }

    @Override
    public void derive(int code, byte[] classes, int from) {
        int size = starts[code + 1] - starts[code];
        Derivation derived = Derivation.of(classes, from, size, packing.arity);
        int[] counts = derived.counts;
        int row = code * ROW;
        // For now, rankOffsets holds where the next symbol of each length goes.
        for (int length = 1, rank = starts[code]; length < counts.length; rank += counts[length++]) {
            rankOffsets[row + length] = rank;
        }
        int[] valueOf = values[code];
        for (int symbol = 0; symbol < size; symbol++) {
            int length = derived.lengths[symbol];
            ranked[rankOffsets[row + length]++] = valueOf[symbol] << VALUE_SHIFT | length * packing.fieldBits;
        }
        int root = code << rootBits;
        int filled = root;
        for (int length = 1; length < counts.length; length++) {
            highest[row + length] = -1;
            if (counts[length] > 0) {
                filled = index(code, length, counts[length], derived.firstFields[length], filled);
            }
        }
        Arrays.fill(roots, filled, root + (1 << rootBits), ROW << VALUE_SHIFT);
    }

    /** Enters the codewords of one length. The code's roots before {@code filled} are done; returns how far they now are. */
    private int index(int code, int length, int count, int firstFields, int filled) {
        int root = code << rootBits;
        int bits = length * packing.fieldBits;
        int firstRank = rankOffsets[code * ROW + length] - count;
        int first = packing.numberOf(firstFields);
        int lastFields = Codewords.fieldsOf(first + count - 1, packing.arity, packing.fieldBits);
        rankOffsets[code * ROW + length] = firstRank - first;
        highest[code * ROW + length] = ((lastFields + 1) << (Codewords.MAX_BITS - bits)) - 1;
        if (bits > rootBits) {
            int end = root + (lastFields >>> (bits - rootBits)) + 1;
            Arrays.fill(roots, filled, end, length << VALUE_SHIFT);
            return end;
        }
        int from = filled;
        for (int i = 0, fields = firstFields; i < count; i++) {
            // This also fills the gap before it, where a field is no digit.
            int end = root + ((fields + 1) << (rootBits - bits));
            Arrays.fill(roots, from, end, ranked[firstRank + i]);
            from = end;
            fields = Codewords.increment(fields, packing.arity, packing.fieldBits);
        }
        return from;
    }
}
