package io.dhuff.internal.modem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a comb in one window of samples, with no knowledge of the waveform. The autocorrelation gives its period,
 * and then the spectrum's lines are compared with each {@link CombPattern} at each centre.
 */
final class CombFinder {
    /** A window finds periods from an eighth of its length to a half, so each size is this many times the last. */
    static final int SIZE_RATIO = 4;

    /** Lets the periods that one size of window finds overlap those of the next smaller. */
    private static final double SHORTEST_PERIOD_SHARE = 0.11;

    /** A period has 64 independent complex values, whether it is 128 real symbols or 64 complex ones. */
    private static final int VALUES_PER_PERIOD = KnownDigits.COMB_PERIOD / 2;

    /** The squared correlation, in units of what chance gives. A clean comb has at least 64. */
    private static final double MIN_SIGNIFICANCE = 14;

    /** An echo, or twice the period, may correlate better than the period. */
    private static final int PERIODS_TRIED = 3;

    /**
     * A strong echo can leave little more agreement with a pattern than this. Chance reaches it once in some thousands
     * of tries, which costs a vain search for the training. Any lower, and chance would often hide the true comb.
     */
    private static final double MIN_AGREEMENT = 0.4;

    /** No bin keeps more of the power than this, so that hum or a whistle cannot hide the comb. */
    private static final double MAX_BIN_SHARE = 0.01;

    private static final int CAPPING_ROUNDS = 6;

    private final int window;
    private final double offset;

    // The spectrum of the window, padded with as many zeros so that the correlation does not wrap around.
    private final double[] real;
    private final double[] imaginary;
    private final double[] power;

    private CombFinder(SampleTape tape, long start, int window, Fft fft) {
        this.window = window;
        double sum = 0;
        for (int i = 0; i < window; i++) {
            sum += tape.at(start + i);
        }
        offset = sum / window;
        real = new double[2 * window];
        imaginary = new double[2 * window];
        for (int i = 0; i < window; i++) {
            // With the window's middle at index 0, a line's phase hardly depends on which nearby bin is read.
            real[Math.floorMod(i - window / 2, 2 * window)] = tape.at(start + i) - offset;
        }
        fft.forward(real, imaginary);
        power = new double[window];
        for (int bin = 0; bin < window; bin++) {
            power[bin] = real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
        }
        capPower();
    }

    /** The comb in a window, if there seems to be one. The transform has twice the window's size. */
    static @Nullable Comb find(SampleTape tape, long start, int window, Fft fft) {
        CombFinder finder = new CombFinder(tape, start, window, fft);
        for (Period period : finder.periods(fft)) {
            Comb comb = finder.recognise(period.samples);
            if (comb != null) {
                return comb;
            }
        }
        return null;
    }

    private record Period(double samples, double significance) {}

    private void capPower() {
        double cap = Double.POSITIVE_INFINITY;
        for (int round = 0; round <= CAPPING_ROUNDS; round++) {
            double total = 0;
            double largest = 0;
            for (int bin = 0; bin < window; bin++) {
                power[bin] = power[bin] < cap ? power[bin] : cap;
                total += power[bin];
                largest = power[bin] > largest ? power[bin] : largest;
            }
            cap = MAX_BIN_SHARE * total;
            if (largest <= 2 * cap) {
                return;
            }
        }
    }

    /** The peaks of the autocorrelation's envelope, which positive frequencies alone give. */
    private List<Period> periods(Fft fft) {
        double[] envelope = new double[2 * window];
        double[] quadrature = new double[2 * window];
        System.arraycopy(power, 0, envelope, 0, window);
        fft.inverse(envelope, quadrature);
        double energy = envelope[0];
        for (int lag = 1; lag <= window / 2 + 1; lag++) {
            envelope[lag] = Math.sqrt(envelope[lag] * envelope[lag] + quadrature[lag] * quadrature[lag])
                    / (energy * (window - lag) / window);
        }
        List<Period> peaks = new ArrayList<>();
        for (int lag = (int) (SHORTEST_PERIOD_SHARE * window); lag <= window / 2; lag++) {
            double height = envelope[lag];
            double significance = height * height * VALUES_PER_PERIOD * (window - lag) / lag;
            if (significance > MIN_SIGNIFICANCE && height > envelope[lag - 1] && height >= envelope[lag + 1]) {
                double rise = envelope[lag + 1] - envelope[lag - 1];
                double curvature = 2 * height - envelope[lag + 1] - envelope[lag - 1];
                peaks.add(new Period(lag + rise / (2 * curvature), significance));
            }
        }
        peaks.sort(Comparator.comparingDouble(Period::significance).reversed());
        return peaks.subList(0, Math.min(PERIODS_TRIED, peaks.size()));
    }

    private @Nullable Comb recognise(double period) {
        double shift = lineShift(period);
        int lines = (int) (period / 2) - 1;
        double[] turnsReal = new double[lines];
        double[] turnsImaginary = new double[lines];
        double[] powerBelow = new double[lines + 1];
        for (int line = 0; line < lines; line++) {
            int from = bin((line + shift) / period);
            int to = bin((line + 1 + shift) / period);
            double re = real[to] * real[from] + imaginary[to] * imaginary[from];
            double im = imaginary[to] * real[from] - real[to] * imaginary[from];
            double size = Math.sqrt(re * re + im * im) + Double.MIN_NORMAL;
            turnsReal[line] = re / size;
            turnsImaginary[line] = im / size;
            powerBelow[line + 1] = powerBelow[line] + Math.sqrt(power[from]);
        }
        List<Integer> centres = strongCentres(powerBelow);
        Comb best = null;
        double bestAgreement = MIN_AGREEMENT;
        for (CombPattern pattern : CombPattern.ALL) {
            for (int centre : pattern.axes == 1 ? List.of(0) : centres) {
                double agreement = pattern.agreement(turnsReal, turnsImaginary, centre);
                if (agreement > bestAgreement) {
                    bestAgreement = agreement;
                    best = new Comb(
                            period, centre == 0 ? 0 : (centre + shift) / period, pattern.trainingDigits, offset);
                }
            }
        }
        return best;
    }

    /** The lines around which the spectrum is at least a quarter as strong as anywhere. */
    private static List<Integer> strongCentres(double[] strengthBelow) {
        int half = CombPattern.TURNS / 2;
        double strongest = 0;
        for (int line = half; line + half < strengthBelow.length; line++) {
            strongest = Math.max(strongest, strengthBelow[line + half] - strengthBelow[line - half]);
        }
        List<Integer> centres = new ArrayList<>();
        for (int line = half; line + half < strengthBelow.length; line++) {
            if (strengthBelow[line + half] - strengthBelow[line - half] > strongest / 4) {
                centres.add(line);
            }
        }
        return centres;
    }

    /** How far the lines lie from multiples of their spacing, as a share of it: the autocorrelation's phase. */
    private double lineShift(double period) {
        double stepCos = Math.cos(Math.PI * period / window);
        double stepSin = Math.sin(Math.PI * period / window);
        double re = 0;
        double im = 0;
        // Horner's rule for the sum of power[bin] times the step to the power of bin.
        for (int bin = window - 1; bin >= 0; bin--) {
            double turned = re * stepCos - im * stepSin + power[bin];
            im = re * stepSin + im * stepCos;
            re = turned;
        }
        return Math.atan2(im, re) / (2 * Math.PI);
    }

    private int bin(double cyclesPerSample) {
        return (int) Math.max(0, Math.min(window - 1, Math.round(cyclesPerSample * 2 * window)));
    }
}
