package io.dhuff.internal.coding;

/** Codes with an alphabet that has no longer phrases: two bytes a look-up, and six a store. */
final class ByteEncoder implements FieldEncoder {
    private static final int MAX_STORE_BITS = 57;

    /** The length in the entry of a pair that does not fit one. It is more than a store takes; three fit 8 bits. */
    private static final int TOO_LONG = 63;

    private final int[] codewords;

    /** Entries as in {@link Codewords}, indexed by two bytes, little-endian. */
    private final int[] pairs = new int[1 << 16];

    ByteEncoder(int[] codewords) {
        this.codewords = codewords;
        for (int pair = 0; pair < pairs.length; pair++) {
            int first = codewords[pair & 0xFF];
            int second = codewords[pair >>> 8];
            int bits = Codewords.bits(first) + Codewords.bits(second);
            int fields = Codewords.fields(first) << Codewords.bits(second) | Codewords.fields(second);
            pairs[pair] = bits > Codewords.MAX_BITS ? TOO_LONG : fields << 8 | bits;
        }
    }

    @Override
    public int encode(byte[] input, int from, int to, byte[] fields, int fieldIndex) {
        int bit = 8 * fieldIndex;
        for (int position = from; position < to; position += 6) {
            long stop = encodePairs(input, position, to - 6, fields, bit);
            position = (int) (stop >>> 32);
            bit = encodeSingles(input, position, Math.min(to, position + 6), fields, (int) stop);
        }
        return bit;
    }

    /** Runs until six bytes do not fit a store, or the input nears its end. Returns position << 32 | bit. */
    private long encodePairs(byte[] input, int from, int last, byte[] fields, int startBit) {
        int[] pairs = this.pairs;
        if (pairs.length != 1 << 16) {
            throw new AssertionError(); // Tells the compiler that no look-up needs a bounds check.
        }
        int bit = startBit;
        long pending = Words.pendingAt(fields, bit);
        int position = from;
        for (; position <= last; position += 6) {
            long word = Words.getLittle(input, position);
            int first = pairs[(int) word & 0xFFFF];
            int second = pairs[(int) word >>> 16];
            int third = pairs[(int) (word >>> 32) & 0xFFFF];
            int bits = Codewords.bits(first + second + third);
            if (bits > MAX_STORE_BITS) {
                break;
            }
            long joined = ((long) Codewords.fields(first) << second | Codewords.fields(second)) << third;
            pending = pending << bits | (joined | Codewords.fields(third));
            Words.putBits(fields, bit, pending, bits);
            bit += bits;
        }
        return (long) position << 32 | bit;
    }

    private int encodeSingles(byte[] input, int from, int to, byte[] fields, int startBit) {
        int bit = startBit;
        long pending = Words.pendingAt(fields, bit);
        for (int position = from; position < to; position++) {
            int codeword = codewords[input[position] & 0xFF];
            pending = pending << codeword | Codewords.fields(codeword);
            Words.putBits(fields, bit, pending, Codewords.bits(codeword));
            bit += Codewords.bits(codeword);
        }
        return bit;
    }
}
