package io.dhuff.internal.modem;

import java.util.Arrays;

/**
 * A decision-feedback equaliser. A digit's value is the sum of three filters: a forward one over the matched filter's
 * values, feedback from the latest decisions, and feedback from a few older ones, for late echoes. It is immutable.
 */
final class Equaliser {
    /** An estimate from a few digits that says more than this is noise, or a burst. */
    private static final double MAX_MISALIGNMENT = 0.5;

    final TapLayout layout;
    final Covariance covariance;
    private final float[] weights;

    // By axis.
    private final float[][] forward;
    private final float[][] feedback;
    private final float[][] echoes;

    /** Gives the forward filter's rate of change, a symbol. */
    private final float[] slope;

    private final double forwardPower;
    private final double slopePower;

    Equaliser(TapLayout layout, Covariance covariance, float[] weights) {
        this(layout, covariance, weights, Double.NaN, Double.NaN);
    }

    private Equaliser(
            TapLayout layout, Covariance covariance, float[] weights, double forwardPower, double slopePower) {
        this.layout = layout;
        this.covariance = covariance;
        this.weights = weights;
        int echoesFrom = layout.forwardTaps() + layout.feedbackTaps();
        forward = Vectors.byAxis(Arrays.copyOf(weights, layout.forwardTaps()), layout.axes);
        feedback = Vectors.byAxis(Arrays.copyOfRange(weights, layout.forwardTaps(), echoesFrom), layout.axes);
        echoes = Vectors.byAxis(Arrays.copyOfRange(weights, echoesFrom, weights.length), layout.axes);
        slope = differentiate(forward[0], layout.axes);
        this.forwardPower = Double.isNaN(forwardPower) ? covariance.power(forward[0]) : forwardPower;
        this.slopePower = Double.isNaN(slopePower) ? covariance.power(slope) : slopePower;
    }

    /** The five-point derivative, (8 (x[1] - x[-1]) - (x[2] - x[-2])) / 12 h with h half a symbol, moved onto the taps. */
    private static float[] differentiate(float[] taps, int axes) {
        float[] padded = new float[taps.length + 4 * axes];
        System.arraycopy(taps, 0, padded, 2 * axes, taps.length);
        float[] slope = new float[taps.length];
        for (int i = 0; i < slope.length; i++) {
            slope[i] = (8 * (padded[i + axes] - padded[i + 3 * axes]) - (padded[i] - padded[i + 4 * axes])) / 6;
        }
        return slope;
    }

    /** This equaliser with a small change to its weights. */
    Equaliser plus(double[] change, double share) {
        float[] changed = new float[weights.length];
        for (int i = 0; i < changed.length; i++) {
            changed[i] = (float) (weights[i] + share * change[i]);
        }
        return new Equaliser(layout, covariance, changed, forwardPower, slopePower);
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

    /**
     * The detector of timing, phase and gain. Each is the errors' least-squares fit to the change that it would make in
     * the forward filter's output.
     *
     * @param gradient the sum, over some digits, of each one's error times its row
     */
    Misalignment misalignment(float[] gradient, int digits) {
        double turn = layout.axes == 1 ? 0 : -Vectors.dot(forward[1], gradient, 0);
        return new Misalignment(
                Vectors.clamp(Vectors.dot(slope, gradient, 0) / (slopePower * digits), MAX_MISALIGNMENT),
                Vectors.clamp(turn / (forwardPower * digits), MAX_MISALIGNMENT),
                Vectors.clamp(Vectors.dot(forward[0], gradient, 0) / (forwardPower * digits), MAX_MISALIGNMENT));
    }
}
