package io.dhuff.cli.probe;

import static io.dhuff.cli.probe.TestSignal.BODY;
import static io.dhuff.cli.probe.TestSignal.PREFIX;

import java.util.Arrays;
import java.util.Optional;

/**
 * Where the test signal's body lies in a capture, found with no knowledge of either sample rate.
 *
 * @param start the place of the body's first sample, by the channel's strongest path
 * @param step captured samples for each one sent
 * @param clarity how far the match stands above chance, in standard deviations
 */
record Arrival(double start, double step, double clarity) {
    /** As from a sender at 192 kHz to a capture at 8 kHz. */
    private static final double MIN_STEP = 1 / 25.0;

    /** A long echo, or a second playing, also makes a capture resemble itself. */
    private static final int LAGS_TRIED = 8;

    /** Chance reaches about 5 among a million places. */
    private static final double MIN_CLARITY = 9;

    private static final int LAG_REACH = 16;
    private static final int WHITENING_BANDS = 1024;

    static Optional<Arrival> find(double[] capture, double[] body) {
        if (capture.length < BODY * MIN_STEP) {
            return Optional.empty();
        }
        double[] likeness = autocorrelation(capture);
        double[] untried = likeness.clone();
        for (int attempt = 0; attempt < LAGS_TRIED; attempt++) {
            int lag = highest(untried, (int) (BODY * MIN_STEP) - LAG_REACH, capture.length);
            Arrival arrival = match(capture, body, peakNear(likeness, lag) / BODY);
            if (arrival.clarity() >= MIN_CLARITY) {
                return Optional.of(arrival);
            }
            Arrays.fill(untried, lag - lag / 100, Math.min(untried.length, lag + lag / 100), 0);
        }
        return Optional.empty();
    }

    /** The repeated part of the signal makes a peak at the body's length, as the capturing clock counts it. */
    private static double[] autocorrelation(double[] capture) {
        Spectrum white = whiten(Spectrum.of(capture, Spectrum.lengthFor(2 * capture.length)), 0.5);
        return Arrays.copyOf(white.timesConjugate(white).toSignal(), capture.length);
    }

    /** Flattens the spectrum's outline, so that hum cannot hide a peak and a narrow band does not blur it. */
    private static Spectrum whiten(Spectrum spectrum, double exponent) {
        int width = spectrum.bins() / WHITENING_BANDS + 1;
        double[] weights = new double[WHITENING_BANDS];
        for (int bin = 0; bin < spectrum.bins(); bin++) {
            weights[bin / width] += spectrum.power(bin);
        }
        // Bands that hold next to nothing are not raised to the level of the rest.
        double[] sorted = weights.clone();
        Arrays.sort(sorted);
        double floor = 0.03 * sorted[WHITENING_BANDS * 99 / 100] + Double.MIN_NORMAL;
        Arrays.setAll(weights, band -> Math.pow(weights[band] + floor, -exponent));
        return spectrum.scale(bin -> weights[bin / width]);
    }

    private static double peakNear(double[] values, int index) {
        double best = index;
        double height = Double.NEGATIVE_INFINITY;
        for (double reach = LAG_REACH; reach > 1e-3; reach /= 32) {
            double centre = best;
            for (int i = -128; i <= 128; i++) {
                double place = centre + reach * i / 128;
                double value = Interpolator.EXACT.at(values, place, 1);
                if (value > height) {
                    height = value;
                    best = place;
                }
            }
        }
        return best;
    }

    /** Correlates the body with the capture, at the clock that a lag suggests. */
    private static Arrival match(double[] capture, double[] body, double step) {
        int count = (int) Math.min(capture.length / step, Capture.MAX_SAMPLES);
        int length = Spectrum.lengthFor(count + BODY);
        double[] heard = Interpolator.ROUGH.resample(capture, count, i -> i * step, step);
        double[] match = whiten(Spectrum.of(heard, length), 0.5)
                .timesConjugate(Spectrum.of(body, length))
                .toSignal();
        Arrays.setAll(match, i -> match[i] * match[i]);
        int start = highest(match, 0, count);
        double around = Arrays.stream(match, Math.max(0, start - PREFIX), Math.min(length, start + PREFIX))
                .average()
                .orElseThrow();
        return new Arrival(start * step, step, Math.sqrt(match[start] / around));
    }

    static int highest(double[] values, int from, int to) {
        int best = from;
        for (int i = from; i < to; i++) {
            best = values[i] > values[best] ? i : best;
        }
        return best;
    }

    /** The place in the capture of a sample, counted from the body's first. */
    double placeOf(double sample) {
        return start + sample * step;
    }
}
