package io.dhuff.internal.history;

import io.dhuff.internal.coding.Workspace;

/** The tokens of the frame that a thread is encoding, and the parser's state before each. */
final class TokenList {
    private static final int FIELD_MASK = (1 << 21) - 1;

    // Token: bits 62..42 a copy's operand (its distance, or its frames back), bits 41..21 its length in bytes,
    // bits 20..4 the symbol, bits 3..0 the code that the symbol is in.
    final long[] tokens;

    // State: bits 62..42 the distance before last, bits 41..21 the last distance, bits 20..0 the bits spent so far.
    final long[] states;

    /** The state after the last token is at this index. */
    int count;

    private TokenList(int capacity) {
        tokens = new long[capacity];
        states = new long[capacity];
    }

    /** With room for a frame of this length. */
    static TokenList of(Workspace workspace, int frameBytes) {
        if (workspace.companion() instanceof TokenList kept && kept.tokens.length > frameBytes) {
            return kept;
        }
        TokenList list = new TokenList(2 * Integer.highestOneBit(Math.max(1024, frameBytes - 1)) + 1);
        workspace.setCompanion(list);
        return list;
    }

    static long token(int code, int symbol, int length, int operand) {
        return (long) operand << 42 | (long) length << 21 | (long) symbol << 4 | code;
    }

    static int code(long token) {
        return (int) token & 15;
    }

    static int symbol(long token) {
        return ((int) token & FIELD_MASK) >>> 4;
    }

    static int length(long token) {
        return (int) (token >>> 21) & FIELD_MASK;
    }

    static int operand(long token) {
        return (int) (token >>> 42);
    }

    /** Adding to a state adds to its bits. No frame that is parsed can take 2^21 of them. */
    static long state(int lastDistance, int distanceBefore, int bits) {
        return (long) distanceBefore << 42 | (long) lastDistance << 21 | bits;
    }

    /** The state after a copy from one of the last two distances, but for its bits. */
    static long afterRepeat(long state, int kind) {
        long swap = ((state >>> 21 ^ state >>> 42) & FIELD_MASK) * kind;
        return state ^ (swap << 42 | swap << 21);
    }

    /** The state after any copy, by when {@code bits} have been spent. */
    static long afterCopy(long state, int distance, int bits) {
        int last = lastDistance(state);
        return state(distance, distance == last ? distanceBefore(state) : last, bits);
    }

    static int bits(long state) {
        return (int) state & FIELD_MASK;
    }

    static int lastDistance(long state) {
        return (int) (state >>> 21) & FIELD_MASK;
    }

    static int distanceBefore(long state) {
        return (int) (state >>> 42);
    }
}
