package io.dhuff.internal.line.block;

import io.dhuff.internal.line.ldpc.ReceivedSamples;

/** Takes the nearest level for each sample. NaN counts as the lowest. */
final class Slicer {
    /** Adding 1.5 * 2^23 to a small float rounds it to an integer, which then stands in the low bits. */
    private static final float ROUNDER = 12_582_912f;

    private static final int STRETCH_SAMPLES = 2048;

    private float[] stretch = {};

    void slice(int arity, ReceivedSamples from, int count, byte[] levels) {
        if (stretch.length == 0) {
            stretch = new float[STRETCH_SAMPLES];
        }
        float[] work = stretch;
        float top = arity - 1;
        float scale = (float) (top / (2 * from.gain()));
        float bias = (float) (top / 2.0 - from.offset() * scale);
        // Three simple passes beat one: the JIT turns the first into vector code, if it works in place from index 0.
        for (int done = 0; done < count; done += work.length) {
            int size = Math.min(work.length, count - done);
            System.arraycopy(from.samples(), from.start() + done, work, 0, size);
            for (int i = 0; i < size; i++) {
                work[i] = Math.max(0, Math.min(top, work[i] * scale + bias)) + ROUNDER;
            }
            for (int i = 0; i < size; i++) {
                levels[done + i] = (byte) Float.floatToIntBits(work[i]);
            }
        }
    }
}
