package io.dhuff.internal.modem;

import io.dhuff.internal.modem.DigitReceiver.State;
import org.jspecify.annotations.Nullable;

/**
 * Finds the next frame after a dropout or a jump. The channel is taken to be as it was, so the equaliser is kept, and
 * only the time, phase and gain are found again.
 */
final class MarkFinder {
    private static final int MARK_DIGITS = KnownDigits.MARK.length;

    /** Digits of two levels can be decided before the alignment is exact. Up to this many of them make it so. */
    private static final int MAX_REFINING_DIGITS = 256;

    /** Chance reaches this once in 500,000 places. A clean mark that lies between two of them has 0.8. */
    private static final double MIN_LIKENESS = 0.35;

    /** Each pass leaves about a fifth of the misalignment, which starts at a quarter of a symbol. */
    private static final int COARSE_PASSES = 2;

    private static final int FINE_PASSES = 3;
    private static final int STRIDE_SYMBOLS = 128;

    /** Errors count in full while the alignment is unknown. */
    private static final double UNKNOWN_NOISE = 0.05;

    private static final float[] NO_HISTORY = {};

    private final MatchedFilter filter;
    private final DigitReceiver receiver;
    private final Equaliser equaliser;
    private final int axes;
    private final Correlator correlator;

    /** Of the first place that has not been tried. */
    private Alignment next;

    /** Searches from the symbol of a state on. The receiver is borrowed for trying what is found. */
    MarkFinder(MatchedFilter filter, DigitReceiver receiver, State from) {
        this.filter = filter;
        this.receiver = receiver;
        equaliser = from.equaliser();
        axes = equaliser.layout.axes;
        next = from.next().after(0);
        next.growthPerSymbol = 0;
        correlator = new Correlator(markBeforeFeedback(), axes);
    }

    /** What the forward filter should make of a mark. */
    private float[] markBeforeFeedback() {
        int past = equaliser.layout.feedbackTaps();
        float[] decisions = new float[past + MARK_DIGITS];
        System.arraycopy(KnownDigits.MARK, 0, decisions, past, MARK_DIGITS);
        float[] pattern = new float[MARK_DIGITS];
        for (int i = 0; i < MARK_DIGITS; i++) {
            pattern[i] = KnownDigits.MARK[i] - equaliser.feedback(i % axes, decisions, past + i - i % axes);
        }
        return pattern;
    }

    /** The place up to which the search has come. */
    double time() {
        return next.time;
    }

    /** Searches up to a place, or as far as the samples allow. A later call goes on after the mark that it returns. */
    @Nullable
    State find(double end) {
        TapLayout layout = equaliser.layout;
        int halves = 2 * (STRIDE_SYMBOLS + MARK_DIGITS / axes);
        float[] outputs = new float[halves * axes];
        while (next.time < end && receiver.canReceive(next, STRIDE_SYMBOLS * axes + MAX_REFINING_DIGITS)) {
            float[] values = filter.read(next.after(-layout.pastSymbols), halves / 2 + layout.spanSymbols);
            for (int i = 0; i < outputs.length; i++) {
                outputs[i] = equaliser.forward(i % axes, values, i - i % axes);
            }
            int best = -1;
            double bestLikeness = MIN_LIKENESS;
            for (int half = 0; half <= 2 * STRIDE_SYMBOLS; half++) {
                correlator.correlate(outputs, half);
                if (correlator.likeness() > bestLikeness) {
                    bestLikeness = correlator.likeness();
                    best = half;
                } else if (best >= 0) {
                    Alignment mark = next.after(best / 2.0);
                    next = mark.after(1);
                    correlator.correlate(outputs, best);
                    correlator.align(mark);
                    return refine(mark);
                }
            }
            // A peak that was still rising at the end is met again.
            next = next.after(STRIDE_SYMBOLS - 1);
        }
        return null;
    }

    private State refine(Alignment mark) {
        float[] values = new float[MAX_REFINING_DIGITS];
        for (int pass = 0; pass < COARSE_PASSES; pass++) {
            improve(mark, 0, MARK_DIGITS, values);
        }
        // The digits before the mark are unknown, so those after it have the more exact values.
        improve(mark, MARK_DIGITS, FrameLabel.PAYLOAD_START, values);
        int twoLevelDigits =
                FrameLabel.PAYLOAD_START + FrameLabel.read(values, MARK_DIGITS).twoLevelDigits(axes);
        int to = Math.min(MAX_REFINING_DIGITS, twoLevelDigits);
        int from = Math.max(MARK_DIGITS, to / 2 / DigitReceiver.BATCH_DIGITS * DigitReceiver.BATCH_DIGITS);
        double noise = UNKNOWN_NOISE;
        for (int pass = 0; pass < FINE_PASSES; pass++) {
            noise = improve(mark, from, to, values);
        }
        return new State(equaliser, mark, noise);
    }

    /** Receives the start of a frame, and corrects its alignment by the errors in a range. Returns their mean square. */
    private double improve(Alignment mark, int from, int to, float[] values) {
        receiver.seek(new State(equaliser, mark, UNKNOWN_NOISE), NO_HISTORY);
        Misalignment error = Misalignment.NONE;
        double noise = 0;
        for (int digit = 0; digit < to; digit += DigitReceiver.BATCH_DIGITS) {
            int digits = Math.min(DigitReceiver.BATCH_DIGITS, to - digit);
            if (digit < MARK_DIGITS) {
                receiver.follow(KnownDigits.MARK, digit, digits);
            } else {
                receiver.decide(2, digits);
            }
            receiver.copyValues(values, digit);
            double share = digit < from ? 0 : (double) digits / (to - from);
            error = error.plus(receiver.misalignment(), share);
            noise += share * receiver.batchNoise();
        }
        mark.shift(error, 1);
        return noise;
    }
}
