package io.dhuff.internal.coding;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Word-wide, bounds-checked access to byte arrays. */
final class Words {
    private static final VarHandle LONG_BIG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONG_LITTLE =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT_LITTLE =
            MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {}

    /** The bits from {@code bitIndex} on, at the top of the word. At least 57 are valid. */
    static long bitsAt(byte[] array, int bitIndex) {
        return (long) LONG_BIG.get(array, bitIndex >>> 3) << (bitIndex & 7);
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

    static void putIntLittle(byte[] array, int index, int word) {
        INT_LITTLE.set(array, index, word);
    }
}
