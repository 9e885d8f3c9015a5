package io.dhuff.internal.line.block;

import java.util.concurrent.atomic.AtomicReferenceArray;

/** Digits to levels and back, through the scrambler, and levels to amplitudes. */
final class Levels {
    private static final int SUMS = 2 * Radix.MAX_ARITY;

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

    /** Gives the amplitudes of the levels between two indexes, at the same distance from {@code start}. */
    static void toAmplitudes(int arity, byte[] levels, int from, int to, float[] samples, int start) {
        float[] amplitudes = amplitudes(arity);
        for (int i = from; i < to; i++) {
            samples[start + i] = amplitudes[levels[i] & 0xFF];
        }
    }

    /** Gives the levels of a block's digits. It may write up to a word more. */
    static void scramble(BlockHeader header, byte[] digits, byte[] levels) {
        int arity = header.arity();
        int count = header.digits();
        DigitWords.put(digits, count, 0);
        byte[] key = Scrambler.key(arity);
        int keyStart = Scrambler.bodyStart(header.serial());
        for (int i = 0; i < count; i += DigitWords.DIGITS) {
            long negatedKey = DigitWords.subtract(0, DigitWords.get(key, keyStart + i), arity);
            DigitWords.put(levels, i, DigitWords.subtract(DigitWords.get(digits, i), negatedKey, arity));
        }
    }

    /** Turns the levels of a block into its digits, in place. */
    static void unscramble(BlockHeader header, byte[] digits) {
        int arity = header.arity();
        int count = header.digits();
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
