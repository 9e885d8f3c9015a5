package io.dhuff.internal.line.rs;

import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The values of one term of a polynomial, c x^j, at x = 1, alpha^-1, alpha^-2 and so on, for any c. They run through a
 * cycle that depends only on j and on c's coset, so each is a stretch of one table, and a root search needs no
 * multiplication: it adds arrays, which the JIT does a vector at a time.
 */
final class Progression {
    private static final AtomicReferenceArray<Progression> BY_POWER =
            new AtomicReferenceArray<>(ReedSolomon.MAX_STRENGTH + 1);

    /** Each cycle in turn, continued for the length of a codeword. */
    private final char[] values;

    private final int[] startByCoefficient = new int[Field.ORDER + 1];

    private Progression(int power) {
        int period = 1;
        while (period * power % Field.ORDER != 0) {
            period++;
        }
        int cycles = Field.ORDER / period;
        values = new char[cycles * (period + Field.ORDER)];
        for (int cycle = 0, at = 0; cycle < cycles; cycle++) {
            for (int i = 0, log = cycle; i < period + Field.ORDER; i++, at++) {
                values[at] = (char) Field.exp(log);
                if (i < period) {
                    startByCoefficient[values[at]] = at;
                }
                log = Field.wrap(log + Field.ORDER - power);
            }
        }
    }

    static Progression of(int power) {
        Progression progression = BY_POWER.get(power);
        if (progression == null) {
            progression = new Progression(power);
            BY_POWER.set(power, progression);
        }
        return progression;
    }

    /** Gives the first {@code count} values for a coefficient that is not zero. */
    void copy(int coefficient, char[] out, int count) {
        System.arraycopy(values, startByCoefficient[coefficient], out, 0, count);
    }
}
