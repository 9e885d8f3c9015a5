package io.dhuff.internal.line.block;

import java.util.concurrent.atomic.AtomicReferenceArray;

/** Digits to amplitudes and back, through the scrambler. */
final class Levels {
    private static final int SUMS = 2 * Radix.MAX_ARITY;

    /** Adding 1.5 * 2^23 to a small float rounds it to an integer, which then stands in the low bits. */
    private static final float ROUNDER = 12_582_912f;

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

    /** Takes the nearest level for each sample of a block's body. NaN counts as the lowest. */
    static void slice(BlockHeader header, Fit line, float[] samples, int start, float[] scratch, byte[] digits) {
        int arity = header.arity();
        int count = header.bodySamples();
        float top = arity - 1;
        float scale = (float) (top / (2 * line.gain()));
        float bias = (float) (top / 2.0 - line.offset() * scale);
        // Three simple passes beat one: the JIT turns the first into vector code, if it works in place from index 0.
        for (int done = 0; done < count; done += scratch.length) {
            int size = Math.min(scratch.length, count - done);
            System.arraycopy(samples, start + done, scratch, 0, size);
            for (int i = 0; i < size; i++) {
                scratch[i] = Math.max(0, Math.min(top, scratch[i] * scale + bias)) + ROUNDER;
            }
            for (int i = 0; i < size; i++) {
                digits[done + i] = (byte) Float.floatToIntBits(scratch[i]);
            }
        }
        // The last word must hold valid digits too.
        DigitWords.put(digits, count, 0);
        byte[] key = Scrambler.key(arity);
        int keyStart = Scrambler.bodyStart(header.serial());
        for (int i = 0; i < count; i += DigitWords.DIGITS) {
            DigitWords.put(
                    digits,
                    i,
                    DigitWords.subtract(DigitWords.get(digits, i), DigitWords.get(key, keyStart + i), arity));
        }
    }
}
