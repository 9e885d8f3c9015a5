package io.dhuff.internal.coding;

/** Converts between fields and one digit a byte, eight digits a step. */
final class DigitArrays {
    private static final long EACH_INT = 0x0000_0001_0000_0001L;
    private static final long EACH_SHORT = 0x0001_0001_0001_0001L;

    private DigitArrays() {}

    static void spread(byte[] fields, int fieldBits, byte[] digits, int digitCount) {
        long four = (1L << (4 * fieldBits)) - 1;
        long two = ((1L << (2 * fieldBits)) - 1) * EACH_INT;
        long one = ((1L << fieldBits) - 1) * EACH_SHORT;
        for (int index = 0; 8 * index < digitCount; index++) {
            long word = Words.getBig(fields, index * fieldBits) >>> (-8 * fieldBits);
            word = word >>> (4 * fieldBits) << 32 | (word & four);
            word = (word >>> (2 * fieldBits) & two) << 16 | (word & two);
            word = (word >>> fieldBits & one) << 8 | (word & one);
            Words.putBig(digits, 8 * index, word);
        }
    }

    /** Reads only {@code digits[from..from + digitCount)}, so the caller's array needs no slack. */
    static void gather(byte[] digits, int from, int digitCount, byte[] fields, int fieldBits) {
        for (int index = 0; 8 * index < digitCount; index++) {
            long word = 0;
            if (8 * index + 8 <= digitCount) {
                word = Words.getBig(digits, from + 8 * index);
            } else {
                for (int i = 8 * index; i < digitCount; i++) {
                    word |= (digits[from + i] & 0xFFL) << (56 - 8 * (i & 7));
                }
            }
            word = (word >>> 8 & 0xFF * EACH_SHORT) << fieldBits | (word & 0xFF * EACH_SHORT);
            word = (word >>> 16 & 0xFFFF * EACH_INT) << (2 * fieldBits) | (word & 0xFFFF * EACH_INT);
            word = word >>> 32 << (4 * fieldBits) | (word & 0xFFFF_FFFFL);
            Words.putBig(fields, index * fieldBits, word << (-8 * fieldBits));
        }
    }
}
