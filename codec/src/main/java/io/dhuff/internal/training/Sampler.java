package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.history.HistoryTrainer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Keeps samples of any amount of input, and trains on them: scattered pieces for phrases, and runs for history. */
public final class Sampler {
    /** With the search's 10 bytes for each, training fits in a heap of 64 MB. */
    private static final int CAPACITY_BYTES = 3 << 20;

    private static final double MIN_SAVING = 0.02;

    private static final int RUNS_CAPACITY_BYTES = 2 << 20;

    /** Twice the usual history, so that most of a run is coded as it would be on a connection. */
    private static final int RUN_BYTES = 64 << 10;

    private final Lottery scattered = new Lottery(CAPACITY_BYTES, 1);
    private final Lottery runs = new Lottery(RUNS_CAPACITY_BYTES, RUN_BYTES);
    private final Sample sample = scattered.sample();
    private final long[] byteCounts = new long[Alphabet.BYTE_SYMBOLS];

    public void add(byte[] bytes, int offset, int length) {
        for (int i = offset; i < offset + length; i++) {
            byteCounts[bytes[i] & 0xFF]++;
        }
        for (int done = 0; done < length; ) {
            int pieceBytes = Math.min(Sample.PIECE_BYTES, length - done);
            scattered.offer(bytes, offset + done, pieceBytes);
            runs.offer(bytes, offset + done, pieceBytes);
            done += pieceBytes;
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

    /** The alphabet with weights for a connection with history. */
    public Alphabet trainHistory(Alphabet alphabet) {
        Sample kept = runs.sample();
        List<byte[]> frames = new AbstractList<>() {
            @Override
            public byte[] get(int piece) {
                return Arrays.copyOfRange(kept.bytes(), kept.start(piece), kept.end(piece));
            }

            @Override
            public int size() {
                return kept.pieces();
            }
        };
        return HistoryTrainer.train(alphabet, frames);
    }
}
