package io.dhuff.internal.coding;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Word-wide, bounds-checked access to byte arrays.
 *
 * <p>Java shifts a long by the low 6 bits of the count. The hot loops of this package lean on that in two ways, each of
 * which saves an instruction. A shift by {@code -n} is one by 64 - n, so {@code word >>> -n} is the top n bits, for n
 * from 1 to 64. And a table entry whose low bits hold a length serves as a count as it is, with no mask.
 */
public final class Words {
    private static final VarHandle LONG_BIG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONG_LITTLE =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {}

    /** The bits from {@code bitIndex} on, at the top of the word. At least 57 are valid. */
    public static long bitsAt(byte[] array, int bitIndex) {
        return (long) LONG_BIG.get(array, bitIndex >>> 3) << (bitIndex & 7);
    }

    /** The top 0 to 63 bits of a word. It takes two shifts, since a shift by 64 would be one by 0. */
    public static long top(long word, int bitCount) {
        return word >>> 1 >>> (63 - bitCount);
    }

    /**
     * Appends the low {@code bitCount} bits of {@code pending} at {@code bitIndex}, and zeroes the rest of the word. The
     * bits of {@code pending} above those must be what was appended last, since the first byte is written whole.
     */
    public static void putBits(byte[] array, int bitIndex, long pending, int bitCount) {
        LONG_BIG.set(array, bitIndex >>> 3, pending << -((bitIndex & 7) + bitCount));
    }

    /** What {@link #putBits} needs as {@code pending} to go on from {@code bitIndex}. */
    public static long pendingAt(byte[] array, int bitIndex) {
        return (array[bitIndex >>> 3] & 0xFFL) >>> (8 - (bitIndex & 7));
    }

    /** Zeroes the bits from {@code bitIndex} to the end of its byte, and the 32 bytes after that. */
    public static void clearFrom(byte[] array, int bitIndex) {
        int index = bitIndex >>> 3;
        array[index] &= (byte) (0xFF00 >>> (bitIndex & 7));
        putBig(array, index + 1, 0);
        putBig(array, index + 9, 0);
        putBig(array, index + 17, 0);
        putBig(array, index + 25, 0);
    }

    static long getBig(byte[] array, int index) {
        return (long) LONG_BIG.get(array, index);
    }

    static void putBig(byte[] array, int index, long word) {
        LONG_BIG.set(array, index, word);
    }

    public static long getLittle(byte[] array, int index) {
        return (long) LONG_LITTLE.get(array, index);
    }

    public static void putLittle(byte[] array, int index, long word) {
        LONG_LITTLE.set(array, index, word);
    }
}
