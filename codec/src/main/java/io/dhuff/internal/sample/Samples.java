package io.dhuff.internal.sample;

import io.dhuff.SampleFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Converts between amplitudes, whose outer levels are -1 and 1, and their bytes. */
public final class Samples {
    private static final float I16_UNIT = 24_576;
    private static final float I8_UNIT = 96;

    private Samples() {}

    /** Takes {@code count} samples from a buffer, whatever its byte order is set to. */
    public static void read(SampleFormat format, ByteBuffer in, float[] out, int start, int count) {
        ByteBuffer view = take(in, count * format.bytesPerSample());
        switch (format) {
            case F32 -> view.asFloatBuffer().get(out, start, count);
            case I16 -> {
                for (int i = 0; i < count; i++) {
                    out[start + i] = view.getShort(2 * i) / I16_UNIT;
                }
            }
            case I8 -> {
                for (int i = 0; i < count; i++) {
                    out[start + i] = view.get(i) / I8_UNIT;
                }
            }
        }
    }

    /** Adds {@code count} samples to a buffer. The integer formats round, and clip at full scale. */
    public static void write(SampleFormat format, float[] in, int start, int count, ByteBuffer out) {
        ByteBuffer view = take(out, count * format.bytesPerSample());
        switch (format) {
            case F32 -> view.asFloatBuffer().put(in, start, count);
            case I16 -> {
                for (int i = 0; i < count; i++) {
                    view.putShort(2 * i, (short) quantise(in[start + i] * I16_UNIT, Short.MAX_VALUE));
                }
            }
            case I8 -> {
                for (int i = 0; i < count; i++) {
                    view.put(i, (byte) quantise(in[start + i] * I8_UNIT, Byte.MAX_VALUE));
                }
            }
        }
    }

    private static int quantise(float value, int max) {
        return Math.max(-max - 1, Math.min(max, Math.round(value)));
    }

    private static ByteBuffer take(ByteBuffer buffer, int bytes) {
        ByteBuffer view = buffer.slice(buffer.position(), bytes).order(ByteOrder.LITTLE_ENDIAN);
        buffer.position(buffer.position() + bytes);
        return view;
    }
}
