package io.dhuff.cli.samples;

import java.nio.ByteBuffer;
import java.util.List;

/** One way to read a file's bytes as samples. It is given them in portions of any size. */
interface SampleParser {
    /** One for each channel. Parsing adds to them. */
    List<Track> tracks();

    void parse(ByteBuffer bytes);

    /** The bytes have ended. */
    default void finish() {}

    /** Samples a second, as far as is known by now; NaN if the file does not say. */
    double sampleRate();
}
