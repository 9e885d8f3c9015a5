package io.dhuff.codebook;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.training.Sampler;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/**
 * Trains a {@link Codebook} on sample messages.
 *
 * <pre>{@code
 * CodebookTrainer trainer = new CodebookTrainer();
 * messages.forEach(trainer::add);
 * trainer.train().write(Path.of("trades.dhc"));
 * }</pre>
 *
 * <p>Add messages in the order in which they were sent: that lets the trainer tell lasting phrases from passing ones,
 * such as timestamps, and weigh copies from a connection's history. It keeps even samples of at most 5 MiB, so any amount may be added. The same messages and
 * settings give the same codebook on every machine. It is not safe for several threads at once.
 */
public final class CodebookTrainer {
    private final Sampler sampler = new Sampler();
    private boolean bytesOnly;
    private int maxPhrases = 16_384;
    private int maxPhraseBytes = 512 * 1024;

    /** Starts with no messages, and with the limits that a peer has by default. */
    public CodebookTrainer() {}

    /**
     * Chooses whether to weigh the 256 single bytes and learn no phrases. That codes long messages fastest, and keeps
     * all pieces of the messages out of the codebook, but compresses much less.
     *
     * @param bytesOnly false by default
     * @return this trainer
     */
    public CodebookTrainer bytesOnly(boolean bytesOnly) {
        this.bytesOnly = bytesOnly;
        return this;
    }

    /**
     * Limits the number of phrases longer than a byte. The trainer keeps fewer if more would not help.
     *
     * @param maxPhrases 0 to 65,279; 16,384 by default
     * @return this trainer
     * @throws IllegalArgumentException if it is out of range
     */
    public CodebookTrainer maxPhrases(int maxPhrases) {
        if (maxPhrases < 0 || maxPhrases > Alphabet.MAX_PHRASES) {
            throw new IllegalArgumentException(
                    "the limit on phrases is " + maxPhrases + "; it must be 0 to " + Alphabet.MAX_PHRASES);
        }
        this.maxPhrases = maxPhrases;
        return this;
    }

    /**
     * Limits the total length of the phrases longer than a byte.
     *
     * @param maxPhraseBytes 512 KiB by default
     * @return this trainer
     * @throws IllegalArgumentException if it is negative
     */
    public CodebookTrainer maxPhraseBytes(int maxPhraseBytes) {
        if (maxPhraseBytes < 0) {
            throw new IllegalArgumentException(
                    "the limit on phrase bytes is " + maxPhraseBytes + "; it must not be negative");
        }
        this.maxPhraseBytes = maxPhraseBytes;
        return this;
    }

    /**
     * Adds a message. The trainer copies what it keeps.
     *
     * @param message of any length
     * @return this trainer
     */
    public CodebookTrainer add(byte[] message) {
        return add(message, 0, message.length);
    }

    /**
     * Adds a message that is part of an array.
     *
     * @param bytes the array
     * @param offset where the message starts
     * @param length its length
     * @return this trainer
     * @throws IndexOutOfBoundsException if that is not inside the array
     */
    public CodebookTrainer add(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        sampler.add(bytes, offset, length);
        return this;
    }

    /**
     * Trains on the messages so far. It takes up to some seconds, so keep it off an event loop. More messages may be
     * added afterwards, for another codebook.
     *
     * @return the codebook
     * @throws IllegalStateException if no message was added, or only empty ones
     */
    public Codebook train() {
        return train(share -> {});
    }

    /**
     * Trains as {@link #train()} does, and reports progress.
     *
     * @param progress told now and then, on this thread, what share of the work is done: from 0 to 1
     * @return the codebook
     * @throws IllegalStateException if no message was added, or only empty ones
     */
    public Codebook train(DoubleConsumer progress) {
        if (sampler.isEmpty()) {
            throw new IllegalStateException("nothing to train on: there are no messages, or only empty ones");
        }
        Alphabet alphabet = bytesOnly || maxPhrases == 0
                ? sampler.trainBytes()
                : sampler.trainPhrases(maxPhrases, maxPhraseBytes, progress);
        Codebook codebook = new Codebook(sampler.trainHistory(alphabet));
        progress.accept(1);
        return codebook;
    }
}
