package io.dhuff.bench.fuzz;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;

/** What a target reports, by throwing. Hangs and huge allocations are left to the fuzzer's time and heap limits. */
final class Findings {
    private Findings() {}

    /** Bad input may be refused, but only with a fault that blames it. */
    static void requireRefusal(Throwable failure) {
        if (!(failure instanceof DhuffException fault)
                || (fault.code() == ErrorCode.INTERNAL_ERROR && !fault.reportedByPeer())) {
            throw new AssertionError("not a clean refusal", failure);
        }
    }

    static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
