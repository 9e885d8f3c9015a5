package io.dhuff.internal.history;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.DigitPacking;
import java.util.Arrays;

/**
 * Finds the codeword at the top of a word, in any of several codes.
 *
 * <p>The first bits choose a bucket, which gives the codeword's length and its symbol's group, and so all that is needed
 * to start on the next codeword. The symbol itself is then found by the codeword's rank, and nothing need wait for that.
 * Codewords are in order of length and then of group, so few buckets hold a mixture, and only those take a search.
 */
final class DecodingTables implements CodeTables {
    /** An entry ends with its symbol's group in this many bits. What is above them is the caller's. */
    static final int GROUP_BITS = 3;

    private static final int GROUP_MASK = (1 << GROUP_BITS) - 1;
    private static final int LENGTH_BITS = 6;
    private static final int OFFSET_SHIFT = LENGTH_BITS + GROUP_BITS;
    private static final int RANK_MASK = -1 >>> OFFSET_SHIFT;
    private static final int ROW = 32;
    private static final int BUCKET_BITS = 9;

    // Bucket: bits 31..9 what to add to the codeword's number to get its rank, wrapping around; bits 8..6 the group;
    // bits 5..0 the length in bits, so that a bucket serves as a shift count.
    // A length of 0 marks a mixture, and the top bits are then the fewest digits that its codewords have.
    // Each code's buckets come first. The symbols' entries follow, in the order of their codewords; an index of this
    // array is their rank. A hot loop then needs one register for it all.
    final int[] table;

    // A row for each code, by length in digits: the highest 24 bits that start a codeword of that length (-1 if there
    // is none), and what to add to such a codeword's number to get its rank.
    private final int[] highest;
    private final int[] rankOffsets;

    private final CodeShapes shapes;
    private final int[][] entries;
    private final DigitPacking packing;

    /** {@code entries} has, for each code, what {@link #entry} is to give for each symbol. */
    DecodingTables(CodeShapes shapes, int[][] entries, int arity) {
        this.shapes = shapes;
        this.entries = entries;
        packing = DigitPacking.of(arity);
        table = new int[firstRank(entries.length)];
        highest = new int[entries.length * ROW];
        rankOffsets = new int[entries.length * ROW];
    }

    DecodingTables copy() {
        DecodingTables copy = new DecodingTables(shapes, entries, packing.arity);
        System.arraycopy(table, 0, copy.table, 0, table.length);
        System.arraycopy(highest, 0, copy.highest, 0, highest.length);
        System.arraycopy(rankOffsets, 0, copy.rankOffsets, 0, rankOffsets.length);
        return copy;
    }

    private int firstRank(int code) {
        return (entries.length << BUCKET_BITS) + shapes.start(code);
    }

    static int bits(int bucket) {
        return bucket & ((1 << LENGTH_BITS) - 1);
    }

    static int group(int bucket) {
        return bucket >>> LENGTH_BITS & GROUP_MASK;
    }

    /**
     * The bucket for the codeword at the top of a word, every field of which must be a digit under the arity.
     *
     * @throws DhuffException if the digits start no codeword
     */
    int bucket(int[] table, int code, long word) {
        int bucket = table[(code << BUCKET_BITS) + (int) (word >>> -BUCKET_BITS)];
        return bits(bucket) != 0 ? bucket : search(code, bucket >>> OFFSET_SHIFT, word);
    }

    /** The codeword itself, as fields. */
    static int codeword(int bucket, long word) {
        return (int) (word >>> -bucket);
    }

    /** {@code number} is what the codeword spells in base D. */
    static int entry(int[] table, int bucket, int number) {
        return table[((bucket >>> OFFSET_SHIFT) + number) & RANK_MASK];
    }

    int entry(int bucket, long word) {
        return entry(table, bucket, packing.numberOf(codeword(bucket, word)));
    }

    private int search(int code, int fewestDigits, long word) {
        int top = (int) (word >>> -Codewords.MAX_BITS);
        for (int length = fewestDigits; length <= Codewords.MAX_BITS; length++) {
            if (top <= highest[code * ROW + length]) {
                int bucket = rankOffsets[code * ROW + length] << OFFSET_SHIFT | length * packing.fieldBits;
                return bucket | (entry(bucket, word) & GROUP_MASK) << LENGTH_BITS;
            }
        }
        throw new DhuffException(
                ErrorCode.UNUSED_CODEWORD,
                "a frame holds a codeword that the code at arity %d does not use".formatted(packing.arity));
    }

    @Override
    public void derive(int code, byte[] classes, int from) {
        int[] order = shapes.order(code);
        Derivation derived = Derivation.of(classes, from, order.length, packing.arity);
        int[] counts = derived.counts;
        int row = code * ROW;
        // For now, rankOffsets holds where the next symbol of each length goes.
        for (int length = 1, rank = firstRank(code); length < counts.length; rank += counts[length++]) {
            rankOffsets[row + length] = rank;
        }
        int[] entryOf = entries[code];
        for (int symbol : order) {
            table[rankOffsets[row + derived.lengths[symbol]]++] = entryOf[symbol];
        }
        int filled = code << BUCKET_BITS;
        for (int length = 1; length < counts.length; length++) {
            highest[row + length] = -1;
            if (counts[length] > 0) {
                filled = enterLength(code, length, counts[length], derived.firstFields[length], filled);
            }
        }
        // Unused codewords come last, and may share a bucket with the last that is used.
        if (bits(table[filled - 1]) > BUCKET_BITS) {
            markMixed(filled - 1);
        }
        Arrays.fill(table, filled, (code + 1) << BUCKET_BITS, ROW << OFFSET_SHIFT);
    }

    /** Enters the codewords of one length. The code's buckets before {@code done} are filled; returns how far they now are. */
    private int enterLength(int code, int length, int count, int firstFields, int done) {
        int bits = length * packing.fieldBits;
        int endRank = rankOffsets[code * ROW + length];
        int offset = endRank - count - packing.numberOf(firstFields);
        rankOffsets[code * ROW + length] = offset;
        int filled = done;
        int fields = firstFields;
        for (int rank = endRank - count; rank < endRank; ) {
            int group = table[rank] & GROUP_MASK;
            do {
                rank++;
            } while (rank < endRank && (table[rank] & GROUP_MASK) == group);
            if (bucketOf(code, fields << (Codewords.MAX_BITS - bits)) < filled) {
                markMixed(filled - 1);
            }
            int lastFields = Codewords.fieldsOf(rank - 1 - offset, packing.arity, packing.fieldBits);
            highest[code * ROW + length] = ((lastFields + 1) << (Codewords.MAX_BITS - bits)) - 1;
            // This also fills the gaps, where a field is no digit.
            int end = bucketOf(code, highest[code * ROW + length]) + 1;
            Arrays.fill(table, filled, end, offset << OFFSET_SHIFT | group << LENGTH_BITS | bits);
            filled = end;
            fields = Codewords.increment(lastFields, packing.arity, packing.fieldBits);
        }
        return filled;
    }

    /** The index of the bucket for a word that starts with these 24 bits. */
    private int bucketOf(int code, int top) {
        return (code << BUCKET_BITS) + (top >>> (Codewords.MAX_BITS - BUCKET_BITS));
    }

    private void markMixed(int index) {
        if (bits(table[index]) != 0) {
            table[index] = packing.digitsOfFields(bits(table[index])) << OFFSET_SHIFT;
        }
    }
}
