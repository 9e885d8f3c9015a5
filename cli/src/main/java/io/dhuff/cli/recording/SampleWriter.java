package io.dhuff.cli.recording;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.sample.Samples;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** The two forms in which a recording is written. */
public final class SampleWriter {
    private SampleWriter() {}

    public static Line.Output raw(SampleFormat format, OutputStream out) {
        return (samples, count) -> {
            ByteBuffer bytes = ByteBuffer.allocate(count * format.bytesPerSample());
            Samples.write(format, samples, 0, count, bytes);
            write(bytes.array(), out);
        };
    }

    /** The number of each sample's level, from 0 for the lowest, one a line. */
    public static Line.Output digits(int arity, OutputStream out) {
        return (samples, count) -> {
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < count; i++) {
                text.append(Math.round((samples[i] + 1) / 2 * (arity - 1))).append('\n');
            }
            write(text.toString().getBytes(StandardCharsets.US_ASCII), out);
        };
    }

    private static void write(byte[] bytes, OutputStream out) {
        try {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
