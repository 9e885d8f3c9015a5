package io.dhuff.internal.modem;

import io.dhuff.internal.modem.DigitReceiver.State;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Receives frames for as long as each starts where the last one ended. */
final class FrameReceiver {
    /** Why {@link #receive} stopped. */
    enum Stop {
        NEEDS_SAMPLES,
        /** A mark and a label have been read, so all before them was a real signal. */
        OPENED_FRAME,
        LOST
    }

    private static final int MARK_DIGITS = KnownDigits.MARK.length;

    /** The mean square error of a real mark or label is less. Other digits, read as the nearest label, have 0.5. */
    private static final double MAX_OPENING_NOISE = 0.35;

    /** A mark is out of step if a quarter of its digits are three standard deviations out. A click spoils fewer. */
    private static final double OUT_OF_STEP_VARIANCES = 9;

    /** A share of the way from a level to its threshold. The line fits its own gain, which may move thresholds a little. */
    private static final float JUST_INSIDE = 0.9f;

    private final DigitReceiver receiver;
    private final Demodulator.Listener listener;
    private final @Nullable EyeTap tap;
    private float[] values = new float[FrameLabel.PAYLOAD_START];
    private float[] decisions = new float[FrameLabel.PAYLOAD_START];
    private float[] doubts = new float[FrameLabel.PAYLOAD_START];

    /** How many of the frame's digits have been received. */
    private int position;

    private @Nullable FrameLabel label;

    /** Whether this frame was found by a search, so that the digits before its mark are unknown. */
    private boolean found;

    private double payloadErrors;

    FrameReceiver(DigitReceiver receiver, Demodulator.Listener listener, @Nullable EyeTap tap) {
        this.receiver = receiver;
        this.listener = listener;
        this.tap = tap;
    }

    /** Expects a mark at the symbol of a state, after these digits. */
    void start(State state, float[] history) {
        receiver.seek(state, history);
        found = history.length == 0;
        position = 0;
        label = null;
    }

    /** Whether the frame that is open holds a preamble. */
    boolean isInPreamble() {
        return label != null && label.arity() == FrameLabel.FILLER && label.count() > Waveform.MIN_TRAINING_DIGITS;
    }

    /** Goes on with symbols that lie before a place. */
    Stop receive(double end) {
        while (true) {
            int digits = Math.min(DigitReceiver.BATCH_DIGITS, partEnd() - position);
            if (!receiver.canReceive(digits) || receiver.time() >= end) {
                return Stop.NEEDS_SAMPLES;
            }
            if (digits > 0) {
                receiveBatch(digits);
            }
            if (label == null && position == FrameLabel.PAYLOAD_START) {
                return open() ? Stop.OPENED_FRAME : Stop.LOST;
            }
            if (label != null && position == end(label)) {
                deliver(label);
                position = 0;
                label = null;
                found = false;
            }
        }
    }

    /** Where the digits end that have as many levels as the next. */
    private int partEnd() {
        if (label == null) {
            return FrameLabel.PAYLOAD_START;
        }
        return FrameLabel.PAYLOAD_START + label.partEnd(position - FrameLabel.PAYLOAD_START, receiver.axes());
    }

    private int end(FrameLabel frame) {
        return FrameLabel.PAYLOAD_START + frame.count() + frame.padding(receiver.axes());
    }

    private void receiveBatch(int digits) {
        if (position < MARK_DIGITS) {
            receiver.follow(KnownDigits.MARK, position, digits);
        } else if (label == null) {
            receiver.decide(2, digits);
        } else {
            int arity = label.arityAt(position - FrameLabel.PAYLOAD_START, receiver.axes());
            receiver.decide(arity, digits);
            payloadErrors += receiver.batchNoise() * digits;
            if (tap != null && arity == label.arity()) {
                receiver.show(tap, arity);
            }
        }
        receiver.copyValues(values, position);
        receiver.copyDecisions(decisions, position);
        receiver.copyDoubts(doubts, position);
        if (label != null || !found) {
            receiver.learn();
        }
        position += digits;
    }

    private boolean open() {
        FrameLabel read = FrameLabel.read(values, MARK_DIGITS);
        if (!(noiseOf(read.digits(), MARK_DIGITS) < MAX_OPENING_NOISE
                && noiseOf(KnownDigits.MARK, 0) < MAX_OPENING_NOISE
                && (found || isMarkInStep()))) {
            return false;
        }
        label = read;
        payloadErrors = 0;
        int digits = end(read);
        if (values.length < digits) {
            values = Arrays.copyOf(values, digits);
            decisions = Arrays.copyOf(decisions, digits);
            doubts = Arrays.copyOf(doubts, digits);
        }
        return true;
    }

    private double noiseOf(float[] sent, int from) {
        double sum = 0;
        for (int i = 0; i < sent.length; i++) {
            // An error of 2 is the other level. A click may be far larger, and says no more.
            sum += Math.min(4, (values[from + i] - sent[i]) * (values[from + i] - sent[i]));
        }
        return sum / sent.length;
    }

    private boolean isMarkInStep() {
        int out = 0;
        for (int i = 0; i < MARK_DIGITS; i++) {
            float error = values[i] - KnownDigits.MARK[i];
            out += error * error > OUT_OF_STEP_VARIANCES * receiver.noise() ? 1 : 0;
        }
        return out < MARK_DIGITS / 4;
    }

    private void deliver(FrameLabel frame) {
        if (frame.arity() == FrameLabel.FILLER) {
            return;
        }
        double noise = Math.min(0.5, payloadErrors / Math.max(1, frame.count()));
        float outerLevel = FeedbackSlicer.outerLevel(frame.arity());
        // The equaliser's values fall short of their levels by the factor 1 - noise.
        float unshrink = (float) (1 / (1 - noise));
        scale(0, frame.head(), 0, unshrink, 2);
        scale(frame.head(), frame.bodyEnd(), 0, unshrink, frame.arity());
        scale(frame.bodyEnd(), frame.count(), frame.padding(receiver.axes()), unshrink, frame.tailArity());
        listener.frame(values, frame.count(), frame.arity(), noise * unshrink / (outerLevel * outerLevel));
    }

    /**
     * Moves values of the payload to the array's start, with their outer levels at -1 and 1. Where later digits showed
     * that the nearest level was wrong, the value is moved just over the threshold to the level that was decided.
     * Where they left more doubt than the value shows, it is moved towards the threshold.
     */
    private void scale(int from, int to, int padding, float unshrink, int arity) {
        float scale = 1 / FeedbackSlicer.outerLevel(arity);
        float reach = JUST_INSIDE / (arity - 1);
        for (int i = from; i < to; i++) {
            int at = FrameLabel.PAYLOAD_START + padding + i;
            float level = decisions[at] * scale;
            float error = values[at] * unshrink * scale - level;
            float doubt = doubts[at] * scale;
            boolean outside = Math.abs(level) + reach > 1 && error * level > 0;
            if (Math.abs(doubt) > (outside ? 0 : Math.abs(error))) {
                values[i] = level + (float) Vectors.clamp(doubt, reach);
            } else {
                values[i] = level + (outside ? error : (float) Vectors.clamp(error, reach));
            }
        }
    }
}
