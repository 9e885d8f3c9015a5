package io.dhuff.cli.recording;

import io.dhuff.cli.io.MessageWriter;
import io.dhuff.cli.io.Split;
import io.dhuff.internal.recording.RecordingReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes out the messages that a recording yields, and keeps an account of those that it lost. */
public final class RecoveredMessages implements RecordingReader.Listener {
    /** The layouts by their number in a recording. */
    public static final List<Split> LAYOUTS = List.of(Split.LINES, Split.DELIMITED, Split.FILE, Split.CR);

    private static final int MAX_RANGES_NAMED = 20;

    private final OutputStream out;
    private final @Nullable Split split;
    private final List<String> ranges = new ArrayList<>();
    private @Nullable MessageWriter writer;
    private long messages;
    private long lostMessages;
    private long firstAfterLostEnd;
    private boolean lostCodebook;

    /** With no split, messages are written as they were held before. */
    public RecoveredMessages(OutputStream out, @Nullable Split split) {
        this.out = out;
        this.split = split;
    }

    @Override
    public void message(byte[] message, int layout) {
        if (writer == null) {
            writer = new MessageWriter(out, split != null ? split : LAYOUTS.get(layout % LAYOUTS.size()));
        }
        try {
            writer.write(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        messages++;
    }

    @Override
    public void lost(long first, long last) {
        lostMessages += last - first + 1;
        if (ranges.size() < MAX_RANGES_NAMED) {
            ranges.add(first == last ? Long.toString(first) : first + "-" + last);
        } else if (ranges.size() == MAX_RANGES_NAMED) {
            ranges.add("...");
        }
    }

    @Override
    public void lostEnd(long first) {
        firstAfterLostEnd = first;
    }

    @Override
    public void lostCodebook() {
        lostCodebook = true;
    }

    public void flush() throws IOException {
        if (writer != null) {
            writer.flush();
        }
    }

    public long messages() {
        return messages;
    }

    /** One line on what is missing, if anything is. */
    public Optional<String> losses() {
        List<String> parts = new ArrayList<>();
        if (lostCodebook) {
            parts.add("the codebook is damaged or missing");
        }
        if (lostMessages > 0) {
            parts.add("lost %d (number %s)".formatted(lostMessages, String.join(", ", ranges)));
        }
        if (firstAfterLostEnd > 0) {
            parts.add("the end is missing, and with it any from number %d on".formatted(firstAfterLostEnd));
        }
        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of("recovered %d messages; %s".formatted(messages, String.join("; ", parts)));
    }
}
