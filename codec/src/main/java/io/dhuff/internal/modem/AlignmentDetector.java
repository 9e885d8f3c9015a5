package io.dhuff.internal.modem;

import java.util.Arrays;

/**
 * The detector of timing, phase and gain. Each of the three would change the forward filter's output in a known way,
 * and its estimate is the least-squares fit of the digits' errors to that change.
 */
final class AlignmentDetector {
    /** An estimate from a few digits that says more than this is noise, or a burst. */
    private static final double MAX_MISALIGNMENT = 0.5;

    // Taps whose output is the change for a unit of each. The one for time has the part that looks like phase taken
    // out.
    private final float[] byGain;
    private final float[] byPhase;
    private final float[] byTime;

    private final Scales scales;

    /**
     * What takes long to work out, and hardly changes as an equaliser adapts.
     *
     * @param power the mean square of the output of the taps for gain, and of those for phase
     * @param radiansPerSymbol if the output is stronger on one side of the centre, a delay also looks like this turn
     */
    private record Scales(double power, double timePower, double radiansPerSymbol) {}

    private AlignmentDetector(float[] forward, int axes, Scales scales) {
        this.scales = scales;
        byGain = forward;
        byPhase = new float[forward.length];
        byTime = differentiate(forward, axes);
        if (axes == 2) {
            float[] turned = Vectors.quarterTurn(forward);
            for (int i = 0; i < forward.length; i++) {
                byPhase[i] = -turned[i];
                byTime[i] -= (float) (scales.radiansPerSymbol * byPhase[i]);
            }
        }
    }

    static AlignmentDetector of(float[] forward, int axes, Covariance inputs) {
        AlignmentDetector plain = new AlignmentDetector(forward, axes, new Scales(1, 1, 0));
        double power = inputs.meanProduct(forward, forward);
        double shared = inputs.meanProduct(plain.byTime, plain.byPhase);
        double timePower = inputs.meanProduct(plain.byTime, plain.byTime) - shared * shared / power;
        return new AlignmentDetector(forward, axes, new Scales(power, timePower, shared / power));
    }

    /** The detector for a forward filter that differs little from this one's. */
    AlignmentDetector with(float[] forward, int axes) {
        return new AlignmentDetector(forward, axes, scales);
    }

    /** The five-point derivative, (8 (x[1] - x[-1]) - (x[2] - x[-2])) / 12 h with h half a symbol, moved onto the taps. */
    private static float[] differentiate(float[] taps, int axes) {
        float[] padded = new float[taps.length + 4 * axes];
        System.arraycopy(taps, 0, padded, 2 * axes, taps.length);
        for (int i = 0; i < taps.length; i++) {
            padded[i] = (8 * (padded[i + axes] - padded[i + 3 * axes]) - (padded[i] - padded[i + 4 * axes])) / 6;
        }
        return Arrays.copyOf(padded, taps.length);
    }

    /** Takes the sum, over some digits, of each one's error times its row of the equaliser's inputs. */
    Misalignment detect(float[] gradient, int digits) {
        double symbols = Vectors.dot(byTime, gradient, 0) / (scales.timePower * digits);
        double radians =
                Vectors.dot(byPhase, gradient, 0) / (scales.power * digits) - scales.radiansPerSymbol * symbols;
        double gain = Vectors.dot(byGain, gradient, 0) / (scales.power * digits);
        return new Misalignment(
                Vectors.clamp(symbols, MAX_MISALIGNMENT),
                Vectors.clamp(radians, MAX_MISALIGNMENT),
                Vectors.clamp(gain, MAX_MISALIGNMENT));
    }
}
