package io.dhuff.cli.probe;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Reads a signal between its samples, with a windowed sinc. */
final class Interpolator {
    /** Its errors stay 90 dB down up to 95% of the band, which is as far as a sound card's filters go. */
    static final Interpolator EXACT = new Interpolator(72);

    /** Good enough to find a correlation. */
    static final Interpolator ROUGH = new Interpolator(8);

    private static final int STEPS_PER_SAMPLE = 512;
    private static final double KAISER_BETA = 9.5;

    private final int reach;
    private final double[] kernel;

    private Interpolator(int reach) {
        this.reach = reach;
        kernel = new double[reach * STEPS_PER_SAMPLE + 2];
        kernel[0] = 1;
        for (int i = 1; i < reach * STEPS_PER_SAMPLE; i++) {
            double x = (double) i / STEPS_PER_SAMPLE;
            double window = bessel(KAISER_BETA * Math.sqrt(1 - x * x / (reach * reach))) / bessel(KAISER_BETA);
            kernel[i] = window * Math.sin(Math.PI * x) / (Math.PI * x);
        }
    }

    /** The modified Bessel function of order zero, by its series. */
    private static double bessel(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-12 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }

    /** The signal at each of some places, which are about {@code step} apart. What that step would alias is removed. */
    double[] resample(double[] signal, int count, IntToDoubleFunction placeOf, double step) {
        double[] result = new double[count];
        Arrays.setAll(result, i -> at(signal, placeOf.applyAsDouble(i), Math.min(1, 1 / step)));
        return result;
    }

    /** Beyond its ends the signal is zero. {@code band} is the share of its frequencies to keep. */
    double at(double[] signal, double place, double band) {
        int first = (int) Math.max(0, Math.ceil(place - reach / band));
        int last = (int) Math.min(signal.length - 1, Math.floor(place + reach / band));
        double scale = band * STEPS_PER_SAMPLE;
        double sum = 0;
        for (int i = first; i <= last; i++) {
            double position = Math.abs(i - place) * scale;
            int index = (int) position;
            sum += signal[i] * (kernel[index] + (position - index) * (kernel[index + 1] - kernel[index]));
        }
        return band * sum;
    }
}
