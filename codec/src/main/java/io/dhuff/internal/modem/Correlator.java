package io.dhuff.internal.modem;

/** Compares known symbols with values that are half a symbol apart, whatever their gain and phase. */
final class Correlator {
    private final float[] pattern;
    private final int axes;
    private final double patternEnergy;

    // Of the latest place.
    private float real;
    private float imaginary;
    private float energy;

    Correlator(float[] pattern, int axes) {
        this.pattern = pattern;
        this.axes = axes;
        patternEnergy = Vectors.sumOfSquares(pattern, 0, pattern.length);
    }

    /** Lays the pattern over the values, from a number of half symbols after their start. */
    void correlate(float[] values, int halfSymbols) {
        float re = 0;
        float im = 0;
        float squares = 0;
        for (int i = 0, at = halfSymbols * axes; i < pattern.length; i += axes, at += 2 * axes) {
            re += pattern[i] * values[at];
            squares += values[at] * values[at];
            if (axes == 2) {
                re += pattern[i + 1] * values[at + 1];
                im += pattern[i] * values[at + 1] - pattern[i + 1] * values[at];
                squares += values[at + 1] * values[at + 1];
            }
        }
        real = re;
        imaginary = im;
        energy = squares;
    }

    double power() {
        return (double) real * real + (double) imaginary * imaginary;
    }

    /** The share of the values' energy that the pattern explains; NaN in silence. */
    double likeness() {
        return power() / (patternEnergy * energy);
    }

    /** Changes the gain and phase with which the values were read to those that give the pattern. */
    void align(Alignment alignment) {
        if (axes == 1) {
            alignment.gain *= patternEnergy / real;
        } else {
            alignment.gain *= patternEnergy / Math.sqrt(power());
            alignment.phase -= Math.atan2(imaginary, real);
        }
    }
}
