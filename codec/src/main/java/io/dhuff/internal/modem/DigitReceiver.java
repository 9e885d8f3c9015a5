package io.dhuff.internal.modem;

import java.util.Arrays;

/**
 * The receiver's chain, run a batch of digits at a time:
 *
 * <pre>
 * samples -> MatchedFilter -> Equaliser -> FeedbackSlicer -> values
 *                 ^               ^              |
 *            TrackingLoop     Adaptation <---- errors
 * </pre>
 */
final class DigitReceiver {
    static final int BATCH_DIGITS = FeedbackSlicer.BATCH_DIGITS;

    /** An error counts as at most this many standard deviations, so that a click cannot throw the loops. */
    private static final double MAX_ERROR_SIGMAS = 4;

    /** Gives the noise to within 0.15 dB. */
    private static final int NOISE_MEMORY_DIGITS = 1024;

    /** Nothing here is more exact than 70 dB. */
    private static final double MIN_NOISE = 1e-7;

    /** Decisions move to the front of their array after this many digits. */
    private static final int SLACK_DIGITS = 4096;

    /** What has been learnt of the channel up to some digit, to go back to if the digits after it prove to be noise. */
    record State(Equaliser equaliser, Alignment next, double noise) {}

    private final MatchedFilter filter;
    private final TapLayout layout;
    private final int axes;
    private final FeedbackSlicer slicer;
    private final Adaptation adaptation;
    private Equaliser equaliser;
    private double noise;

    /** Of the next value that the matched filter will give. */
    private Alignment ahead;

    /** The matched filter's values: those that the forward filter still needs, and then the batch's. */
    private final float[] filtered;

    private final int carriedValues;
    private final float[] decisions;
    private int decided;

    // Of the latest batch.
    private int count;
    private final float[] inputs = new float[BATCH_DIGITS];
    private final float[] row;
    private final float[] gradient;
    private double squaredErrors;

    DigitReceiver(Training training) {
        filter = training.filter();
        equaliser = training.equaliser();
        noise = Math.max(MIN_NOISE, training.noise());
        layout = equaliser.layout;
        axes = layout.axes;
        slicer = new FeedbackSlicer(layout);
        adaptation = new Adaptation(training);
        ahead = training.end();
        carriedValues = layout.forwardTaps() - 2 * axes;
        filtered = new float[carriedValues + 2 * BATCH_DIGITS];
        decisions = new float[layout.memoryDigits() + SLACK_DIGITS];
        row = new float[layout.taps()];
        gradient = new float[layout.taps()];
    }

    int axes() {
        return axes;
    }

    double noise() {
        return noise;
    }

    State state() {
        return new State(equaliser, ahead.after(-symbolsAhead()), noise);
    }

    /** Whether the samples have come for this many digits from a symbol on. */
    boolean canReceive(Alignment first, int digits) {
        return filter.canRead(first.time + ((double) digits / axes + symbolsAhead()) * first.samplesPerSymbol);
    }

    /** Whether the samples have come for this many more digits. */
    boolean canReceive(int digits) {
        return filter.canRead(ahead.time + digits * ahead.samplesPerSymbol / axes);
    }

    /** The place of the next symbol in the stream of samples. */
    double time() {
        return ahead.time - symbolsAhead() * ahead.samplesPerSymbol;
    }

    private int symbolsAhead() {
        return layout.spanSymbols - layout.pastSymbols - 1;
    }

    /** Goes on from a state. The history is as many of the digits before it as are known. */
    void seek(State state, float[] history) {
        equaliser = state.equaliser;
        noise = Math.max(MIN_NOISE, state.noise);
        ahead = state.next.after(-layout.pastSymbols);
        filter.read(ahead, filtered, 0, carriedValues / axes);
        decided = layout.memoryDigits();
        int known = Math.min(decided, history.length);
        Arrays.fill(decisions, 0, decided - known, 0);
        System.arraycopy(history, history.length - known, decisions, decided - known, known);
        slicer.reset(decisions, decided);
        adaptation.forget();
        count = 0;
    }

    /** Receives a batch of digits that are known, from an index of the known ones. */
    void follow(float[] known, int from, int digits) {
        filter(digits);
        slicer.follow(equaliser, inputs, digits, known, from);
        measure();
    }

    /** Receives a batch of digits of an arity. */
    void decide(int arity, int digits) {
        filter(digits);
        slicer.decide(equaliser, inputs, digits, arity, noise);
        measure();
    }

    /** Writes the latest batch's values at an index, and before it any of the earlier ones that have been revised. */
    void copyValues(float[] out, int at) {
        int revised = Math.min(at, slicer.pastDigits());
        System.arraycopy(slicer.values(), slicer.pastDigits() - revised, out, at - revised, revised + count);
    }

    /** As {@link #copyValues}, for the levels that were decided. */
    void copyDecisions(float[] out, int at) {
        int revised = Math.min(at, slicer.pastDigits());
        System.arraycopy(decisions, decided - count - revised, out, at - revised, revised + count);
    }

    /** As {@link #copyValues}, for the {@link FeedbackSlicer}'s doubts. */
    void copyDoubts(float[] out, int at) {
        int revised = Math.min(at, slicer.pastDigits());
        slicer.copyDoubts(slicer.pastDigits() - revised, out, at - revised);
    }

    /** Of the latest batch. */
    Misalignment misalignment() {
        return equaliser.detector.detect(gradient, count);
    }

    /** The mean square of the latest batch's errors. */
    double batchNoise() {
        return squaredErrors / count;
    }

    /** Lets the loops, the equaliser and the estimate of the noise learn from the latest batch. */
    void learn() {
        TrackingLoop.correct(ahead, misalignment(), count, axes);
        equaliser = adaptation.adapt(equaliser, gradient, count);
        noise = Math.max(MIN_NOISE, noise + (squaredErrors - count * noise) / NOISE_MEMORY_DIGITS);
    }

    /** Shows the first symbol of the latest batch, before the loops have learnt from it. */
    void show(EyeTap tap, int arity) {
        Alignment symbol = ahead.after(-symbolsAhead() - (double) count / axes);
        float scale = 1 / FeedbackSlicer.outerLevel(arity);
        float[][] before = new float[axes][EyeTap.POINTS];
        float[][] after = new float[axes][EyeTap.POINTS];
        for (int point = 0; point < EyeTap.POINTS; point++) {
            double shift = (double) point / (EyeTap.POINTS - 1) - 0.5;
            float[] values = filter.read(symbol.after(shift - layout.pastSymbols), layout.spanSymbols);
            for (int axis = 0; axis < axes; axis++) {
                float feedback = slicer.values()[slicer.pastDigits() + axis] - equaliser.forward(axis, filtered, 0);
                before[axis][point] = scale * values[2 * layout.pastSymbols * axes + axis];
                after[axis][point] = scale * (equaliser.forward(axis, values, 0) + feedback);
            }
        }
        for (int axis = 0; axis < axes; axis++) {
            tap.trace(axis, before[axis], after[axis]);
        }
    }

    /** Finds each digit's value but for the feedback from the latest decisions, which the slicer adds. */
    private void filter(int digits) {
        System.arraycopy(filtered, 2 * count, filtered, 0, carriedValues);
        count = digits;
        filter.read(ahead, filtered, carriedValues, 2 * digits / axes);
        if (decided + digits > decisions.length) {
            int kept = layout.memoryDigits();
            System.arraycopy(decisions, decided - kept, decisions, 0, kept);
            decided = kept;
        }
        for (int first = 0; first < digits; first += axes) {
            // No echo is as near as a batch is long, so the decisions that it needs have been made.
            layout.gatherEchoes(decisions, decided + first, row, 0);
            for (int axis = 0; axis < axes; axis++) {
                inputs[first + axis] = equaliser.forward(axis, filtered, 2 * first) + equaliser.echoes(axis, row);
            }
        }
    }

    private void measure() {
        int past = slicer.pastDigits();
        float[] values = slicer.values();
        System.arraycopy(slicer.decisions(), 0, decisions, decided - past, past + count);
        Arrays.fill(gradient, 0);
        squaredErrors = 0;
        double maxError = MAX_ERROR_SIGMAS * Math.sqrt(noise);
        for (int first = 0; first < count; first += axes) {
            layout.gather(filtered, 2 * first, decisions, decided + first, row);
            for (int digit = first; digit < first + axes; digit++) {
                if (digit > first) {
                    TapLayout.turnToSecondAxis(row);
                }
                float error = (float) Vectors.clamp(decisions[decided + digit] - values[past + digit], maxError);
                squaredErrors += error * error;
                for (int i = 0; i < gradient.length; i++) {
                    gradient[i] += error * row[i];
                }
            }
        }
        decided += count;
    }
}
