package io.dhuff.internal.line.rs;

import static io.dhuff.internal.line.rs.ReedSolomon.MAX_STRENGTH;

import java.util.Arrays;

/**
 * Repairs codewords in place: syndromes from the remainder, Berlekamp-Massey, a Chien search and Forney's formula. It
 * holds only scratch space, for one thread. Polynomials here have their lowest power first.
 */
public final class Corrector {
    /** What {@link #correct} returns when it finds more errors than the code can repair. */
    public static final int FAILED = -1;

    /** By p and then i, the logarithm of the generator's root alpha^(i + 1) to the power p. */
    private static final char[][] ROOT_POWER_LOGS = new char[2 * MAX_STRENGTH][2 * MAX_STRENGTH];

    static {
        for (int power = 0; power < 2 * MAX_STRENGTH; power++) {
            for (int i = 0; i < 2 * MAX_STRENGTH; i++) {
                ROOT_POWER_LOGS[power][i] = (char) (power * (i + 1) % Field.ORDER);
            }
        }
    }

    private final long[] register = new long[ReedSolomon.REGISTER_WORDS];
    private final int[] syndromes = new int[2 * MAX_STRENGTH];
    private final int[] syndromeLogs = new int[2 * MAX_STRENGTH];
    private final int[] locator = new int[MAX_STRENGTH + 1];
    private final int[] evaluator = new int[MAX_STRENGTH];
    private final int[] places = new int[MAX_STRENGTH];
    private final char[] values = new char[ReedSolomon.MAX_SYMBOLS];
    private final char[] termValues = new char[ReedSolomon.MAX_SYMBOLS];
    private int[] previousLogs = new int[MAX_STRENGTH + 1];
    private int[] spareLogs = new int[MAX_STRENGTH + 1];

    /**
     * Returns how many symbols it changed, or {@link #FAILED}, having changed none. Too many errors can also lead to
     * another codeword, so a result needs a check of its own.
     */
    public int correct(ReedSolomon code, char[] symbols, int start, int stride, int length) {
        if (code.check(symbols, start, stride, length, register)) {
            return 0;
        }
        findSyndromes(code.paritySymbols());
        int errors = findLocator(code.paritySymbols());
        if (errors == FAILED || findRoots(errors, length) != errors) {
            return FAILED;
        }
        findEvaluator(errors);
        for (int i = 0; i < errors; i++) {
            int power = places[i];
            places[i] = start + (length - 1 - power) * stride;
            symbols[places[i]] ^= (char) magnitude(power, errors);
        }
        return errors;
    }

    /** The array index of one of the symbols that the last call changed. */
    public int place(int error) {
        return places[error];
    }

    private void findSyndromes(int count) {
        Arrays.fill(syndromes, 0, count, 0);
        for (int power = 0; power < count; power++) {
            int coefficient = ReedSolomon.symbolOf(register, count - 1 - power);
            if (coefficient != 0) {
                int log = Field.log(coefficient);
                char[] steps = ROOT_POWER_LOGS[power];
                for (int i = 0; i < count; i++) {
                    syndromes[i] ^= Field.exp(log + steps[i]);
                }
            }
        }
        for (int i = 0; i < count; i++) {
            syndromeLogs[i] = Field.log(syndromes[i]);
        }
    }

    /** Finds the shortest recurrence that gives the syndromes, and returns its length. */
    private int findLocator(int count) {
        Arrays.fill(locator, 0, count / 2 + 1, 0);
        locator[0] = 1;
        previousLogs[0] = 0;
        int degree = 0;
        int previousDegree = 0;
        int previousDiscrepancy = 1;
        int shift = 1;
        for (int step = 0; step < count; step++, shift++) {
            int discrepancy = convolve(step, degree);
            if (discrepancy == 0) {
                continue;
            }
            boolean grows = 2 * degree <= step;
            if (grows) {
                if (step + 1 - degree > count / 2) {
                    return FAILED;
                }
                for (int i = 0; i <= degree; i++) {
                    spareLogs[i] = Field.log(locator[i]);
                }
            }
            int scaleLog = Field.log(Field.divide(discrepancy, previousDiscrepancy));
            for (int i = 0; i <= previousDegree; i++) {
                locator[i + shift] ^= Field.exp(scaleLog + previousLogs[i]);
            }
            if (grows) {
                int[] swap = previousLogs;
                previousLogs = spareLogs;
                spareLogs = swap;
                previousDegree = degree;
                previousDiscrepancy = discrepancy;
                degree = step + 1 - degree;
                shift = 0;
            }
        }
        return degree;
    }

    /** One coefficient of the locator times the syndromes. */
    private int convolve(int power, int degree) {
        int sum = 0;
        for (int i = 0; i <= degree; i++) {
            sum ^= Field.exp(Field.log(locator[i]) + syndromeLogs[power - i]);
        }
        return sum;
    }

    /** An error at x^p makes alpha^-p a root of the locator. Puts each such p in places, and returns how many. */
    private int findRoots(int degree, int length) {
        Arrays.fill(values, 0, length, (char) 1);
        for (int term = 1; term <= degree; term++) {
            if (locator[term] != 0) {
                Progression.of(term).copy(locator[term], termValues, length);
                for (int power = 0; power < length; power++) {
                    values[power] ^= termValues[power];
                }
            }
        }
        int roots = 0;
        for (int power = 0; power < length; power++) {
            if (values[power] == 0) {
                places[roots++] = power;
            }
        }
        return roots;
    }

    private void findEvaluator(int degree) {
        for (int power = 0; power < degree; power++) {
            evaluator[power] = convolve(power, power);
        }
    }

    /** The evaluator over the locator's derivative, both at the root. */
    private int magnitude(int power, int degree) {
        int rootLog = Field.wrap(Field.ORDER - power);
        int numerator = 0;
        int denominator = 0;
        for (int i = 0, log = 0; i < degree; i++, log = Field.wrap(log + rootLog)) {
            numerator ^= Field.exp(Field.log(evaluator[i]) + log);
            // Terms of even power vanish from a derivative in characteristic 2.
            if (i % 2 == 0) {
                denominator ^= Field.exp(Field.log(locator[i + 1]) + log);
            }
        }
        return Field.divide(numerator, denominator);
    }
}
