package io.dhuff.codebook;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import io.dhuff.internal.alphabet.CodebookContent;
import io.dhuff.internal.files.AtomicOutput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Phrases and their weights, from which a canonical Huffman code follows at any arity. Immutable.
 *
 * <p>Every codebook holds the 256 single bytes, so it can code any message. Its longer phrases are pieces of the
 * messages that it was trained on: guard it as you would guard them.
 *
 * <p>A trained codebook also has weights for a connection with history. They are no part of its {@link #hash}, so it is
 * still the same codebook to a peer that knows nothing of history.
 *
 * @see CodebookTrainer
 */
public final class Codebook {
    static {
        CodebookContent.convertWith(codebook -> ((Codebook) codebook).alphabet, Codebook::new);
    }

    private final Alphabet alphabet;

    Codebook(Alphabet alphabet) {
        this.alphabet = alphabet;
    }

    /** {@return the small codebook for English text and JSON that peers fall back on} */
    public static Codebook builtIn() {
        return new Codebook(BuiltInAlphabet.get());
    }

    /**
     * Makes a codebook from phrases of your own choice. Weights are rounded to the nearest of 2, 3, 4, 6, 8, 12 and so
     * on, after scaling down if the greatest is over 3 × 2<sup>31</sup>. A single byte that is not listed weighs 2.
     *
     * @param phrases 1 to 255 bytes each, in any order; the weights of repeats add up
     * @param weights how often each phrase is expected
     * @return the codebook
     * @throws IllegalArgumentException if the arrays differ in length, a weight is negative, a phrase is empty or too
     *     long, or more than 65,279 phrases are longer than a byte
     */
    public static Codebook of(byte[][] phrases, long[] weights) {
        return new Codebook(Alphabet.of(phrases, weights));
    }

    /**
     * Reads a codebook file.
     *
     * @param file what {@link #write} or {@code dhuff train} wrote
     * @return the codebook
     * @throws IOException if the file cannot be read
     * @throws DhuffException with {@link ErrorCode#INVALID_CODEBOOK} if it is not a codebook, is cut short, was altered
     *     or has a newer format; the message says which
     */
    public static Codebook read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory, not a codebook");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new Codebook(FileFormat.parse(in.readNBytes(FileFormat.MAX_BYTES + 1), file.toString()));
        }
    }

    /**
     * Reads a codebook from the bytes of its file, such as a resource.
     *
     * @param bytes what {@link #toByteArray} gave
     * @return the codebook
     * @throws DhuffException as {@link #read} does
     */
    public static Codebook parse(byte[] bytes) {
        return new Codebook(FileFormat.parse(bytes, "the data"));
    }

    /**
     * Saves this codebook. A reader sees either the file that was there before or the whole new one, and the file keeps
     * its owner, permissions and links. Where a new file could not have those, as when the old one has hard links, the
     * bytes are copied into the old one, and a reader at that moment may be told that it is damaged.
     *
     * @param file where to save it; {@code .dhc} is the usual ending
     * @throws IOException if the file cannot be written
     */
    public void write(Path file) throws IOException {
        try (AtomicOutput output = new AtomicOutput(file)) {
            output.stream().write(toByteArray());
            output.commit();
        }
    }

    /** {@return the bytes of this codebook's file} */
    public byte[] toByteArray() {
        return FileFormat.serialize(alphabet);
    }

    /** {@return the name that peers know this codebook by: a SHA-256 of its phrases and their weights, as 64 hexadecimal digits} */
    public String hash() {
        return alphabet.withoutHistoryWeights().hashHex();
    }

    /** {@return a copy of the phrases: the 256 single bytes, then the longer ones in unsigned lexicographic order} */
    public byte[][] phrases() {
        byte[][] phrases = new byte[alphabet.size()][];
        for (int symbol = 0; symbol < phrases.length; symbol++) {
            phrases[symbol] = alphabet.phrase(symbol).clone();
        }
        return phrases;
    }

    /** {@return a copy of the weights, in the order of the phrases} */
    public long[] weights() {
        long[] weights = new long[alphabet.size()];
        for (int symbol = 0; symbol < weights.length; symbol++) {
            weights[symbol] = alphabet.weight(symbol);
        }
        return weights;
    }

    /** {@return the number of phrases longer than a byte, which is what a limit on phrases counts} */
    public int phraseCount() {
        return alphabet.phraseCount();
    }

    /** {@return the total length of the phrases longer than a byte} */
    public int phraseBytes() {
        return alphabet.phraseBytes();
    }

    /** {@return whether it was trained for history too; if not, it works with history but saves less} */
    public boolean hasHistoryWeights() {
        return alphabet.hasHistoryWeights();
    }

    /** Two codebooks are equal if their {@link #phrases} and {@link #weights} are. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Codebook that && hash().equals(that.hash());
    }

    @Override
    public int hashCode() {
        return alphabet.withoutHistoryWeights().hashCode();
    }

    /** Gives the size and the start of the hash, and never a phrase. */
    @Override
    public String toString() {
        return "Codebook[" + hash().substring(0, 12) + ", " + phraseCount() + " phrases]";
    }
}
