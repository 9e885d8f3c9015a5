package io.dhuff.internal.history;

/**
 * Where the next few bytes were seen before: by their hash, the last two places at which they were looked up. A stale or
 * wrong place does no harm, since whoever uses it compares the bytes.
 */
final class Places {
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;
    private static final int FRAME_MASK = Tokens.FRAMES_BACK.max() - 1;

    // A pair of places has the later in its low half. From the top, a place has its position in the direction, then
    // more
    // bits of the hash, which spare most comparisons, and in bits 7..0 its frame's number. Both numbers wrap around.
    private final long[] pairs;
    private final int slotShift;
    private final int positionShift;
    private final int checkMask;

    /** Multiplying by it also drops the bytes that are not hashed. */
    private final long multiplier;

    Places(int windowBytes, int slots, int hashedBytes) {
        pairs = new long[slots];
        slotShift = Long.numberOfLeadingZeros(slots - 1L);
        // One bit more than the window needs, so that a place which has just left it is not taken for a near one.
        positionShift = Math.min(18, Integer.numberOfLeadingZeros(windowBytes - 1) - 1);
        checkMask = (1 << positionShift) - 1 - FRAME_MASK;
        multiplier = GOLDEN_RATIO << (Long.SIZE - Byte.SIZE * hashedBytes);
    }

    /**
     * Enters a place, whose bytes begin with {@code word}. Returns the two that were in its slot, for {@link #mayMatch},
     * {@link #distance} and {@link #framesBack}.
     */
    long note(long word, int position, int frameNumber) {
        long hash = word * multiplier;
        int slot = (int) (hash >>> slotShift);
        int check = (int) (hash >>> 28) & checkMask;
        long pair = pairs[slot];
        pairs[slot] = pair << 32 | Integer.toUnsignedLong(position << positionShift | check | frameNumber);
        return pair ^ ((long) check << 32 | check);
    }

    boolean mayMatch(long pair) {
        return Math.min((int) pair & checkMask, (int) (pair >>> 32) & checkMask) == 0;
    }

    /** From 1 to {@code reach}, whatever the place holds. */
    int distance(int place, int position, int reach) {
        return Math.min(reach, ((position - (place >>> positionShift) - 1) & (-1 >>> positionShift)) + 1);
    }

    /** From 1 to 256. */
    static int framesBack(int place, int frameNumber) {
        return ((frameNumber - place - 1) & FRAME_MASK) + 1;
    }
}
