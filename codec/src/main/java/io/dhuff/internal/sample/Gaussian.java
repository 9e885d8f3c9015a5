package io.dhuff.internal.sample;

/** Equally spaced levels between -1 and 1, in Gaussian noise. */
public final class Gaussian {
    private Gaussian() {}

    /** The noise's standard deviation at a peak SNR. */
    public static double sigma(double snrDb) {
        return Math.pow(10, -snrDb / 20);
    }

    /** The chance that a sample is nearer to another level than to its own. */
    public static double symbolErrorRate(int arity, double sigma) {
        return 2 * (1 - 1.0 / arity) * tail(1 / ((arity - 1) * sigma));
    }

    /** Q(x), the chance that a standard normal value exceeds x, to about 12 digits. */
    public static double tail(double x) {
        if (x < 0) {
            return 1 - tail(-x);
        }
        double density = Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
        if (x < 3) {
            // 1/2 - Q(x) = density * (x + x^3/3 + x^5/(3*5) + ...), which cancels badly for a large x.
            double sum = 0;
            double term = x;
            for (int odd = 3; term > 1e-17; odd += 2) {
                sum += term;
                term *= x * x / odd;
            }
            return 0.5 - density * sum;
        }
        // Q(x) = density / (x + 1/(x + 2/(x + ...))), which converges slowly for a small x.
        double denominator = x;
        for (int depth = 40; depth > 0; depth--) {
            denominator = x + depth / denominator;
        }
        return density / denominator;
    }
}
