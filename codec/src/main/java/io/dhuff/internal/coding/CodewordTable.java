package io.dhuff.internal.coding;

import java.util.Arrays;

/**
 * Finds the codeword at the top of a word, in two look-ups and no branch.
 *
 * <p>The first 12 bits choose a bucket, and the bucket says how many bits index the second table. Canonical codewords
 * are sorted by length, so in all but a few buckets that is the codeword's own length, and a decoder can move on
 * before the second look-up is back.
 */
final class CodewordTable {
    private static final int BUCKET_BITS = 12;

    // Bucket: bits 31..6 what to add to the index bits (signed), bits 5..0 how many index bits there are.
    final int[] buckets = new int[1 << BUCKET_BITS];

    // Entry: bits 31..6 the caller's value for the symbol, bits 5..0 the codeword's length in bits.
    // No codeword is empty, so a zero entry means "unused". Buckets with no codeword point at entry 0.
    final int[] entries;

    CodewordTable(int[] codewords, int[] values) {
        int[] longest = new int[buckets.length];
        int size = 1;
        for (int codeword : codewords) {
            int bits = Codewords.bits(codeword);
            if (bits > BUCKET_BITS) {
                int bucket = Codewords.fields(codeword) >>> (bits - BUCKET_BITS);
                longest[bucket] = Math.max(longest[bucket], bits);
            }
        }
        for (int bucket = 0; bucket < buckets.length; bucket++) {
            int extraBits = longest[bucket] - BUCKET_BITS;
            if (extraBits > 0) {
                buckets[bucket] = bucket(size, bucket << extraBits, longest[bucket]);
                size += 1 << extraBits;
            } else {
                buckets[bucket] = bucket(0, bucket, BUCKET_BITS);
            }
        }
        int[] table = new int[size + Math.min(codewords.length, buckets.length)];
        for (int symbol = 0; symbol < codewords.length; symbol++) {
            int bits = Codewords.bits(codewords[symbol]);
            int fields = Codewords.fields(codewords[symbol]);
            int entry = values[symbol] << 6 | bits;
            if (bits > BUCKET_BITS) {
                int bucket = buckets[fields >>> (bits - BUCKET_BITS)];
                int spareBits = indexBits(bucket) - bits;
                int from = (bucket >> 6) + (fields << spareBits);
                Arrays.fill(table, from, from + (1 << spareBits), entry);
            } else {
                int spareBits = BUCKET_BITS - bits;
                Arrays.fill(buckets, fields << spareBits, (fields + 1) << spareBits, bucket(size, fields, bits));
                table[size++] = entry;
            }
        }
        entries = Arrays.copyOf(table, size);
    }

    private static int bucket(int firstEntry, int firstIndex, int indexBits) {
        return (firstEntry - firstIndex) << 6 | indexBits;
    }

    /** A hot loop holds the arrays itself, since the JIT would load them again after each word that it stores. */
    static int bucket(int[] buckets, long word) {
        return buckets[(int) (word >>> -BUCKET_BITS) & (buckets.length - 1)];
    }

    static int indexBits(int bucket) {
        return bucket & 63;
    }

    static int entry(int[] entries, int bucket, long word) {
        return entries[(bucket >> 6) + (int) (word >>> -bucket)];
    }

    int entry(long word) {
        return entry(entries, bucket(buckets, word), word);
    }

    static int bits(int entry) {
        return entry & 63;
    }

    static int value(int entry) {
        return entry >>> 6;
    }
}
