package io.dhuff.internal.line.block;

import io.dhuff.internal.line.ldpc.ReceivedSamples;
import org.jspecify.annotations.Nullable;

/** A way to protect a block's body. Each holds scratch space, for one thread. */
interface BlockCode {
    /**
     * What it took to get a body right.
     *
     * @param softDigits were put right by soft decisions, which reach only the levels near a sample
     * @param hardDigits were put right by Reed-Solomon parity
     */
    record Repairs(int softDigits, int hardDigits) {
        int digits() {
            return softDigits + hardDigits;
        }
    }

    /** Writes the samples of a body, from {@code start} on. Its content is at the start of {@code digits}. */
    void write(BlockHeader header, byte[] digits, float[] samples, int start);

    /** Finds a body's digits. Returns null if they fail their CRC, or if the budget does not cover the attempt. */
    @Nullable
    Repairs read(BlockHeader header, ReceivedSamples body, byte[] digits, WorkBudget budget);
}
