package io.dhuff.internal.alphabet;

import static io.dhuff.internal.alphabet.Alphabet.BYTE_SYMBOLS;

import com.google.protobuf.CodedInputStream;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * The compact form in which an alphabet travels: what changed since a base that both sides hold.
 *
 * <pre>
 * varint   the number of phrases added
 * then one raw DEFLATE stream, with the base's phrases as its preset dictionary, of five columns:
 *   fates      a byte for each symbol of the base: 0 if dropped, else 1 + (new class - old class) mod 64
 *   classes    a byte for each added phrase
 *   shared     the same: how many bytes it starts with that the added phrase before it does too
 *   remaining  the same: how many bytes follow those
 *   tails      those bytes
 * and, if the alphabet has weights for history, of a sixth:
 *   history    a byte for each: (its class - that of the same symbol in the code before, or 0) mod 64
 * </pre>
 *
 * Like values stand together so that DEFLATE can give each column a code of its own. With no base, the base is the 256
 * single bytes at class 0.
 */
public final class AlphabetPacker {
    private static final int DROPPED = 0;
    private static final int CLASSES = Alphabet.MAX_WEIGHT_CLASS + 1;
    private static final int DICTIONARY_BYTES = 32 * 1024;

    /** A shorter column does not earn back the header of a DEFLATE block. */
    private static final int OWN_BLOCK_BYTES = 128;

    private AlphabetPacker() {}

    public static byte[] pack(Alphabet next, @Nullable Alphabet base) {
        Alphabet old = base == null ? Alphabet.FLAT : base;
        byte[] fates = new byte[old.size()];
        ByteArrayOutputStream classes = new ByteArrayOutputStream();
        ByteArrayOutputStream shared = new ByteArrayOutputStream();
        ByteArrayOutputStream remaining = new ByteArrayOutputStream();
        ByteArrayOutputStream tails = new ByteArrayOutputStream();
        byte[] previous = {};
        for (int symbol = 0; symbol < next.size(); symbol++) {
            byte[] phrase = next.phrase(symbol);
            int oldSymbol = old.symbolOf(phrase);
            if (oldSymbol >= 0) {
                fates[oldSymbol] =
                        (byte) (1 + Math.floorMod(next.weightClass(symbol) - old.weightClass(oldSymbol), CLASSES));
            } else {
                int common = Arrays.mismatch(previous, phrase);
                classes.write(next.weightClass(symbol));
                shared.write(common);
                remaining.write(phrase.length - common);
                tails.write(phrase, common, phrase.length - common);
                previous = phrase;
            }
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        int added = classes.size();
        for (; added >= 0x80; added >>>= 7) {
            packed.write(added | 0x80);
        }
        packed.write(added);
        byte[][] columns = {
            fates,
            classes.toByteArray(),
            shared.toByteArray(),
            remaining.toByteArray(),
            tails.toByteArray(),
            historySteps(next)
        };
        deflate(
                next.hasHistoryWeights() ? columns : Arrays.copyOf(columns, columns.length - 1),
                dictionary(old),
                packed);
        return packed.toByteArray();
    }

    /**
     * Allocates in proportion to the limits and the base, whatever {@code packed} holds. The caller checks the hash.
     *
     * @throws DhuffException with {@link ErrorCode#INVALID_CODEBOOK}, and nothing else
     */
    public static Alphabet unpack(byte[] packed, @Nullable Alphabet base, int maxPhrases, int maxPhraseBytes) {
        Alphabet old = base == null ? Alphabet.FLAT : base;
        Inflater inflater = new Inflater(true);
        try {
            CodedInputStream header = CodedInputStream.newInstance(packed);
            long added = header.readRawVarint64();
            inflater.setDictionary(dictionary(old));
            inflater.setInput(packed, header.getTotalBytesRead(), packed.length - header.getTotalBytesRead());
            Alphabet alphabet = read(inflater, old, added, Math.min(maxPhrases, Alphabet.MAX_PHRASES), maxPhraseBytes);
            byte[] steps = new byte[alphabet.historyWeightCount()];
            int stepCount = fill(inflater, steps);
            if ((stepCount > 0 && stepCount < steps.length)
                    || inflater.inflate(new byte[1]) != 0
                    || inflater.getRemaining() != 0) {
                throw invalid("goes on after its last phrase");
            }
            if (!inflater.finished()) {
                throw invalid("is cut short");
            }
            return stepCount == 0 ? alphabet : withHistorySteps(alphabet, steps);
        } catch (IOException e) {
            throw invalid("does not start with a count of phrases");
        } catch (DataFormatException e) {
            throw invalid("is not valid DEFLATE: " + e.getMessage());
        } catch (IllegalArgumentException e) {
            throw invalid("is invalid: " + e.getMessage());
        } finally {
            inflater.end();
        }
    }

    private static Alphabet read(Inflater inflater, Alphabet old, long added, int maxPhrases, int maxPhraseBytes)
            throws DataFormatException {
        if (added < 0 || added > maxPhrases) {
            throw invalid("adds " + Long.toUnsignedString(added) + " phrases; the limit is " + maxPhrases);
        }
        byte[] fates = column(inflater, old.size());
        int[] kept = keptSymbols(fates);
        int count = kept.length - BYTE_SYMBOLS + (int) added;
        if (count > maxPhrases) {
            throw invalid("has " + count + " phrases; the limit is " + maxPhrases);
        }
        byte[] classes = column(inflater, (int) added);
        byte[] shared = column(inflater, (int) added);
        byte[] remaining = column(inflater, (int) added);
        int phraseBytes = Arrays.stream(kept).map(s -> old.phrase(s).length).sum() - BYTE_SYMBOLS;
        int tailBytes = 0;
        for (int i = 0; i < added; i++) {
            phraseBytes += (shared[i] & 0xFF) + (remaining[i] & 0xFF);
            tailBytes += remaining[i] & 0xFF;
        }
        if (phraseBytes > maxPhraseBytes) {
            throw invalid("has " + phraseBytes + " bytes of phrases; the limit is " + maxPhraseBytes);
        }
        byte[][] fresh = addedPhrases(shared, remaining, column(inflater, tailBytes));

        // Both lists are sorted. If the added one is not, neither is the merged one, and Alphabet refuses it.
        byte[][] phrases = new byte[BYTE_SYMBOLS + count][];
        byte[] weightClasses = new byte[phrases.length];
        for (int symbol = 0, k = 0, a = 0; symbol < phrases.length; symbol++) {
            if (symbol < BYTE_SYMBOLS
                    || a == fresh.length
                    || (k < kept.length && Arrays.compareUnsigned(old.phrase(kept[k]), fresh[a]) < 0)) {
                int oldSymbol = kept[k++];
                phrases[symbol] = old.phrase(oldSymbol);
                weightClasses[symbol] = (byte) ((old.weightClass(oldSymbol) + fates[oldSymbol] - 1) % CLASSES);
            } else {
                phrases[symbol] = fresh[a];
                weightClasses[symbol] = classes[a++];
            }
        }
        return new Alphabet(phrases, weightClasses);
    }

    /** Most symbols are rare in every code, so their classes differ from one code to the next by the same few steps. */
    private static byte[] historySteps(Alphabet alphabet) {
        byte[] steps = alphabet.historyWeights().clone();
        int row = alphabet.historyTokenSymbols();
        for (int i = Math.min(steps.length, Alphabet.HISTORY_CONTEXTS * row) - 1; i >= row; i--) {
            steps[i] = (byte) Math.floorMod(steps[i] - steps[i - row], CLASSES);
        }
        return steps;
    }

    private static Alphabet withHistorySteps(Alphabet alphabet, byte[] steps) {
        int row = alphabet.historyTokenSymbols();
        for (int i = row; i < Alphabet.HISTORY_CONTEXTS * row; i++) {
            // A step that is out of range stays so, and is refused as a class.
            steps[i] = steps[i] < 0 || steps[i] >= CLASSES ? steps[i] : (byte) ((steps[i] + steps[i - row]) % CLASSES);
        }
        return alphabet.withHistoryWeights(steps);
    }

    private static int[] keptSymbols(byte[] fates) {
        for (int symbol = 0; symbol < fates.length; symbol++) {
            if ((fates[symbol] & 0xFF) > CLASSES) {
                throw invalid("gives symbol " + symbol + " the fate " + (fates[symbol] & 0xFF) + "; the limit is 64");
            }
            if (symbol < BYTE_SYMBOLS && fates[symbol] == DROPPED) {
                throw invalid("drops the single byte " + symbol);
            }
        }
        return IntStream.range(0, fates.length).filter(s -> fates[s] != DROPPED).toArray();
    }

    private static byte[][] addedPhrases(byte[] shared, byte[] remaining, byte[] tails) {
        byte[][] phrases = new byte[shared.length][];
        byte[] previous = {};
        for (int i = 0, offset = 0; i < phrases.length; i++) {
            int common = shared[i] & 0xFF;
            int rest = remaining[i] & 0xFF;
            if (common > previous.length) {
                throw invalid("takes " + common + " bytes from a phrase of " + previous.length);
            }
            phrases[i] = Arrays.copyOf(previous, common + rest);
            System.arraycopy(tails, offset, phrases[i], common, rest);
            offset += rest;
            previous = phrases[i];
        }
        return phrases;
    }

    /** The last 32 KiB of the base's tails, as they would stand if it were packed with no base. */
    private static byte[] dictionary(Alphabet base) {
        ByteArrayOutputStream tails = new ByteArrayOutputStream();
        byte[] previous = {};
        for (int symbol = BYTE_SYMBOLS; symbol < base.size(); symbol++) {
            byte[] phrase = base.phrase(symbol);
            int common = Arrays.mismatch(previous, phrase);
            tails.write(phrase, common, phrase.length - common);
            previous = phrase;
        }
        return Arrays.copyOfRange(tails.toByteArray(), Math.max(0, tails.size() - DICTIONARY_BYTES), tails.size());
    }

    private static void deflate(byte[][] columns, byte[] dictionary, ByteArrayOutputStream out) {
        Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
        try {
            deflater.setDictionary(dictionary);
            byte[] buffer = new byte[8192];
            for (int i = 0; i < columns.length; i++) {
                deflater.setInput(columns[i]);
                boolean endsBlock = i < columns.length - 1 && columns[i].length >= OWN_BLOCK_BYTES;
                int written;
                do {
                    written = deflater.deflate(
                            buffer, 0, buffer.length, endsBlock ? Deflater.SYNC_FLUSH : Deflater.NO_FLUSH);
                    out.write(buffer, 0, written);
                } while (written == buffer.length || !deflater.needsInput());
            }
            deflater.finish();
            while (!deflater.finished()) {
                out.write(buffer, 0, deflater.deflate(buffer));
            }
        } finally {
            deflater.end();
        }
    }

    private static byte[] column(Inflater inflater, int length) throws DataFormatException {
        byte[] column = new byte[length];
        if (fill(inflater, column) < length) {
            throw invalid("is cut short");
        }
        return column;
    }

    /** Returns how many bytes there were for it. */
    private static int fill(Inflater inflater, byte[] column) throws DataFormatException {
        int filled = 0;
        for (int read = 1; read > 0 && filled < column.length; filled += read) {
            read = inflater.inflate(column, filled, column.length - filled);
        }
        return filled;
    }

    private static DhuffException invalid(String fault) {
        return new DhuffException(ErrorCode.INVALID_CODEBOOK, "the packed codebook " + fault);
    }
}
