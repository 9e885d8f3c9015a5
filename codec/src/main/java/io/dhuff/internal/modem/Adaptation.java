package io.dhuff.internal.modem;

import java.util.Arrays;

/**
 * Keeps an equaliser at its least-squares solution as decisions come in. It takes Newton steps with the covariance of
 * the training, so it converges like recursive least squares at the cost of LMS.
 */
final class Adaptation {
    /** A step costs as much as filtering 200 digits, and is still small beside the memory. */
    private static final int STEP_DIGITS = 1024;

    /** With 100 taps, forgetting at this pace adds 0.3% to the noise. */
    private static final int MEMORY_DIGITS = 16_384;

    /**
     * A step is at most this many times the size that the training's noise would give it. The covariance is that of the
     * training, so in much more noise a full step would overshoot.
     */
    private static final double MAX_STEP_RATIO = 3;

    private final double[] gradient;
    private final double trainedNoise;
    private int digits;
    private int rememberedDigits;

    Adaptation(Training training) {
        gradient = new double[training.equaliser().layout.taps()];
        trainedNoise = training.noise();
        rememberedDigits = training.equaliser().covariance.rows();
    }

    /** Takes the sum of some digits' errors times their rows, and returns the equaliser to go on with. */
    Equaliser adapt(Equaliser equaliser, float[] moreGradient, int moreDigits) {
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] += moreGradient[i];
        }
        digits += moreDigits;
        if (digits < STEP_DIGITS) {
            return equaliser;
        }
        rememberedDigits = Math.min(MEMORY_DIGITS, rememberedDigits + digits);
        equaliser.distrustDecisions(gradient, Equaliser.DECISION_NOISE_SHARE * trainedNoise * digits);
        double[] step = equaliser.covariance.solve(gradient);
        double size = 0;
        for (int i = 0; i < step.length; i++) {
            size += step[i] * gradient[i];
        }
        double ratio = Math.sqrt(size / (step.length * trainedNoise * digits));
        forget();
        return Double.isFinite(ratio)
                ? equaliser.plus(step, Math.min(1, MAX_STEP_RATIO / ratio) / rememberedDigits)
                : equaliser;
    }

    /** Drops what has been gathered since the last step. */
    void forget() {
        Arrays.fill(gradient, 0);
        digits = 0;
    }
}
