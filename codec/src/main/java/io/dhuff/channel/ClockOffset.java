package io.dhuff.channel;

import java.util.Arrays;

/**
 * Samples the waveform again with another clock, by interpolation with a windowed sinc. Up to 0.45 of the sample rate
 * the error is below -80 dB. The output is {@code TAPS / 2} samples late.
 */
final class ClockOffset implements Stage {
    static final int TAPS = 80;

    /** The kernel is tabulated at this many places between two samples, and is taken as straight between those. */
    private static final int PHASES = 256;

    private static final float[][] KERNELS = kernels();

    private final double inputsPerOutput;
    private final float[] past = new float[TAPS];
    private long inputs;
    private long outputs;

    ClockOffset(double ppm) {
        inputsPerOutput = 1 + ppm / 1e6;
    }

    private static float[][] kernels() {
        float[][] kernels = new float[PHASES + 1][TAPS];
        for (int phase = 0; phase <= PHASES; phase++) {
            for (int tap = 0; tap < TAPS; tap++) {
                double distance = tap + 1 - TAPS / 2.0 - (double) phase / PHASES;
                double sinc = distance == 0 ? 1 : Math.sin(Math.PI * distance) / (Math.PI * distance);
                kernels[phase][tap] = (float) (sinc * blackmanHarris(2 * Math.PI * distance / TAPS));
            }
        }
        return kernels;
    }

    private static double blackmanHarris(double angle) {
        return 0.35875 + 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) + 0.01168 * Math.cos(3 * angle);
    }

    @Override
    public float[] process(float[] samples) {
        float[] window = Arrays.copyOf(past, TAPS + samples.length);
        System.arraycopy(samples, 0, window, TAPS, samples.length);
        System.arraycopy(window, samples.length, past, 0, TAPS);
        float[] out = new float[(int) (samples.length / inputsPerOutput) + 2];
        int count = 0;
        for (double at; (at = outputs * inputsPerOutput) < inputs + samples.length; outputs++) {
            long whole = (long) at;
            out[count++] = interpolate(window, (int) (whole - inputs) + 1, (at - whole) * PHASES);
        }
        inputs += samples.length;
        return Arrays.copyOf(out, count);
    }

    private static float interpolate(float[] window, int start, double phase) {
        float[] before = KERNELS[(int) phase];
        float[] after = KERNELS[(int) phase + 1];
        float early = 0;
        float late = 0;
        for (int tap = 0; tap < TAPS; tap++) {
            early += before[tap] * window[start + tap];
            late += after[tap] * window[start + tap];
        }
        return (float) (early + (late - early) * (phase - (int) phase));
    }
}
