package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * Keeps an even sample of any amount of input, in order, and trains on it.
 *
 * <p>Each piece draws a seeded lot, and stays while its lot is under a threshold that falls whenever the
 * sample is full. So the result depends on nothing but the input, and no period in the input can bias it.
 */
public final class Sampler {
    /** With the search's 10 bytes for each, training fits in a heap of 64 MB. */
    private static final int CAPACITY_BYTES = 3 << 20;

    private static final double MIN_SAVING = 0.02;

    private final Sample sample = new Sample(CAPACITY_BYTES);
    private final long[] byteCounts = new long[Alphabet.BYTE_SYMBOLS];
    private long[] lots = new long[16];
    private long threshold = Long.MAX_VALUE;
    private final Mixer mixer = new Mixer();

    public void add(byte[] bytes, int offset, int length) {
        for (int i = offset; i < offset + length; i++) {
            byteCounts[bytes[i] & 0xFF]++;
        }
        for (int done = 0; done < length; ) {
            int pieceBytes = Math.min(Sample.PIECE_BYTES, length - done);
            offer(bytes, offset + done, pieceBytes);
            done += pieceBytes;
        }
    }

    private void offer(byte[] bytes, int offset, int length) {
        long lot = mixer.next();
        while (lot <= threshold && !sample.hasRoom(length)) {
            thin();
        }
        if (lot <= threshold) {
            if (sample.pieces() == lots.length) {
                lots = Arrays.copyOf(lots, 2 * lots.length);
            }
            lots[sample.pieces()] = lot;
            sample.add(bytes, offset, length);
        }
    }

    private void thin() {
        threshold -= threshold / 8;
        int pieces = sample.pieces();
        sample.retain(piece -> lots[piece] <= threshold);
        for (int piece = 0, kept = 0; piece < pieces; piece++) {
            if (lots[piece] <= threshold) {
                lots[kept++] = lots[piece];
            }
        }
    }

    Sample sample() {
        return sample;
    }

    public boolean isEmpty() {
        return sample.pieces() == 0;
    }

    /** The single bytes, weighed by all the input and not only the sample. */
    public Alphabet trainBytes() {
        byte[][] phrases = new byte[Alphabet.BYTE_SYMBOLS][];
        Arrays.setAll(phrases, value -> new byte[] {(byte) value});
        // The least weight is 2, so a byte that was never seen counts as a quarter of one that was seen once.
        return Alphabet.of(phrases, Arrays.stream(byteCounts).map(n -> 8 * n).toArray());
    }

    /** Gives the single bytes alone, which code faster, where phrases would save next to nothing. */
    public Alphabet trainPhrases(int maxPhrases, int maxPhraseBytes, DoubleConsumer progress) {
        Alphabet phrases = Trainer.train(sample, maxPhrases, maxPhraseBytes, progress);
        Alphabet bytes = trainBytes();
        return sample.wireBytes(phrases, 2, 0) < (1 - MIN_SAVING) * sample.wireBytes(bytes, 2, 0) ? phrases : bytes;
    }
}
