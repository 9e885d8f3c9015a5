package io.dhuff.internal.line.rate;

/**
 * What the sender believes of its line.
 *
 * @param sigma of the Gaussian noise, where an outer level is 1
 * @param outlierRate the share of samples that impulses spoil, at any arity
 * @param lossesPerSample how often something that parity cannot repair, such as a slip, spoils a whole block
 * @param maxContentDigits the longest block that does not hold the line for too long
 */
record Conditions(double sigma, double outlierRate, double lossesPerSample, int maxContentDigits) {
    /** Whether a plan made for the other conditions is worth making again. */
    boolean differFrom(Conditions other) {
        return apart(sigma, other.sigma, 1.015)
                || apart(outlierRate + 1e-4, other.outlierRate + 1e-4, 1.3)
                || apart(lossesPerSample + 1e-6, other.lossesPerSample + 1e-6, 1.4)
                || maxContentDigits != other.maxContentDigits;
    }

    private static boolean apart(double a, double b, double ratio) {
        return a > b * ratio || b > a * ratio;
    }
}
