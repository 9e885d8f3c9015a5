package io.dhuff.internal.line.block;

import io.dhuff.internal.line.ldpc.ReceivedSamples;
import io.dhuff.internal.line.ldpc.Verdict;

/** A way to protect a block's body. Each holds scratch space, for one thread. */
interface BlockCode {
    /**
     * What came of reading a body.
     *
     * @param intact whether the digits passed their CRC
     * @param softDigits were put right by soft decisions, which reach only the levels near a sample
     * @param hardDigits were put right by Reed-Solomon parity
     * @param verdict of the soft decisions, if the code makes any
     */
    record Outcome(boolean intact, int softDigits, int hardDigits, Verdict verdict) {
        static final Outcome HOPELESS = new Outcome(false, 0, 0, Verdict.HOPELESS);

        int correctedDigits() {
            return softDigits + hardDigits;
        }
    }

    /** Writes the samples of a body, from {@code start} on. Its content is at the start of {@code digits}. */
    void write(BlockHeader header, byte[] digits, float[] samples, int start);

    /** Finds a body's digits. It does not try if the budget does not cover the attempt. */
    Outcome read(BlockHeader header, ReceivedSamples body, byte[] digits, WorkBudget budget);
}
