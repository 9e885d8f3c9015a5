package io.dhuff.internal.line.ldpc;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Turns a byte for each lane into planes: longs that hold one bit of every lane. */
final class Planes {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH_BYTE = 0x0101010101010101L;

    /** A product with this moves the low bit of byte i to bit 56 + i, and nothing else into the top byte. */
    private static final long GATHER = 0x0102040810204080L;

    private Planes() {}

    /** One bit of each of the bytes from {@code start} on, as a column of the shape. */
    static long of(byte[] bytes, int start, int bit, CodeShape shape) {
        long plane = 0;
        if (shape.lanes() == Long.SIZE) {
            // With a constant count, the JIT unrolls the loop.
            for (int lane = 0; lane < Long.SIZE; lane += Long.BYTES) {
                plane |= eight(bytes, start + lane, bit) << lane;
            }
            return plane;
        }
        for (int lane = 0; lane < shape.lanes(); lane += Long.BYTES) {
            plane |= eight(bytes, start + lane, bit) << lane;
        }
        return shape.repeat(plane);
    }

    private static long eight(byte[] bytes, int start, int bit) {
        return (((long) WORDS.get(bytes, start) >>> bit & EACH_BYTE) * GATHER) >>> 56;
    }
}
