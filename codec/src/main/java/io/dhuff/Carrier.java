package io.dhuff;

/** How digits travel. Both peers must use the same carrier. */
public enum Carrier {
    /** Packed densely into bytes, on a channel that is already reliable. */
    BYTES,
    /** One digit a sample, with correction and resending, on a noisy multi-level channel. */
    LEVELS
}
