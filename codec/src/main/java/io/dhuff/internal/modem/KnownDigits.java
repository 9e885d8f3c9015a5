package io.dhuff.internal.modem;

import java.util.Arrays;

/**
 * The two-level sequences that both ends know. A preamble is a comb and then a training:
 *
 * <pre>
 * comb 128 | comb 128 | comb 128 | comb 128 | training 1,024 to 32,768
 * </pre>
 *
 * The comb is named for its spectrum, a row of lines. Their spacing gives the symbol rate, their place gives the centre
 * frequency, and their pattern gives the training's length.
 */
final class KnownDigits {
    static final int COMB_PERIOD = 128;
    static final int COMB_DIGITS = 4 * COMB_PERIOD;

    /** Starts every frame. The caller must not change it. */
    static final float[] MARK = sequence(1, 64);

    private static final int TRAINING_SEED = 2;

    private KnownDigits() {}

    static float[] comb(int trainingDigits) {
        return sequence(trainingDigits, COMB_PERIOD);
    }

    static float[] training(int digits) {
        return sequence(TRAINING_SEED, digits);
    }

    static float[] preamble(int trainingDigits) {
        float[] preamble = Arrays.copyOf(comb(trainingDigits), COMB_DIGITS + trainingDigits);
        for (int i = COMB_PERIOD; i < COMB_DIGITS; i++) {
            preamble[i] = preamble[i - COMB_PERIOD];
        }
        System.arraycopy(training(trainingDigits), 0, preamble, COMB_DIGITS, trainingDigits);
        return preamble;
    }

    /** The top bits of a linear congruential generator, as -1 and 1. */
    static float[] sequence(int seed, int count) {
        float[] digits = new float[count];
        int state = seed;
        for (int i = 0; i < count; i++) {
            state = state * 1_664_525 + 1_013_904_223;
            digits[i] = state < 0 ? 1 : -1;
        }
        return digits;
    }
}
