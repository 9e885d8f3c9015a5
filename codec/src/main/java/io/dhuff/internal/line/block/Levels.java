package io.dhuff.internal.line.block;

import java.util.concurrent.atomic.AtomicReferenceArray;

/** Digits to amplitudes and back, through the scrambler. */
final class Levels {
    private static final int SUMS = 2 * Radix.MAX_ARITY;

    /** Adding 1.5 * 2^23 to a small float rounds it to an integer, which then stands in the low bits. */
    private static final float ROUNDER = 12_582_912f;

    private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);
    private static final AtomicReferenceArray<float[]> AMPLITUDES = new AtomicReferenceArray<>(Radix.MAX_ARITY + 1);

    private Levels() {}

    /** By the sum of a digit and a key digit, which saves reducing it. */
    private static float[] amplitudes(int arity) {
        float[] amplitudes = AMPLITUDES.get(arity);
        if (amplitudes == null) {
            amplitudes = new float[SUMS];
            for (int sum = 0; sum < SUMS; sum++) {
                amplitudes[sum] = (float) (-1 + 2.0 * (sum % arity) / (arity - 1));
            }
            AMPLITUDES.set(arity, amplitudes);
        }
        return amplitudes;
    }

    /** Gives the amplitudes of a block's first {@code count} body digits. */
    static void modulate(BlockHeader header, byte[] digits, int count, float[] samples, int start) {
        float[] amplitudes = amplitudes(header.arity());
        byte[] key = Scrambler.key(header.arity());
        int keyStart = Scrambler.bodyStart(header.serial());
        for (int i = 0; i < count; i++) {
            samples[start + i] = amplitudes[(digits[i] & 0xFF) + (key[keyStart + i] & 0xFF)];
        }
    }

    /** Takes the nearest level for each sample of a block's body. NaN and the infinities give some valid digit. */
    static void slice(BlockHeader header, Fit line, float[] samples, int start, byte[] digits) {
        int arity = header.arity();
        int count = header.bodySamples();
        byte[] key = Scrambler.key(arity);
        int keyStart = Scrambler.bodyStart(header.serial());
        int top = arity - 1;
        float scale = (float) (top / (2 * line.gain()));
        float bias = (float) (top / 2.0 - line.offset() * scale);
        for (int i = 0; i < count; i++) {
            int level = Float.floatToRawIntBits(samples[start + i] * scale + bias + ROUNDER) - ROUNDER_BITS;
            int digit = Math.min(top, level & ~(level >> 31)) - (key[keyStart + i] & 0xFF);
            digits[i] = (byte) (digit + (digit >> 31 & arity));
        }
    }
}
