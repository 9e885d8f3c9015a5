package io.dhuff.internal.coding;

/** A decoder's place, in one register: the output index in bits 63..32, and the input bit in bits 31..0. */
final class Cursor {
    private Cursor() {}

    static long of(int bit, int outIndex) {
        return (long) outIndex << 32 | bit;
    }

    static int bit(long cursor) {
        return (int) cursor;
    }

    static int outIndex(long cursor) {
        return (int) (cursor >>> 32);
    }
}
