package io.dhuff.cli.probe;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** The transform of a real signal whose length is a power of two. Its bins run from 0 to half that length, inclusive. */
final class Spectrum {
    private static final Map<Integer, DoubleFFT_1D> PLANS = new ConcurrentHashMap<>();

    static {
        // The library's pool of threads gains nothing at these sizes, and would keep a JVM alive.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    /** The real and imaginary part of each bin in turn. The two end bins are real, and share the first pair. */
    private final double[] packed;

    Spectrum(int length) {
        this(new double[length]);
    }

    private Spectrum(double[] packed) {
        this.packed = packed;
    }

    static Spectrum of(double[] signal) {
        return of(signal, signal.length);
    }

    /** Pads the signal with zeros. */
    static Spectrum of(double[] signal, int length) {
        double[] packed = Arrays.copyOf(signal, length);
        plan(length).realForward(packed);
        return new Spectrum(packed);
    }

    static int lengthFor(int samples) {
        return 2 * Integer.highestOneBit(Math.max(2, samples - 1));
    }

    private static DoubleFFT_1D plan(int length) {
        return length > TestSignal.BODY ? new DoubleFFT_1D(length) : PLANS.computeIfAbsent(length, DoubleFFT_1D::new);
    }

    double[] toSignal() {
        double[] signal = packed.clone();
        plan(signal.length).realInverse(signal, true);
        return signal;
    }

    int bins() {
        return packed.length / 2 + 1;
    }

    double real(int bin) {
        return packed[bin == bins() - 1 ? 1 : 2 * bin];
    }

    double imaginary(int bin) {
        return bin == 0 || bin == bins() - 1 ? 0 : packed[2 * bin + 1];
    }

    double power(int bin) {
        return real(bin) * real(bin) + imaginary(bin) * imaginary(bin);
    }

    void set(int bin, double real, double imaginary) {
        packed[bin == bins() - 1 ? 1 : 2 * bin] = real;
        if (bin > 0 && bin < bins() - 1) {
            packed[2 * bin + 1] = imaginary;
        }
    }

    /** Convolves. */
    Spectrum times(Spectrum other) {
        return multiply(other, 1);
    }

    /** Correlates. */
    Spectrum timesConjugate(Spectrum other) {
        return multiply(other, -1);
    }

    private Spectrum multiply(Spectrum other, int sign) {
        Spectrum product = new Spectrum(packed.length);
        for (int bin = 0; bin < bins(); bin++) {
            double real = other.real(bin);
            double imaginary = sign * other.imaginary(bin);
            product.set(
                    bin, real(bin) * real - imaginary(bin) * imaginary, real(bin) * imaginary + imaginary(bin) * real);
        }
        return product;
    }

    /** Multiplies each bin, in place. */
    Spectrum scale(IntToDoubleFunction factorOfBin) {
        for (int bin = 0; bin < bins(); bin++) {
            double factor = factorOfBin.applyAsDouble(bin);
            set(bin, factor * real(bin), factor * imaginary(bin));
        }
        return this;
    }

    /** The spectrum of the signal with every frequency a quarter of a cycle ahead. */
    Spectrum quadrature() {
        Spectrum turned = new Spectrum(packed.length);
        for (int bin = 1; bin < bins() - 1; bin++) {
            turned.set(bin, -imaginary(bin), real(bin));
        }
        return turned;
    }

    /** The spectrum of the signal's change from sample to sample. */
    Spectrum slope() {
        return quadrature().scale(bin -> 2 * Math.PI * bin / packed.length);
    }

    /** Welch's estimate of the power at each frequency, so scaled that white noise reads its variance in every bin. */
    static double[] density(double[] signal, int segment) {
        double mean = Arrays.stream(signal).average().orElse(0);
        double[] window = new double[segment];
        Arrays.setAll(window, i -> hann((i + 0.5) / segment));
        double windowEnergy = Arrays.stream(window).map(value -> value * value).sum();
        double[] density = new double[segment / 2 + 1];
        int hop = segment / 4;
        int segments = (signal.length - segment) / hop + 1;
        double[] part = new double[segment];
        for (int start = 0; start + segment <= signal.length; start += hop) {
            for (int i = 0; i < segment; i++) {
                part[i] = (signal[start + i] - mean) * window[i];
            }
            Spectrum spectrum = of(part);
            for (int bin = 0; bin < density.length; bin++) {
                density[bin] += spectrum.power(bin) / windowEnergy / segments;
            }
        }
        return density;
    }

    /** The straight line through the two values nearest to a place. */
    static double between(double[] values, double place) {
        int below = Math.max(0, Math.min(values.length - 2, (int) place));
        return values[below] + (place - below) * (values[below + 1] - values[below]);
    }

    /** Rises from 0 to 1 and falls again, as the place goes from 0 to 1. */
    static double hann(double place) {
        return 0.5 - 0.5 * Math.cos(2 * Math.PI * place);
    }
}
