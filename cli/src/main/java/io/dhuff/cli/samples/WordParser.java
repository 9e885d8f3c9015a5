package io.dhuff.cli.samples;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * Reads text as one row of numbers, however it is broken into lines. Digits need nothing more, since to a reader they
 * are levels with a gain and an offset. A word that is no number counts as a spoiled sample. Zero bytes are passed
 * over, which reads UTF-16.
 */
final class WordParser implements SampleParser {
    private static final int MAX_WORD_CHARS = 64;

    private final List<Track> tracks = Track.of(1, Encoding.F32);
    private final StringBuilder word = new StringBuilder();
    private boolean binary;

    /** Whether a byte is one that text does not have. */
    static boolean isBinary(byte value) {
        return value > 0 && value < '\t';
    }

    @Override
    public List<Track> tracks() {
        return tracks;
    }

    @Override
    public double sampleRate() {
        return Double.NaN;
    }

    @Override
    public void parse(ByteBuffer text) {
        while (text.hasRemaining() && !binary) {
            byte next = text.get();
            binary = isBinary(next);
            if (next > ' ' && next != ',' && next != ';') {
                if (word.length() < MAX_WORD_CHARS) {
                    word.append((char) next);
                }
            } else if (next != 0) {
                endWord();
            }
        }
    }

    @Override
    public void finish() {
        endWord();
    }

    private void endWord() {
        if (!word.isEmpty()) {
            tracks.get(0).add((float) Cells.number(word.toString()));
            word.setLength(0);
        }
    }
}
