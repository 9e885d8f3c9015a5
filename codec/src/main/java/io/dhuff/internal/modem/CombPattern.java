package io.dhuff.internal.modem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The lines of one comb's spectrum, as the turn from each line to the next. A delay adds the same angle to every turn,
 * and a channel's phase changes little between neighbours, so the pattern is recognised through both.
 */
final class CombPattern {
    /** A comb has 64 lines. These are the turns between those that the roll-off leaves whole. */
    static final int TURNS = 56;

    static final List<CombPattern> ALL = all();

    final int axes;
    final int trainingDigits;
    private final double[] real = new double[TURNS];
    private final double[] imaginary = new double[TURNS];

    private CombPattern(int axes, int trainingDigits) {
        this.axes = axes;
        this.trainingDigits = trainingDigits;
        float[] digits = KnownDigits.comb(trainingDigits);
        int symbols = digits.length / axes;
        double[][] lines = new double[2][symbols];
        for (int i = 0; i < digits.length; i++) {
            lines[i % axes][i / axes] = digits[i];
        }
        new Fft(symbols).forward(lines[0], lines[1]);
        double[] sizes = new double[TURNS];
        for (int i = 0; i < TURNS; i++) {
            int from = Math.floorMod(firstLine() + i, symbols);
            int to = (from + 1) % symbols;
            real[i] = lines[0][to] * lines[0][from] + lines[1][to] * lines[1][from];
            imaginary[i] = lines[1][to] * lines[0][from] - lines[0][to] * lines[1][from];
            sizes[i] = Math.hypot(real[i], imaginary[i]);
        }
        // Turns between strong lines count for more, but only by the root, so that a few do not decide alone.
        double total = Arrays.stream(sizes).map(Math::sqrt).sum();
        for (int i = 0; i < TURNS; i++) {
            double scale = sizes[i] < 1e-9 ? 0 : 1 / (Math.sqrt(sizes[i]) * total);
            real[i] *= scale;
            imaginary[i] *= scale;
        }
    }

    private static List<CombPattern> all() {
        List<CombPattern> all = new ArrayList<>();
        for (int digits = Waveform.MIN_TRAINING_DIGITS; digits <= Waveform.MAX_TRAINING_DIGITS; digits *= 2) {
            all.add(new CombPattern(1, digits));
            all.add(new CombPattern(2, digits));
        }
        return List.copyOf(all);
    }

    /** The first line of the pattern, counted from the centre frequency. */
    int firstLine() {
        return axes == 1 ? 1 : -TURNS / 2;
    }

    /** How well turns of unit size agree with the pattern around a centre: 1 if wholly, and about 0.13 by chance. */
    double agreement(double[] turnsReal, double[] turnsImaginary, int centreLine) {
        double re = 0;
        double im = 0;
        for (int i = 0, line = centreLine + firstLine(); i < TURNS && line < turnsReal.length; i++, line++) {
            re += turnsReal[line] * real[i] + turnsImaginary[line] * imaginary[i];
            im += turnsImaginary[line] * real[i] - turnsReal[line] * imaginary[i];
        }
        return Math.sqrt(re * re + im * im);
    }
}
