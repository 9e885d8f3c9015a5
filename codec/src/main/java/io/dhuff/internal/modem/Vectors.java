package io.dhuff.internal.modem;

/** The arithmetic that the filters share. */
final class Vectors {
    private Vectors() {}

    /** The sum of {@code taps[i] * values[from + i]}. */
    static float dot(float[] taps, float[] values, int from) {
        // The JIT must keep the order of a float sum, so four sums run four times as fast as one.
        float a = 0;
        float b = 0;
        float c = 0;
        float d = 0;
        int i = 0;
        for (; i < taps.length - 3; i += 4) {
            a += taps[i] * values[from + i];
            b += taps[i + 1] * values[from + i + 1];
            c += taps[i + 2] * values[from + i + 2];
            d += taps[i + 3] * values[from + i + 3];
        }
        for (; i < taps.length; i++) {
            a += taps[i] * values[from + i];
        }
        return (a + b) + (c + d);
    }

    static double sumOfSquares(float[] values, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i] * values[i];
        }
        return sum;
    }

    /**
     * Takes pairs as complex numbers, and multiplies each by i. If {@code dot(taps, ...)} is the real part of a complex
     * correlation, the turned taps give its imaginary part.
     */
    static float[] quarterTurn(float[] pairs) {
        float[] turned = new float[pairs.length];
        for (int i = 0; i < pairs.length; i += 2) {
            turned[i] = -pairs[i + 1];
            turned[i + 1] = pairs[i];
        }
        return turned;
    }

    /** The taps that give each axis of a correlation. */
    static float[][] byAxis(float[] taps, int axes) {
        return axes == 1 ? new float[][] {taps} : new float[][] {taps, quarterTurn(taps)};
    }

    /** The nearest value that is no further from zero than a limit. NaN gives 0. */
    static double clamp(double value, double limit) {
        if (Math.abs(value) <= limit) {
            return value;
        }
        return Double.isNaN(value) ? 0 : Math.copySign(limit, value);
    }
}
