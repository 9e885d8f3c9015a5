package io.dhuff.internal.modem;

/** The shape of one symbol: a root-raised-cosine pulse of unit energy, tapered to a finite length. */
final class Pulse {
    /** The pulse is zero further than this from its middle. */
    static final int REACH_SYMBOLS = 24;

    /** Taking the nearest of this many steps in a symbol leaves an error 72 dB under the signal. */
    static final int STEPS_PER_SYMBOL = 2048;

    private static final float[] HALF = new float[REACH_SYMBOLS * STEPS_PER_SYMBOL + 2];

    static {
        for (int i = 0; i < REACH_SYMBOLS * STEPS_PER_SYMBOL; i++) {
            double symbols = (double) i / STEPS_PER_SYMBOL;
            HALF[i] = (float) (rootRaisedCosine(symbols) * taper(symbols));
        }
    }

    private Pulse() {}

    /** The pulse's height at a distance from its middle. */
    static float at(double symbols) {
        double steps = Math.min(Math.abs(symbols), REACH_SYMBOLS) * STEPS_PER_SYMBOL;
        int below = (int) steps;
        return (float) (HALF[below] + (steps - below) * (HALF[below + 1] - HALF[below]));
    }

    private static double rootRaisedCosine(double t) {
        double beta = Waveform.ROLL_OFF;
        // The formula is 0/0 at t = 0 and at t = 1 / (4 beta), and smooth through both.
        double x = t == 0 || Math.abs(4 * beta * t - 1) < 1e-9 ? t + 1e-7 : t;
        return (Math.sin(Math.PI * x * (1 - beta)) + 4 * beta * x * Math.cos(Math.PI * x * (1 + beta)))
                / (Math.PI * x * (1 - 16 * beta * beta * x * x));
    }

    /** A pulse that was cut off would leave echoes at its ends, further away than a short equaliser reaches. */
    private static double taper(double symbols) {
        double share = symbols / REACH_SYMBOLS;
        return Math.cos(Math.PI / 2 * share * share);
    }
}
