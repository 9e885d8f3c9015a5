package io.dhuff.cli.samples;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One channel of a file, read in one way. It holds the samples of the portion that was read last. */
public final class Track {
    /** More than any sound card or oscilloscope saves in one file. */
    static final int MAX_CHANNELS = 64;

    private final int channel;
    private final float step;
    private final float ceiling;
    private float[] samples = new float[256];
    private int count;

    private Track(int channel, float step, float ceiling) {
        this.channel = channel;
        this.step = step;
        this.ceiling = ceiling;
    }

    static List<Track> of(int channels, Encoding encoding) {
        return IntStream.rangeClosed(1, channels)
                .mapToObj(channel -> new Track(channels == 1 ? 0 : channel, encoding.step(), encoding.ceiling()))
                .toList();
    }

    /** Counted from 1; 0 if it is the only one. */
    public int channel() {
        return channel;
    }

    /** The distance between the values nearest to zero; 0 for floats and text. */
    public float step() {
        return step;
    }

    /** The magnitude at which the file clips; infinite for floats and text. */
    public float ceiling() {
        return ceiling;
    }

    /** The first {@link #count} are valid. One that could not be read is NaN. */
    public float[] samples() {
        return samples;
    }

    public int count() {
        return count;
    }

    void add(float sample) {
        if (count == samples.length) {
            samples = Arrays.copyOf(samples, 2 * count);
        }
        samples[count++] = sample;
    }

    void clear() {
        count = 0;
    }
}
