package io.dhuff.cli.recording;

import io.dhuff.SampleFormat;
import io.dhuff.cli.samples.SampleOutput;
import io.dhuff.internal.line.Line;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** The forms in which a recording without the modem is written, with one sample for each digit. */
public final class PlainLevels {
    /** As {@link SampleFormat} promises. */
    private static final float OUTER_LEVEL_OF_INTEGERS = 0.75f;

    private PlainLevels() {}

    public static Line.Output samplesTo(SampleOutput file, SampleFormat format) {
        float gain = format == SampleFormat.F32 ? 1 : OUTER_LEVEL_OF_INTEGERS;
        return (levels, count) -> file.write(levels, count, gain);
    }

    /** The number of each sample's level, from 0 for the lowest, one a line. */
    public static Line.Output digitsTo(OutputStream out, int arity) {
        return (levels, count) -> {
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < count; i++) {
                text.append(Math.round((levels[i] + 1) / 2 * (arity - 1))).append('\n');
            }
            try {
                out.write(text.toString().getBytes(StandardCharsets.US_ASCII));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }
}
