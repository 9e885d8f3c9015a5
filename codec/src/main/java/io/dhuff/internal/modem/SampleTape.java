package io.dhuff.internal.modem;

/** The latest samples, by their place in the whole stream, so that a receiver can go back over them. */
final class SampleTape {
    /** Far above any signal, and low enough that sums of squares stay finite in a float. */
    private static final double MAX_SAMPLE = 1e12;

    private static final int MIN_CAPACITY = 1 << 14;

    private final int capacity;
    private float[] samples = new float[MIN_CAPACITY];
    private long start;
    private int count;
    private long neededFrom;
    private boolean finished;

    /** Beyond the capacity, the oldest samples are dropped even if they are needed. */
    SampleTape(int capacity) {
        this.capacity = Math.max(MIN_CAPACITY, capacity);
    }

    int capacity() {
        return capacity;
    }

    /** Adds a few thousand samples at most. NaN is taken as 0. */
    void append(float[] in, int from, int length) {
        if (count + length > samples.length) {
            long needed = Math.min(count, end() - Math.min(neededFrom, end()));
            int kept = (int) Math.min(needed, capacity * 3L / 4);
            int size = (int) Math.min(capacity, Math.max(MIN_CAPACITY, 2L * (kept + length)));
            float[] target = size > samples.length || size < samples.length / 8 ? new float[size] : samples;
            System.arraycopy(samples, count - kept, target, 0, kept);
            samples = target;
            start += count - kept;
            count = kept;
        }
        for (int i = 0; i < length; i++) {
            samples[count + i] = (float) Vectors.clamp(in[from + i], MAX_SAMPLE);
        }
        count += length;
    }

    void releaseBefore(long position) {
        neededFrom = position;
    }

    /** From now on, what lies past the end is silence and need not be waited for. */
    void finish() {
        finished = true;
    }

    boolean isFinished() {
        return finished;
    }

    long start() {
        return start;
    }

    long end() {
        return start + count;
    }

    /** A sample, or 0 if it is not held. */
    float at(long position) {
        return position >= start && position < end() ? samples[(int) (position - start)] : 0;
    }

    /** The sum of {@code taps[i] * at(position + i)}. */
    float dot(float[] taps, long position) {
        if (position >= start && position + taps.length <= end()) {
            return Vectors.dot(taps, samples, (int) (position - start));
        }
        float sum = 0;
        for (long i = Math.max(position, start); i < Math.min(position + taps.length, end()); i++) {
            sum += taps[(int) (i - position)] * at(i);
        }
        return sum;
    }
}
