package io.dhuff.internal.coding;

/**
 * {@link DigitPacking}'s loops for arity 3, the most used of those that need packing. Four groups of 29 trits end on a
 * byte boundary in both forms, so every shift and factor here is a constant, and the loops need few registers.
 */
final class TritBlocks {
    static final int FIELD_BYTES = 4 * 58 / 8;
    static final int PACKED_BYTES = 4 * 46 / 8;

    private static final long POWER_8 = 6561;
    private static final long POWER_16 = POWER_8 * POWER_8;
    private static final long POWER_29 = POWER_16 * POWER_8 * 243;

    /** 2^108 / 3^29, rounded up. */
    private static final long RECIPROCAL = 4_728_497_294_034_658_278L;

    private static final long FRACTION = (1L << 50) - 1;

    /** The fields of 8 trits. Its size is a power of two, so that a shifted index needs no bounds check. */
    private static final char[] FIELDS = new char[1 << 14];

    static {
        for (int value = 1; value < POWER_8; value++) {
            FIELDS[value] = (char) (FIELDS[value / 3] * 4 + value % 3);
        }
    }

    private TritBlocks() {}

    /** Packs as many whole blocks as {@code byteCount} holds, and returns how many. */
    static int pack(byte[] fields, byte[] out, int outIndex, int byteCount) {
        int blocks = byteCount / PACKED_BYTES;
        for (int block = 0, from = 0, to = outIndex; block < blocks; block++, from += FIELD_BYTES, to += PACKED_BYTES) {
            long first = valueOf(Words.getBig(fields, from) >>> 6);
            long second = valueOf((Words.getBig(fields, from + 7) << 2) >>> 6);
            Words.putBig(out, to, (first << 18) | (second >>> 28));
            long third = valueOf((Words.getBig(fields, from + 14) << 4) >>> 6);
            Words.putBig(out, to + 8, (second << 36) | (third >>> 10));
            long fourth = valueOf((Words.getBig(fields, from + 21) << 6) >>> 6);
            Words.putBig(out, to + 16, (third << 54) | (fourth << 8));
        }
        return blocks;
    }

    /** Unpacks whole blocks, stopping before one that is invalid, and returns how many. */
    static int unpack(byte[] in, int inIndex, int byteCount, byte[] fields, int fieldIndex) {
        int blocks = byteCount / PACKED_BYTES;
        for (int block = 0, from = inIndex, to = fieldIndex;
                block < blocks;
                block++, from += PACKED_BYTES, to += FIELD_BYTES) {
            long first = Words.getBig(in, from) >>> 18;
            long second = (Words.getBig(in, from + 5) << 6) >>> 18;
            long third = (Words.getBig(in, from + 11) << 4) >>> 18;
            long fourth = (Words.getBig(in, from + 17) << 2) >>> 18;
            if (first >= POWER_29 || second >= POWER_29 || third >= POWER_29 || fourth >= POWER_29) {
                return block;
            }
            first = fieldsOf(first);
            second = fieldsOf(second);
            Words.putBig(fields, to, (first << 6) | (second >>> 52));
            third = fieldsOf(third);
            Words.putBig(fields, to + 8, (second << 12) | (third >>> 46));
            fourth = fieldsOf(fourth);
            Words.putBig(fields, to + 16, (third << 18) | (fourth >>> 40));
            Words.putBig(fields, to + 24, fourth << 24);
        }
        return blocks;
    }

    /** The number that up to 16 trits spell. */
    static int numberOf(int fields) {
        int value = fields - ((fields >>> 2) & 0x3333_3333);
        value -= ((value >>> 4) & 0x0F0F_0F0F) * ((1 << 4) - 9);
        value -= ((value >>> 8) & 0x00FF_00FF) * ((1 << 8) - 81);
        return value - (value >>> 16) * ((1 << 16) - (int) POWER_8);
    }

    private static long valueOf(long fields) {
        long value = fields - ((fields >>> 2) & 0x3333_3333_3333_3333L);
        value -= ((value >>> 4) & 0x0F0F_0F0F_0F0F_0F0FL) * ((1 << 4) - 9);
        value -= ((value >>> 8) & 0x00FF_00FF_00FF_00FFL) * ((1 << 8) - 81);
        value -= ((value >>> 16) & 0x0000_FFFF_0000_FFFFL) * ((1 << 16) - POWER_8);
        return value - (value >>> 32) * ((1L << 32) - POWER_16);
    }

    /**
     * Makes value / 3^29 a 50-bit fraction, a little high but by less than 1 / 3^29, which is 16 of its units. Each
     * multiplication by a power of three then lifts that many trits out of it.
     */
    static long fieldsOf(long value) {
        long fraction = (Math.multiplyHigh(value << 6, RECIPROCAL) + 1) * 243;
        long fields = FIELDS[(int) (fraction >>> 50)];
        fraction = (fraction & FRACTION) * POWER_8;
        fields = (fields << 16) | FIELDS[(int) (fraction >>> 50)];
        fraction = (fraction & FRACTION) * POWER_8;
        fields = (fields << 16) | FIELDS[(int) (fraction >>> 50)];
        fraction = (fraction & FRACTION) * POWER_8;
        return (fields << 16) | FIELDS[(int) (fraction >>> 50)];
    }
}
