package io.dhuff.cli.samples;

import io.dhuff.SampleFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How a binary file holds one sample. Full scale is -1 to 1 in each. */
enum Encoding {
    I8(1),
    U8(1),
    I16(2),
    U16(2),
    I24(3),
    I32(4),
    U32(4),
    F32(4),
    F64(8),
    MU_LAW(1),
    A_LAW(1);

    /** G.711 adds this to a magnitude, so that every segment starts at a power of two. */
    private static final int MU_LAW_BIAS = 132;

    final int bytes;

    Encoding(int bytes) {
        this.bytes = bytes;
    }

    static Encoding of(SampleFormat format) {
        return switch (format) {
            case F32 -> F32;
            case I16 -> I16;
            case I8 -> I8;
        };
    }

    /** The sample at an index, in the buffer's byte order. Flipping the top bit makes an unsigned number signed. */
    float read(ByteBuffer in, int at) {
        return switch (this) {
            case I8 -> in.get(at) / 0x1p7f;
            case U8 -> (byte) (in.get(at) ^ 0x80) / 0x1p7f;
            case I16 -> in.getShort(at) / 0x1p15f;
            case U16 -> (short) (in.getShort(at) ^ 0x8000) / 0x1p15f;
            case I24 -> threeBytes(in, at) / 0x1p23f;
            case I32 -> in.getInt(at) / 0x1p31f;
            case U32 -> (in.getInt(at) ^ 0x8000_0000) / 0x1p31f;
            case F32 -> in.getFloat(at);
            case F64 -> (float) in.getDouble(at);
            case MU_LAW -> muLaw(in.get(at)) / 0x1p15f;
            case A_LAW -> aLaw(in.get(at)) / 0x1p15f;
        };
    }

    /** The magnitude at which the encoding runs out; infinite for floats. */
    float ceiling() {
        return switch (this) {
            case F32, F64 -> Float.POSITIVE_INFINITY;
            case MU_LAW -> muLaw(0x80) / 0x1p15f;
            case A_LAW -> aLaw(0xAA) / 0x1p15f;
            default -> 1 - Math.max(step(), 0x1p-15f);
        };
    }

    /** The distance between the values nearest to zero. */
    float step() {
        return switch (this) {
            case F32, F64 -> 0;
            case MU_LAW, A_LAW -> 0x1p-11f;
            default -> Math.scalb(2f, -Byte.SIZE * bytes);
        };
    }

    /** The signed high byte, above the unsigned low two. */
    private static int threeBytes(ByteBuffer in, int at) {
        boolean big = in.order() == ByteOrder.BIG_ENDIAN;
        return in.get(big ? at : at + 2) * 0x1_0000 + Short.toUnsignedInt(in.getShort(big ? at + 1 : at));
    }

    // A G.711 byte is a tiny float: bit 7 the sign, bits 6..4 the exponent, bits 3..0 the mantissa.
    // Mu-law inverts all its bits, and A-law every other one.

    private static int muLaw(int code) {
        int bits = ~code;
        int magnitude = ((8 * (bits & 15) + MU_LAW_BIAS) << (bits >> 4 & 7)) - MU_LAW_BIAS;
        return (bits & 0x80) == 0 ? magnitude : -magnitude;
    }

    private static int aLaw(int code) {
        int bits = code ^ 0x55;
        int exponent = bits >> 4 & 7;
        int mantissa = 16 * (bits & 15) + 8;
        int magnitude = exponent == 0 ? mantissa : (256 + mantissa) << (exponent - 1);
        return (bits & 0x80) == 0 ? -magnitude : magnitude;
    }
}
