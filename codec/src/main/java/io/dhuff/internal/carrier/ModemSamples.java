package io.dhuff.internal.carrier;

import java.nio.ByteBuffer;

/**
 * Signed 16-bit little-endian samples, with full scale at 1. The stream has no framing, so after a lost byte every
 * sample would be made of the wrong two. A reader notices that from the bytes themselves: the high ones are small,
 * while the low ones take all values alike, or are all zero if the sound has only 8 bits.
 */
final class ModemSamples {
    private static final float FULL_SCALE = 32_768;

    /** The mean size of this many random bytes is known to within 2%. */
    private static final int JUDGED_SAMPLES = 1024;

    private static final double CLEARLY_SMALLER = 0.7;

    private boolean hasLowByte;
    private byte lowByte;
    private int judged;
    private int lowSizes;
    private int highSizes;
    private int highest;
    private int lowest;

    static void write(float[] samples, int count, ByteBuffer out) {
        for (int i = 0; i < count; i++) {
            int value = Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(samples[i] * FULL_SCALE)));
            out.put((byte) value).put((byte) (value >> Byte.SIZE));
        }
    }

    /** Takes bytes until they end or the array is full. Returns how many samples they made. */
    int read(ByteBuffer bytes, float[] samples) {
        int count = 0;
        while (bytes.hasRemaining() && count < samples.length) {
            byte next = bytes.get();
            if (hasLowByte) {
                samples[count++] = (next * 256 + Byte.toUnsignedInt(lowByte)) / FULL_SCALE;
            }
            // Out of step, what was taken for a high byte is the next sample's low one.
            hasLowByte = !hasLowByte || isOutOfStep(lowByte, next);
            lowByte = next;
        }
        return count;
    }

    private boolean isOutOfStep(byte low, byte high) {
        // Clipped samples have large high bytes and all the same low ones, and so would look swapped.
        int value = high * 256 + Byte.toUnsignedInt(low);
        if (value != highest && value != lowest) {
            lowSizes += Math.abs(low);
            highSizes += Math.abs(high);
        }
        highest = Math.max(highest, value);
        lowest = Math.min(lowest, value);
        if (++judged < JUDGED_SAMPLES) {
            return false;
        }
        boolean swapped =
                highSizes == 0 ? lowSizes > 2 * JUDGED_SAMPLES : lowSizes > 0 && lowSizes < CLEARLY_SMALLER * highSizes;
        judged = 0;
        highest = 0;
        lowest = 0;
        lowSizes = 0;
        highSizes = 0;
        return swapped;
    }
}
