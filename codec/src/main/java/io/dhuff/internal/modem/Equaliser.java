package io.dhuff.internal.modem;

import java.util.Arrays;
import java.util.function.Function;

/**
 * A decision-feedback equaliser. A digit's value is the sum of three filters: a forward one over the matched filter's
 * values, feedback from the latest decisions, and feedback from a few older ones, for late echoes. It is immutable.
 */
final class Equaliser {
    /**
     * Decisions are taken to have this share of the output's noise on them, which weakens the feedback. The training
     * shows neither wrong decisions nor the sender's clipped peaks, and strong feedback turns each into a run of errors.
     * On a steep slope this costs 0.5 dB, and leaves a tenth of the errors. From 0.05 to 0.4 it does about as well.
     */
    static final double DECISION_NOISE_SHARE = 0.125;

    final TapLayout layout;

    /** Of the inputs that it was trained on. */
    final Covariance covariance;

    final AlignmentDetector detector;
    private final float[] weights;

    // By axis.
    private final float[][] forward;
    private final float[][] feedback;
    private final float[][] echoes;

    Equaliser(TapLayout layout, Covariance covariance, float[] weights) {
        this(layout, covariance, weights, taps -> AlignmentDetector.of(taps, layout.axes, covariance));
    }

    private Equaliser(
            TapLayout layout,
            Covariance covariance,
            float[] weights,
            Function<float[], AlignmentDetector> detectorFor) {
        this.layout = layout;
        this.covariance = covariance;
        this.weights = weights;
        int echoesFrom = layout.forwardTaps() + layout.feedbackTaps();
        forward = Vectors.byAxis(Arrays.copyOf(weights, layout.forwardTaps()), layout.axes);
        feedback = Vectors.byAxis(Arrays.copyOfRange(weights, layout.forwardTaps(), echoesFrom), layout.axes);
        echoes = Vectors.byAxis(Arrays.copyOfRange(weights, echoesFrom, weights.length), layout.axes);
        detector = detectorFor.apply(forward[0]);
    }

    /** This equaliser with a small change to its weights. */
    Equaliser plus(double[] change, double share) {
        float[] changed = new float[weights.length];
        for (int i = 0; i < changed.length; i++) {
            changed[i] = (float) (weights[i] + share * change[i]);
        }
        return new Equaliser(layout, covariance, changed, taps -> detector.with(taps, layout.axes));
    }

    /** Adds to a gradient what noise of this total energy on the decisions would. */
    void distrustDecisions(double[] gradient, double energy) {
        for (int i = layout.forwardTaps(); i < weights.length; i++) {
            gradient[i] -= energy * weights[i];
        }
    }

    /** The sum of the squares of the feedback's taps: how much of a wrong decision comes back. */
    double feedbackEnergy() {
        return Vectors.dot(feedback[0], feedback[0], 0);
    }

    /** All three filters at once, over a row that is turned to the digit's axis. */
    float apply(float[] row) {
        return Vectors.dot(weights, row, 0);
    }

    float forward(int axis, float[] values, int from) {
        return Vectors.dot(forward[axis], values, from);
    }

    /** What the decisions before the symbol at an index add to it. */
    float feedback(int axis, float[] decisions, int symbolAt) {
        return Vectors.dot(feedback[axis], decisions, symbolAt - feedback[axis].length);
    }

    /** What the decisions that {@link TapLayout#gatherEchoes} gave add. */
    float echoes(int axis, float[] gathered) {
        return Vectors.dot(echoes[axis], gathered, 0);
    }
}
