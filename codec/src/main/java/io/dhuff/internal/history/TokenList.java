package io.dhuff.internal.history;

import io.dhuff.internal.coding.PerThread;

/** The tokens of the frame that a thread is encoding, and the parser's state before each. */
final class TokenList {
    private static final PerThread<TokenList> OF_THREAD = new PerThread<>(TokenList::new);
    private static final int FIELD_MASK = (1 << 21) - 1;

    // Token: bits 62..42 a copy's operand (its distance, or its frames back), bits 41..21 its length in bytes,
    // bits 20..4 the symbol, bits 3..0 the code that the symbol is in.
    long[] tokens = {};

    // State: bits 62..42 the distance before last, bits 41..21 the last distance, bits 20..0 the bits spent so far.
    long[] states = {};

    /** The state after the last token is at this index. */
    int count;

    private TokenList() {}

    /** With room for a frame of this length. */
    static TokenList ofThread(int frameBytes) {
        TokenList list = OF_THREAD.get();
        if (list.tokens.length <= frameBytes) {
            list.tokens = new long[2 * Integer.highestOneBit(Math.max(1024, frameBytes - 1)) + 1];
            list.states = new long[list.tokens.length];
        }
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
