package io.dhuff.internal.line.block;

/**
 * Keeps decoding in proportion to the samples that have come, whatever a peer puts in them: headers that all claim the
 * same samples, codes that must be built, blocks that never converge. A block that cannot be paid for counts as damaged.
 *
 * <p>The unit is one edge of an LDPC code in one round, about 25 ns. It is counted and not timed, so runs repeat.
 */
final class WorkBudget {
    /** Long blocks take 1 or 2 a sample, or 6 when they fail; the shortest take about 5. */
    private static final int PER_SAMPLE = 8;

    /** Covers the costliest block that there is. */
    private static final int MOST_SAVED = 80_000;

    private int balance = MOST_SAVED;

    void earn(int samples) {
        balance = (int) Math.min(MOST_SAVED, balance + (long) PER_SAMPLE * samples);
    }

    int balance() {
        return balance;
    }

    /** Returns false, and spends nothing, if there is less than this. */
    boolean spend(int work) {
        if (work > balance) {
            return false;
        }
        balance -= work;
        return true;
    }
}
