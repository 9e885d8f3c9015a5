package io.dhuff.internal.modem;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits an equaliser to a preamble by least squares. A fit needs the clock, and the clock is measured through a fit, so
 * the two take turns over ever more of the training. Last, taps are added wherever the errors still echo old digits.
 */
final class EqualiserTrainer {
    /** The comb's estimate of the clock is good for this many digits. */
    private static final int FIRST_DIGITS = 256;

    /** The first fit may need several rounds. Each later one starts from a clock that is nearly right. */
    private static final int MAX_CLOCK_ROUNDS = 8;

    /** More rows than this cost time, and the adaptation that follows makes up for them. */
    private static final int MAX_ROWS = 8192;

    /** The drift is the slope of a line through the misalignments of this many parts of the rows. */
    private static final int PARTS = 8;

    /** The inputs, whose power is near 1, are taken to have this share of the last fit's noise on them besides. */
    private static final double RIDGE_SHARE = 0.01;

    /** About the rounding noise of the filters. */
    private static final double MIN_RIDGE = 1e-8;

    /** At 4 dB, even two levels are wrong one time in twenty. */
    private static final double MAX_NOISE = 0.4;

    /** An echo's squared correlation with the errors, in units of what chance gives: four standard deviations. */
    private static final double MIN_ECHO_SIGNIFICANCE = 16;

    /** Strong echoes hide weak ones, so they are taken a few at a time. */
    private static final int ECHO_ROUNDS = 4;

    private static final int ECHO_TAPS_PER_ROUND = 48;

    private final MatchedFilter filter;
    private final int axes;
    private final float[] known;
    private Alignment origin;
    private double noise = 0.1;

    // The latest fit covers the known digits in this range.
    private int from;
    private int to;
    private float[] values = {};
    private float[] errors = {};

    private EqualiserTrainer(MatchedFilter filter, Comb comb, Alignment origin) {
        this.filter = filter;
        this.origin = origin;
        axes = comb.axes();
        known = KnownDigits.preamble(comb.trainingDigits());
    }

    /** Null if no equaliser makes sense of the samples. The origin is roughly that of the preamble's first symbol. */
    static @Nullable Training train(SampleTape tape, Comb comb, Alignment origin) {
        MatchedFilter filter = new MatchedFilter(tape, comb);
        EqualiserTrainer trainer = new EqualiserTrainer(filter, comb, origin);
        int all = comb.trainingDigits();
        for (int digits = FIRST_DIGITS; digits < all; digits *= 2) {
            // A short equaliser measures the clock well enough.
            trainer.settleClock(
                    TapLayout.forTraining(comb.axes(), Math.min(digits, Waveform.MIN_TRAINING_DIGITS)), digits);
            if (!(trainer.noise < 2 * MAX_NOISE)) {
                return null;
            }
        }
        Equaliser equaliser = trainer.fitWithEchoes(TapLayout.forTraining(comb.axes(), all), all);
        Alignment start = trainer.origin;
        Alignment end = start.after((double) trainer.known.length / comb.axes());
        return trainer.noise < MAX_NOISE ? new Training(comb, filter, equaliser, start, end, trainer.noise) : null;
    }

    /** Fits and corrects the clock in turn, for as long as that gains half a decibel. */
    private void settleClock(TapLayout layout, int digits) {
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; round < (digits == FIRST_DIGITS ? MAX_CLOCK_ROUNDS : 1); round++) {
            followClock(fit(layout, digits));
            if (!(noise < 0.9 * before)) {
                return;
            }
            before = noise;
        }
    }

    private Equaliser fitWithEchoes(TapLayout near, int digits) {
        Equaliser equaliser = fit(near, digits);
        for (int round = 0; round <= ECHO_ROUNDS; round++) {
            int[] found = round < ECHO_ROUNDS ? findEchoes(equaliser.layout, digits / 2 / axes) : new int[0];
            int[] delays = IntStream.concat(Arrays.stream(equaliser.layout.echoDelays), Arrays.stream(found))
                    .sorted()
                    .toArray();
            followClock(equaliser);
            equaliser = fit(near.withEchoes(delays), digits);
            if (found.length == 0) {
                break;
            }
        }
        return equaliser;
    }

    private Equaliser fit(TapLayout layout, int trainingDigits) {
        to = KnownDigits.COMB_DIGITS + trainingDigits;
        // The comb's earlier periods would only repeat the rows of its last.
        from = Math.max(
                KnownDigits.COMB_DIGITS - KnownDigits.COMB_PERIOD, Math.max(layout.memoryDigits(), to - MAX_ROWS));
        // The last rows look ahead at samples that a live receiver does not have yet.
        to -= layout.feedbackTaps();
        values = filter.read(
                origin.after((double) from / axes - layout.pastSymbols), (to - from) / axes + layout.spanSymbols);
        Covariance covariance = new Covariance(layout.taps());
        double[] products = new double[layout.taps()];
        float[] row = new float[layout.taps()];
        for (int digit = from; digit < to; digit++) {
            gather(layout, digit, row);
            covariance.add(row);
            double share = (double) known[digit] / (to - from);
            for (int i = 0; i < row.length; i++) {
                products[i] += share * row[i];
            }
        }
        covariance.factor(tap -> Math.max(
                MIN_RIDGE, noise * (tap < layout.forwardTaps() ? RIDGE_SHARE : Equaliser.DECISION_NOISE_SHARE)));
        double[] solution = covariance.solve(products);
        float[] weights = new float[solution.length];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = (float) solution[i];
        }
        Equaliser equaliser = new Equaliser(layout, covariance, weights);
        errors = new float[to - from];
        for (int digit = from; digit < to; digit++) {
            gather(layout, digit, row);
            errors[digit - from] = known[digit] - equaliser.apply(row);
        }
        // A fit flatters the digits that it was made from, and does as much worse on others.
        double freedom = (double) (layout.taps() - layout.feedbackTaps()) / errors.length;
        noise = Vectors.sumOfSquares(errors, 0, errors.length) / errors.length * (1 + freedom) / (1 - freedom);
        return equaliser;
    }

    private void gather(TapLayout layout, int digit, float[] row) {
        int symbolAt = digit - digit % axes;
        layout.gather(values, 2 * (symbolAt - from), known, symbolAt, row);
        if (digit > symbolAt) {
            TapLayout.turnToSecondAxis(row);
        }
    }

    /** Takes the drift that the latest fit's errors show out of the alignment, about the middle of its rows. */
    private void followClock(Equaliser equaliser) {
        int partDigits = (to - from) / PARTS;
        float[] row = new float[equaliser.layout.taps()];
        Misalignment moment = Misalignment.NONE;
        double inertia = 0;
        for (int part = 0; part < PARTS; part++) {
            float[] gradient = new float[row.length];
            for (int digit = from + part * partDigits; digit < from + (part + 1) * partDigits; digit++) {
                gather(equaliser.layout, digit, row);
                float error = errors[digit - from];
                for (int i = 0; i < row.length; i++) {
                    gradient[i] += error * row[i];
                }
            }
            double symbolsFromMiddle = (part - (PARTS - 1) / 2.0) * partDigits / axes;
            moment = moment.plus(equaliser.detector.detect(gradient, partDigits), symbolsFromMiddle);
            inertia += symbolsFromMiddle * symbolsFromMiddle;
        }
        double middle = (from + to) / 2.0 / axes;
        Alignment pivot = origin.after(middle);
        pivot.steer(moment, 1 / inertia);
        origin = pivot.after(-middle);
    }

    /** The delays, in symbols, at which the known digits best explain the latest fit's errors. */
    private int[] findEchoes(TapLayout layout, int maxDelay) {
        float[][] byAxis = Vectors.byAxis(errors, axes);
        float[] history = new float[maxDelay * axes + to];
        System.arraycopy(known, 0, history, maxDelay * axes, to);
        double chance = Vectors.sumOfSquares(errors, 0, errors.length);
        double[] significance = new double[maxDelay + 1];
        for (int delay = layout.spanSymbols + 1; delay <= maxDelay; delay++) {
            for (float[] axis : byAxis) {
                double sum = Vectors.dot(axis, history, from + (maxDelay - delay) * axes);
                significance[delay] += sum * sum / chance;
            }
        }
        return IntStream.rangeClosed(0, maxDelay)
                // Two axes have two chances.
                .filter(delay -> significance[delay] > MIN_ECHO_SIGNIFICANCE + 4 * (axes - 1))
                .filter(delay -> Arrays.binarySearch(layout.echoDelays, delay) < 0)
                .boxed()
                .sorted(Comparator.comparingDouble(delay -> -significance[delay]))
                .limit(ECHO_TAPS_PER_ROUND / axes)
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
