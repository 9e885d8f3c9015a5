package io.dhuff.cli.recording;

import io.dhuff.SampleFormat;
import io.dhuff.internal.recording.RecordingReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a stream in every form that it may have, side by side, until one of them yields a block. */
public final class SampleReader {
    private record Attempt(RecordingReader reader, @Nullable TextSamples text) {}

    private static final int BUFFER_BYTES = 64 << 10;

    private SampleReader() {}

    /** Reads to the end. Returns the reader that found a recording, if one did. */
    public static Optional<RecordingReader> read(
            InputStream in, @Nullable SampleFormat only, RecordingReader.Listener listener) throws IOException {
        List<Attempt> attempts = new ArrayList<>();
        for (SampleFormat format : only == null ? List.of(SampleFormat.values()) : List.of(only)) {
            attempts.add(new Attempt(new RecordingReader(format, listener), null));
        }
        attempts.add(new Attempt(new RecordingReader(SampleFormat.F32, listener), new TextSamples()));
        byte[] buffer = new byte[BUFFER_BYTES];
        int count;
        do {
            count = in.read(buffer);
            for (Attempt attempt : List.copyOf(attempts)) {
                feed(attempt, buffer, count);
                if (attempt.reader().hasFoundRecording()) {
                    attempts.retainAll(List.of(attempt));
                    break;
                }
            }
        } while (count >= 0);
        return Optional.of(attempts.get(0).reader()).filter(RecordingReader::hasFoundRecording);
    }

    /** A count below zero is the end. */
    private static void feed(Attempt attempt, byte[] buffer, int count) {
        TextSamples text = attempt.text();
        if (count >= 0) {
            ByteBuffer bytes = ByteBuffer.wrap(buffer, 0, count);
            attempt.reader().read(text == null ? bytes : text.convert(bytes));
            return;
        }
        if (text != null) {
            attempt.reader().read(text.finish());
        }
        attempt.reader().finish();
    }
}
