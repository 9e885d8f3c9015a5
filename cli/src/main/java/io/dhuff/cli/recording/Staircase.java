package io.dhuff.cli.recording;

import io.dhuff.internal.line.Line;
import io.dhuff.internal.modem.Fft;
import java.util.Arrays;

/**
 * Reduces plain levels that were captured with several samples to a symbol, as by an oscilloscope, to one sample each.
 *
 * <p>Steps come only at the edges of symbols, so their squares hold a tone at the symbol rate, and its phase tells where
 * the edges are. Each window is measured by itself, which follows a drifting clock with no loop to lose its lock.
 */
final class Staircase {
    private static final int WINDOW = 1 << 15;
    private static final int MAX_SAMPLES_PER_SYMBOL = 256;

    /** Sharp steps have overtones as strong as their tone, so the lowest line with this share of the most power is it. */
    private static final double FUNDAMENTAL_SHARE = 0.6;

    /** Twice the window, so that a tone between two bins loses under a fifth of its power. */
    private static final int FFT_SIZE = 2 * WINDOW;

    private static final Fft FFT = new Fft(FFT_SIZE);

    private final Line.Output output;
    private final float[] window = new float[WINDOW];
    private int count;

    /** The middle of the last symbol that was passed on, as a place in the window. */
    private double lastMiddle = -MAX_SAMPLES_PER_SYMBOL;

    Staircase(Line.Output output) {
        this.output = output;
    }

    void read(float[] samples, int length) {
        for (int i = 0; i < length; i++) {
            // Windows overlap by half, so the last one is never too short to measure.
            if (count == WINDOW) {
                passOnSymbols();
                count = WINDOW / 2;
                System.arraycopy(window, count, window, 0, count);
                lastMiddle -= count;
            }
            window[count++] = Float.isFinite(samples[i]) ? samples[i] : 0;
        }
    }

    void finish() {
        passOnSymbols();
    }

    private void passOnSymbols() {
        double[] steps = new double[count];
        Arrays.setAll(steps, i -> i == 0 ? 0 : Math.pow(window[i] - window[i - 1], 2));
        double cyclesPerSample = tone(steps);
        double period = 1 / cyclesPerSample;
        // The step at index i lies between samples i - 1 and i.
        double firstMiddle = (phase(steps, cyclesPerSample) + 0.5) * period - 0.5;
        int skipped = (int) Math.ceil((Math.max(0, lastMiddle + period / 2) - firstMiddle) / period);
        float[] symbols = new float[count / 2 + 1];
        int found = 0;
        for (double middle = firstMiddle + skipped * period; middle < count - period / 4; middle += period) {
            symbols[found++] = mean(middle, period);
            lastMiddle = middle;
        }
        output.write(symbols, found);
    }

    /** In cycles a sample. */
    private static double tone(double[] steps) {
        double mean = Arrays.stream(steps).average().orElse(0);
        double[] real = new double[FFT_SIZE];
        double[] imaginary = new double[FFT_SIZE];
        Arrays.setAll(real, i -> i < steps.length ? steps[i] - mean : 0);
        FFT.forward(real, imaginary);
        double[] power = new double[FFT_SIZE / 2 + 2];
        Arrays.setAll(power, bin -> real[bin] * real[bin] + imaginary[bin] * imaginary[bin]);
        int bin = FFT_SIZE / MAX_SAMPLES_PER_SYMBOL;
        double enough = FUNDAMENTAL_SHARE
                * Arrays.stream(power, bin, power.length).max().orElseThrow();
        while (bin < FFT_SIZE / 2 && (power[bin] < enough || power[bin + 1] > power[bin])) {
            bin++;
        }
        // The top of the parabola through three bins.
        double below = Math.sqrt(power[bin - 1]);
        double above = Math.sqrt(power[bin + 1]);
        double offset = (above - below) / (2 * (2 * Math.sqrt(power[bin]) - below - above));
        return Math.min(0.5, (bin + (Math.abs(offset) < 1 ? offset : 0)) / FFT_SIZE);
    }

    /** Where in its cycle the tone peaks, from -0.5 to 0.5. */
    private static double phase(double[] steps, double cyclesPerSample) {
        double cosine = Math.cos(2 * Math.PI * cyclesPerSample);
        double sine = Math.sin(2 * Math.PI * cyclesPerSample);
        double real = 0;
        double imaginary = 0;
        // Horner's rule, in the complex number that turns by one sample.
        for (int i = steps.length - 1; i >= 0; i--) {
            double next = real * cosine - imaginary * sine + steps[i];
            imaginary = real * sine + imaginary * cosine;
            real = next;
        }
        return Math.atan2(imaginary, real) / (2 * Math.PI);
    }

    /** Of the middle half of a symbol, where the level has settled. */
    private float mean(double middle, double period) {
        int first = Math.max(0, (int) Math.ceil(middle - period / 4));
        int last = Math.min(count - 1, (int) (middle + period / 4));
        float sum = 0;
        for (int i = first; i <= last; i++) {
            sum += window[i];
        }
        return sum / (last - first + 1);
    }
}
