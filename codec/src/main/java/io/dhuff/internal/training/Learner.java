package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Learns from what one connection sends. It knows no thread or clock: call it from one thread, and run each round
 * wherever you like, one at a time.
 *
 * <p>It keeps the last 256 KiB that were sent, and nothing while the next round is further off than that.
 */
public final class Learner {
    static final int WINDOW_BYTES = 256 * 1024;

    /** About how much traffic a trained phrase stands for. It weighs a given codebook against the connection's own. */
    private static final int EVIDENCE_BYTES_PER_PHRASE = 200;

    // The share of a new alphabet's weights that comes from the one before.
    private static final double MIN_INHERITANCE = 0.2;
    private static final double MAX_INHERITANCE = 0.8;

    private final int maxPhrases;
    private final int maxPhraseBytes;
    private final Schedule schedule = new Schedule();
    private @Nullable Sample window;

    /** What the alphabet that the first round started from stands for. */
    private long evidenceBytes = -1;

    private volatile boolean roundWasFruitless;

    public Learner(int maxPhrases, int maxPhraseBytes) {
        this.maxPhrases = Math.min(maxPhrases, Alphabet.MAX_PHRASES);
        this.maxPhraseBytes = maxPhraseBytes;
    }

    /** Takes note of a frame that was sent, and of its size on the wire. */
    public void observe(byte[] bytes, int offset, int length, int wireBytes) {
        if (roundWasFruitless) {
            roundWasFruitless = false;
            schedule.backOff();
        }
        schedule.count(length, wireBytes);
        if (schedule.bytesUntilDue() >= WINDOW_BYTES) {
            window = null;
            return;
        }
        if (window == null) {
            window = new Sample(WINDOW_BYTES);
        }
        for (int done = 0; done < length; done += Sample.PIECE_BYTES) {
            int pieceBytes = Math.min(Sample.PIECE_BYTES, length - done);
            while (!window.hasRoom(pieceBytes)) {
                int firstKept = window.pieces() / 8 + 1;
                window.retain(piece -> piece >= firstKept);
            }
            window.add(bytes, offset + done, pieceBytes);
        }
    }

    public boolean isDue() {
        return schedule.bytesUntilDue() <= 0;
    }

    /** Takes a snapshot. The supplier may run on any thread, and gives an alphabet only if it should pay for itself. */
    public Supplier<Optional<Alphabet>> beginRound(Alphabet current, int arity) {
        if (window == null) {
            return Optional::empty;
        }
        if (evidenceBytes < 0) {
            evidenceBytes = current.equals(BuiltInAlphabet.get())
                    ? 0
                    : (long) EVIDENCE_BYTES_PER_PHRASE * current.phraseCount();
        }
        Sample snapshot = window.copy(0, window.pieces());
        long sentBytes = schedule.sentBytes();
        double inheritance = Math.max(
                MIN_INHERITANCE, Math.min(MAX_INHERITANCE, (double) evidenceBytes / (evidenceBytes + sentBytes)));
        schedule.roundBegan();
        return () -> {
            Search search = new Search(current, inheritance, snapshot.length(), maxPhrases, maxPhraseBytes);
            // With nothing else to go by, a connection is expected to send as much again as it has.
            Optional<Alphabet> next = new Round(search, snapshot, sentBytes).improve(current, arity);
            roundWasFruitless = next.isEmpty();
            return next;
        };
    }
}
