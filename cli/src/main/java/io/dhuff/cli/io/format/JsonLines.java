package io.dhuff.cli.io.format;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** JSON, turned into one line for each element of an array, or for each value of a sequence. */
public final class JsonLines extends ConvertedStream {
    /**
     * An array that other values follow is one message of a sequence, as market feeds have them. That shows only at its
     * end, so an array that is longer than this is taken for a list of messages.
     */
    private static final int LOOK_AHEAD_BYTES = 1 << 20;

    private final BufferedInputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private @Nullable JsonCompactor compactor;

    public JsonLines(InputStream in) {
        this.in = new BufferedInputStream(in);
    }

    @Override
    protected boolean convert(ByteArrayOutputStream out) throws IOException {
        if (compactor == null) {
            skipByteOrderMark();
            compactor = new JsonCompactor(isOneArray());
        }
        int length = in.read(buffer);
        for (int i = 0; i < length; i++) {
            compactor.add(buffer[i] & 0xFF, out);
        }
        if (length < 0) {
            compactor.finish(out);
        }
        return length >= 0;
    }

    private void skipByteOrderMark() throws IOException {
        in.mark(4);
        int first = in.read();
        int second = in.read();
        if (first == 0xEF && second == 0xBB && in.read() == 0xBF) {
            return;
        }
        if (first == 0 || second == 0 || (first >= 0xFE && second >= 0xFE)) {
            throw new IOException("looks like UTF-16; convert it with 'iconv -f UTF-16 -t UTF-8'");
        }
        in.reset();
    }

    private boolean isOneArray() throws IOException {
        JsonCompactor trial = new JsonCompactor(false);
        ByteArrayOutputStream tokens = new ByteArrayOutputStream();
        in.mark(LOOK_AHEAD_BYTES + 1);
        try {
            for (int i = 0; i < LOOK_AHEAD_BYTES && !trial.isSequence(); i++) {
                int value = in.read();
                if (tokens.size() == 0 && value > ' ' && value != '[') {
                    return false;
                }
                if (value < 0 || !accepts(trial, value, tokens)) {
                    break;
                }
            }
            return !trial.isSequence();
        } finally {
            in.reset();
        }
    }

    /** A fault is left for the real pass, which first gives the messages that come before it. */
    private static boolean accepts(JsonCompactor trial, int value, ByteArrayOutputStream tokens) {
        try {
            trial.add(value, tokens);
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
