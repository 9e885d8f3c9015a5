package io.dhuff.channel;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.StringTokenizer;

/** Reads an impulse response from text. */
final class ResponseFile {
    /** A third of a second at 48 kHz, which one core still convolves in real time. */
    static final int MAX_TAPS = 16_384;

    private static final int MAX_BYTES = 128 * MAX_TAPS;

    private ResponseFile() {}

    static float[] read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IOException("%s is longer than %d bytes".formatted(file, MAX_BYTES));
        }
        List<String> lines = new String(bytes, StandardCharsets.UTF_8).lines().toList();
        float[] taps = new float[MAX_TAPS];
        int count = 0;
        for (int line = 0; line < lines.size(); line++) {
            StringTokenizer words = new StringTokenizer(lines.get(line).split("#", -1)[0], " \t,\uFEFF");
            while (words.hasMoreTokens()) {
                if (count == MAX_TAPS) {
                    throw new IOException("%s has more than %d taps".formatted(file, MAX_TAPS));
                }
                try {
                    taps[count++] = Float.parseFloat(words.nextToken());
                } catch (NumberFormatException e) {
                    throw new IOException(
                            "%s, line %d: expected text with one number for each sample".formatted(file, line + 1), e);
                }
            }
        }
        if (count == 0) {
            throw new IOException(file + " has no numbers");
        }
        return Arrays.copyOf(taps, count);
    }
}
