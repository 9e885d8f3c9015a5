package io.dhuff;

/**
 * How one amplitude is written on the {@link Carrier#LEVELS levels} carrier. All formats are little-endian. The integer
 * ones put the outer levels at three quarters of full scale, which leaves room for noise.
 */
public enum SampleFormat {
    /** An IEEE 754 float; the outer levels are -1 and 1. */
    F32(4, 256),
    /** A signed 16-bit integer; the outer levels are -24,576 and 24,576. */
    I16(2, 256),
    /** A signed 8-bit integer; the outer levels are -96 and 96. */
    I8(1, 32);

    private final int bytesPerSample;
    private final int maxArity;

    SampleFormat(int bytesPerSample, int maxArity) {
        this.bytesPerSample = bytesPerSample;
        this.maxArity = maxArity;
    }

    /** {@return the size of one sample} */
    public int bytesPerSample() {
        return bytesPerSample;
    }

    /** {@return the most levels that this format carries} */
    public int maxArity() {
        return maxArity;
    }
}
