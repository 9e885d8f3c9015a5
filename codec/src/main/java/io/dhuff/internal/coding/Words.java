package io.dhuff.internal.coding;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Word-wide, bounds-checked access to byte arrays. */
final class Words {
    private static final VarHandle LONG_BIG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONG_LITTLE =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {}

    /** The bits from {@code bitIndex} on, at the top of the word. At least 57 are valid. */
    static long bitsAt(byte[] array, int bitIndex) {
        return (long) LONG_BIG.get(array, bitIndex >>> 3) << (bitIndex & 7);
    }

    /**
     * Appends the low {@code bitCount} bits of {@code pending} at {@code bitIndex}, and zeroes the rest of the word. The
     * bits of {@code pending} above those must be what was appended last, since the first byte is written whole.
     */
    static void putBits(byte[] array, int bitIndex, long pending, int bitCount) {
        LONG_BIG.set(array, bitIndex >>> 3, pending << -((bitIndex & 7) + bitCount));
    }

    /** What {@link #putBits} needs as {@code pending} to go on from {@code bitIndex}. */
    static long pendingAt(byte[] array, int bitIndex) {
        return (array[bitIndex >>> 3] & 0xFFL) >>> (8 - (bitIndex & 7));
    }

    static long getBig(byte[] array, int index) {
        return (long) LONG_BIG.get(array, index);
    }

    static void putBig(byte[] array, int index, long word) {
        LONG_BIG.set(array, index, word);
    }

    static long getLittle(byte[] array, int index) {
        return (long) LONG_LITTLE.get(array, index);
    }

    static void putLittle(byte[] array, int index, long word) {
        LONG_LITTLE.set(array, index, word);
    }
}
