package io.dhuff.internal.line.rs;

/** GF(1024), as polynomials modulo x^10 + x^3 + 1. The element x, called alpha, generates it. */
final class Field {
    /** How many elements are not zero, and so the period of the powers of alpha. */
    static final int ORDER = 1023;

    /** Stands for the logarithm of zero. Any sum with it indexes the zeros that end EXP, so no product needs a branch. */
    static final int LOG_OF_ZERO = 2 * ORDER + 1;

    private static final int MODULUS = 0x409;
    private static final char[] EXP = new char[2 * LOG_OF_ZERO + 1];
    private static final char[] LOG = new char[ORDER + 1];

    static {
        int value = 1;
        for (int power = 0; power < ORDER; power++) {
            EXP[power] = (char) value;
            EXP[power + ORDER] = (char) value;
            LOG[value] = (char) power;
            value <<= 1;
            if (value > ORDER) {
                value ^= MODULUS;
            }
        }
        LOG[0] = LOG_OF_ZERO;
    }

    private Field() {}

    /** Alpha to a power below 2 * ORDER; zero for a sum that includes {@link #LOG_OF_ZERO}. */
    static int exp(int power) {
        return EXP[power];
    }

    static int log(int value) {
        return LOG[value];
    }

    static int multiply(int a, int b) {
        return EXP[LOG[a] + LOG[b]];
    }

    static int divide(int a, int nonZero) {
        return EXP[LOG[a] + ORDER - LOG[nonZero]];
    }

    /** Reduces a power that is below 2 * ORDER. */
    static int wrap(int power) {
        int less = power - ORDER;
        // The shift spreads the sign over all bits, so ORDER is added back only to a negative value, with no branch.
        return less + (less >> 31 & ORDER);
    }
}
