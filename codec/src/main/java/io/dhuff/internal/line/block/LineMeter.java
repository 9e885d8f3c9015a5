package io.dhuff.internal.line.block;

import io.dhuff.internal.sample.Gaussian;
import java.util.Arrays;

/**
 * Follows the gain, offset and noise of the incoming line, from samples whose true levels are known: every header, and
 * the start of every body that passed its CRC. Each estimate is a running average, which starts afresh when the line
 * has plainly changed.
 */
public final class LineMeter {
    /** The best SNR that is reported, for a line with no noise at all. */
    public static final double MAX_SNR_DB = 100;

    private static final int GAIN_MEMORY_SAMPLES = 2048;
    private static final int NOISE_MEMORY_SAMPLES = 16_384;

    /** A measurement this many standard errors from the average is no chance. */
    private static final double SURPRISE = 5;

    /** After the noise's power changes by this factor, what was learned of a shortfall no longer holds. */
    private static final double FADE = 2.5;

    /** On a line that clips, the outer levels look quieter than the inner ones, which decide. */
    private static final int TRUST_IN_INNER_LEVELS = 32;

    /** The estimate of the noise is only so good: errors up to this factor above its prediction are explained. */
    private static final double ERROR_TOLERANCE = 1.2;

    private static final int ERROR_MEMORY_SAMPLES = 65_536;

    private static final double MIN_VARIANCE = Math.pow(10, -MAX_SNR_DB / 10);
    private static final int HISTOGRAM_BINS = 384;
    public static final double HISTOGRAM_LIMIT = 1.5;

    private Fit line = new Fit(1, 0, Double.NaN, 0, 0);
    private double variance = Double.NaN;
    private int noiseSamples;

    /** 1 or -1 if the last measurement was surprisingly high or low. */
    private int lastSurprise;

    /** How many more measurements of the outer levels alone are passed over, unless they show a fade. */
    private int outerMeasurementsToSkip;

    private Shortfall shortfall = new Shortfall();
    private double outlierRate;
    private double unexplainedErrors;
    private double correctedSamples = NOISE_MEMORY_SAMPLES;
    private long[] histogram = {};
    private int histogramArity;

    public double gain() {
        return line.gain();
    }

    public double offset() {
        return line.offset();
    }

    /** The peak SNR of the Gaussian part of the noise; NaN before the first block. */
    public double snrDb() {
        return -10 * Math.log10(variance);
    }

    /** How much more noise than {@link #snrDb} says an LDPC block should be made for. */
    public double shortfallDb() {
        return shortfall.decibels();
    }

    /** The share of digits that something other than Gaussian noise spoils: impulses, bursts or distortion. */
    public double extraErrorRate() {
        return Math.max(Math.max(outlierRate, shortfall.impulseRate()), unexplainedErrors / correctedSamples);
    }

    /** The counts so far, from -1.5 to 1.5. The caller must not change them. */
    public long[] histogram() {
        return histogram;
    }

    /** The line to slice a body by: the average, unless the block's own header speaks against it. */
    Fit lineFor(Fit header) {
        return header.isUsable() && differs(header) ? header : line;
    }

    /** The average, without the block in hand. */
    Fit line() {
        return line;
    }

    /** Learns from the errors that were corrected in a block. */
    void addErrors(BlockHeader header, BlockCode.Outcome outcome) {
        if (noiseSamples == 0) {
            return;
        }
        int samples = header.digits();
        double kept = 1 - (double) samples / ERROR_MEMORY_SAMPLES;
        double predicted = samples * Gaussian.symbolErrorRate(header.arity(), Math.sqrt(variance));
        // What soft decisions leave to Reed-Solomon is never the Gaussian noise.
        double explained = header.hasLdpc() ? 0 : ERROR_TOLERANCE * predicted;
        unexplainedErrors = unexplainedErrors * kept + outcome.hardDigits() - explained;
        correctedSamples = correctedSamples * kept + samples;
        shortfall.addIntact(header, outcome, predicted, variance);
    }

    /** Learns from a block that could not be corrected. */
    void addFailure(BlockHeader header, BlockCode.Outcome outcome) {
        // Acknowledgements are planned apart from the data.
        if (header.hasLdpc() && !header.isAcknowledgement()) {
            shortfall.addFailure(header, outcome);
        }
    }

    void add(Fit fit, boolean hasInnerLevels) {
        if (!fit.isUsable()) {
            return;
        }
        int memory = differs(fit) ? 0 : line.samples();
        double share = (double) fit.samples() / (memory + fit.samples());
        line = new Fit(
                line.gain() * (1 - share) + fit.gain() * share,
                line.offset() * (1 - share) + fit.offset() * share,
                fit.variance(),
                Math.min(GAIN_MEMORY_SAMPLES, memory + fit.samples()),
                0);
        addNoise(fit, hasInnerLevels);
    }

    private boolean differs(Fit fit) {
        if (line.samples() == 0) {
            return true;
        }
        // Inner levels tell less about the gain than outer ones: a third as much, at worst.
        double error = Math.abs(fit.gain())
                * Math.sqrt(Math.max(variance, fit.variance()) * (1.0 / fit.samples() + 3.0 / line.samples()));
        return Math.abs(fit.gain() - line.gain()) > SURPRISE * error
                || Math.abs(fit.offset() - line.offset()) > SURPRISE * error;
    }

    private void addNoise(Fit fit, boolean hasInnerLevels) {
        double measured = Math.max(MIN_VARIANCE, fit.variance());
        if (noiseSamples > 0) {
            double errors = Math.log(measured / variance) / Math.sqrt(2.0 / fit.samples() + 2.0 / noiseSamples);
            int surprise = Math.abs(errors) > SURPRISE ? (int) Math.signum(errors) : 0;
            if (hasInnerLevels) {
                outerMeasurementsToSkip = TRUST_IN_INNER_LEVELS;
            } else if (outerMeasurementsToSkip > 0 && surprise <= 0) {
                outerMeasurementsToSkip--;
                return;
            }
            boolean repeated = surprise == lastSurprise;
            lastSurprise = surprise;
            // One surprise may be a burst. Two in a row are a fade, or its end.
            if (surprise != 0 && !repeated) {
                return;
            }
            if (surprise != 0) {
                noiseSamples = 0;
                lastSurprise = 0;
                unexplainedErrors = 0;
                if (Math.abs(Math.log(measured / variance)) > Math.log(FADE)) {
                    shortfall = new Shortfall();
                }
                outerMeasurementsToSkip = hasInnerLevels ? TRUST_IN_INNER_LEVELS : 0;
            }
        }
        variance = noiseSamples == 0
                ? measured
                : variance + (measured - variance) * fit.samples() / (noiseSamples + fit.samples());
        noiseSamples = Math.min(NOISE_MEMORY_SAMPLES, noiseSamples + fit.samples());
        int all = fit.samples() + fit.outliers();
        outlierRate += (fit.outliers() - outlierRate * all) / (noiseSamples + all);
    }

    void addToHistogram(int arity, Fit by, float[] samples, int start, int count) {
        if (histogram.length == 0) {
            histogram = new long[HISTOGRAM_BINS];
        }
        if (arity != histogramArity) {
            histogramArity = arity;
            Arrays.fill(histogram, 0);
        }
        double scale = HISTOGRAM_BINS / (2 * HISTOGRAM_LIMIT * by.gain());
        double bias = HISTOGRAM_BINS / 2.0 - by.offset() * scale;
        for (int i = start; i < start + count; i++) {
            histogram[Math.max(0, Math.min(HISTOGRAM_BINS - 1, (int) (samples[i] * scale + bias)))]++;
        }
    }
}
