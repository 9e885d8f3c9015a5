package io.dhuff.cli.recording;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Turns numbers in text into float samples. Digits need nothing more, since to a reader they are levels with a gain and
 * an offset. A word that is no number counts as a spoiled sample. Zero bytes are passed over, which reads UTF-16.
 */
final class TextSamples {
    private static final int MAX_WORD_CHARS = 64;

    private final StringBuilder word = new StringBuilder();
    private boolean binary;

    /** Gives the samples that end in these bytes; none, once the input has shown that it is not text. */
    ByteBuffer convert(ByteBuffer text) {
        ByteBuffer samples = ByteBuffer.allocate(binary ? 0 : Float.BYTES * (text.remaining() / 2 + 1))
                .order(ByteOrder.LITTLE_ENDIAN);
        while (text.hasRemaining() && !binary) {
            byte next = text.get();
            binary = next > 0 && next < '\t';
            if (next > ' ' && next != ',' && next != ';') {
                if (word.length() < MAX_WORD_CHARS) {
                    word.append((char) next);
                }
            } else if (next != 0 && !word.isEmpty()) {
                samples.putFloat(takeWord());
            }
        }
        return samples.flip();
    }

    ByteBuffer finish() {
        return convert(ByteBuffer.wrap(new byte[] {'\n'}));
    }

    private float takeWord() {
        try {
            return Float.parseFloat(word.toString());
        } catch (NumberFormatException e) {
            return Float.NaN;
        } finally {
            word.setLength(0);
        }
    }
}
