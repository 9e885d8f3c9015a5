package io.dhuff.internal.line.block;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Arithmetic on eight digits at once, one in each byte of a word, the first in the highest. */
final class DigitWords {
    static final int DIGITS = Long.BYTES;

    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long TOP_BITS = 0x8080808080808080L;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private DigitWords() {}

    static long get(byte[] array, int index) {
        return (long) WORDS.get(array, index);
    }

    static void put(byte[] array, int index, long word) {
        WORDS.set(array, index, word);
    }

    /** The number that the digits spell, by Horner's rule: they join in pairs, then in fours, then all together. */
    static long value(long word, long arity) {
        long square = arity * arity;
        // At each step, one mask keeps the first of every two neighbours, shifted down, and the other keeps the second.
        long pairs = (word >>> 8 & 0x00FF00FF00FF00FFL) * arity + (word & 0x00FF00FF00FF00FFL);
        long fours = (pairs >>> 16 & 0x0000FFFF0000FFFFL) * square + (pairs & 0x0000FFFF0000FFFFL);
        return (fours >>> 32) * (square * square) + (fours & 0xFFFFFFFFL);
    }

    /** Subtracts digit from digit, modulo the arity. */
    static long subtract(long a, long b, int arity) {
        // With a's top bits set and b's cleared, no byte borrows from the next. The last term puts the top bits right.
        long difference = ((a | TOP_BITS) - (b & ~TOP_BITS)) ^ ((a ^ ~b) & TOP_BITS);
        // A byte's top bit here is the borrow out of it, as in a full subtractor. The shift makes that a 1 or a 0.
        long borrows = ((~a & b) | (~(a ^ b) & difference)) >>> 7 & EACH_BYTE;
        // A byte that borrowed stands 256 too high, where it should stand the arity too high.
        return difference - borrows * (256 - arity);
    }
}
