package io.dhuff.internal.line.block;

import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The key digits that are added, modulo the arity, to everything after the sync word. They make all levels equally
 * likely whatever the data is, and give a resent block another waveform.
 */
final class Scrambler {
    /** Covers the last serial's start, 17,471, and the longest body, under 14,000 digits. */
    private static final int KEY_DIGITS = 1 << 15;

    private static final int HEADER_DIGITS = 80;
    private static final int DIGITS_PER_SERIAL = 17;
    private static final AtomicReferenceArray<byte[]> KEYS = new AtomicReferenceArray<>(Radix.MAX_ARITY + 1);

    private Scrambler() {}

    /** The whole key of an arity; a header uses the start of arity 2's. The caller must not change it. */
    static byte[] key(int arity) {
        byte[] key = KEYS.get(arity);
        if (key == null) {
            key = new byte[KEY_DIGITS];
            int state = 0;
            for (int i = 0; i < key.length; i++) {
                state = state * 1_664_525 + 1_013_904_223;
                // The generator's top 16 bits are its best. As a fraction of 2^16, times the arity, they give a digit.
                key[i] = (byte) (((state >>> 16) * arity) >>> 16);
            }
            KEYS.set(arity, key);
        }
        return key;
    }

    /** Where in the key a block's body starts. */
    static int bodyStart(int serial) {
        return HEADER_DIGITS + DIGITS_PER_SERIAL * serial;
    }
}
