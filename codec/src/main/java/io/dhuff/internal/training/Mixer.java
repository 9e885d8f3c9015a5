package io.dhuff.internal.training;

/** Seeded chance, by SplitMix64. It is written out because no JDK promises to keep its generators as they are. */
final class Mixer {
    private long state;

    /** From 0 to {@link Long#MAX_VALUE}. */
    long next() {
        state += 0x9E3779B97F4A7C15L;
        long mixed = (state ^ (state >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return (mixed ^ (mixed >>> 31)) >>> 1;
    }

    /** From 0 to {@code bound - 1}. */
    int below(int bound) {
        return (int) (((next() >>> 31) * bound) >>> 32);
    }
}
