package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import java.util.Optional;
import java.util.function.Supplier;

/** Decides when one connection should train on what it has sent. It knows no thread or clock. */
public final class Learner {
    private static final int WINDOW_BYTES = 256 * 1024;

    private final int maxPhrases;
    private final int maxPhraseBytes;
    private final Sample window = new Sample(WINDOW_BYTES);
    private long sentBytes;
    private long sentWireBytes;
    private long dueAtBytes = 8192;

    public Learner(int maxPhrases, int maxPhraseBytes) {
        this.maxPhrases = maxPhrases;
        this.maxPhraseBytes = maxPhraseBytes;
    }

    /** Takes note of a frame that was sent, and of its size on the wire. */
    public void observe(byte[] bytes, int offset, int length, int wireBytes) {
        sentBytes += length;
        sentWireBytes += wireBytes;
        for (int done = 0; done < length; done += Sample.PIECE_BYTES) {
            int pieceBytes = Math.min(Sample.PIECE_BYTES, length - done);
            while (!window.hasRoom(pieceBytes)) {
                int firstKept = window.pieces() / 4 + 1;
                window.retain(piece -> piece >= firstKept);
            }
            window.add(bytes, offset + done, pieceBytes);
        }
    }

    public boolean isDue() {
        return sentBytes >= dueAtBytes;
    }

    /** Takes a snapshot. The supplier may run on any thread, and gives an alphabet only if it should pay for itself. */
    public Supplier<Optional<Alphabet>> beginRound(Alphabet current, int arity) {
        Sample snapshot = window.copy(0, window.pieces());
        dueAtBytes = 4 * sentBytes;
        long spentBytes = sentWireBytes;
        return () -> Optional.of(Trainer.train(snapshot, maxPhrases, maxPhraseBytes, share -> {}))
                .filter(next -> next.phraseCount() > 0 && next.phraseBytes() < spentBytes && !next.equals(current));
    }
}
