package io.dhuff.internal.line.ldpc;

/** How the decoder fared with a block. */
public enum Verdict {
    /** Its checks held in good time, but perhaps for a few around an impulse. */
    SOLVED,
    /** It only just got there, or only just did not. A little more parity would have mattered. */
    CLOSE_CALL,
    /** It got nowhere, as after a slip or a long burst. */
    HOPELESS
}
