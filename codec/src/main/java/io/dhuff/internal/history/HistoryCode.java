package io.dhuff.internal.history;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.coding.DigitPacking;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Code}'s codebook and arity become in a direction with history. Safe for many threads.
 *
 * <p>With the built-in codebook there are no phrases, and each direction adapts codes of its own. With any other, the
 * codes are fixed and every connection shares their tables.
 */
public final class HistoryCode {
    /** A decoding table's value for a symbol ends with the class of its last byte, in this many bits. */
    static final int CLASS_BITS = 2;

    private static final int SHARED_ROOT_BITS = 11;

    /** Smaller, since each direction holds these tables, and fills them again and again. */
    private static final int ADAPTING_ROOT_BITS = 9;

    final CodeFamily family;
    final DigitPacking packing;
    final RestCodes rests;
    final boolean adapts;
    final int[] starts;

    /** The weight classes of the fixed codes, or those that adapting ones start from. */
    final byte[] weights;

    // Built on first use. Two threads may both build one, with equal results.
    private volatile @Nullable EncodingTables encoding;
    private volatile @Nullable DecodingTables decoding;

    HistoryCode(CodeFamily family, int arity) {
        this.family = family;
        Alphabet alphabet = family.alphabet();
        packing = DigitPacking.of(arity);
        rests = RestCodes.of(arity);
        adapts = adapts(alphabet);
        starts = Tokens.codeStarts(adapts ? Alphabet.BYTE_SYMBOLS : alphabet.size());
        if (adapts) {
            weights = DefaultWeights.TO_ADAPT_FROM;
        } else {
            weights = alphabet.hasHistoryWeights() ? alphabet.historyWeights() : DefaultWeights.of(alphabet);
        }
    }

    public static HistoryCode of(Code code) {
        if (code.companion() instanceof HistoryCode kept) {
            return kept;
        }
        HistoryCode made = new HistoryCode(code.family(), code.arity());
        code.setCompanion(made);
        return made;
    }

    /** About how much heap a codebook's weights and shared tables take, for both ends at one arity. */
    public static long estimateHeapBytes(long phraseCount) {
        long symbols = Tokens.COPY_SYMBOLS + Alphabet.BYTE_SYMBOLS + phraseCount;
        return 96 * 1024 + symbols * (Tokens.CONTEXTS * (2 * Integer.BYTES + 1) + Integer.BYTES);
    }

    /** Whether a direction with this codebook adapts. */
    public static boolean adapts(Alphabet alphabet) {
        return alphabet.equals(BuiltInAlphabet.get());
    }

    public static boolean canEncodeAtOnce(Code code) {
        return code.companion() instanceof HistoryCode kept && kept.encoding != null;
    }

    public static boolean canDecodeAtOnce(Code code) {
        return code.companion() instanceof HistoryCode kept && kept.decoding != null;
    }

    /** Builds the encoding tables now, so that the first frame does not. */
    public void prepareEncoding() {
        encoding();
    }

    /** Builds the decoding tables now, so that the first frame does not. */
    public void prepareDecoding() {
        decoding();
    }

    boolean hasPhrases() {
        return starts[1] > Tokens.COPY_SYMBOLS + Alphabet.BYTE_SYMBOLS;
    }

    /** The shared tables. A direction that adapts starts from a copy. */
    EncodingTables encoding() {
        EncodingTables built = encoding;
        if (built == null) {
            family.matcher();
            built = new EncodingTables(starts, packing.arity);
            deriveAll(built);
            encoding = built;
        }
        return built;
    }

    DecodingTables decoding() {
        DecodingTables built = decoding;
        if (built == null) {
            int[][] values = new int[Tokens.CODES][];
            Arrays.fill(values, IntStream.range(0, Tokens.DISTANCES.classes()).toArray());
            Arrays.fill(
                    values,
                    0,
                    Tokens.CONTEXTS,
                    IntStream.range(0, starts[1]).map(this::valueOf).toArray());
            built = new DecodingTables(starts, values, packing.arity, adapts ? ADAPTING_ROOT_BITS : SHARED_ROOT_BITS);
            deriveAll(built);
            decoding = built;
        }
        return built;
    }

    /** Above the class is the symbol. For a fixed code's phrase, its place in the text stands in for its number. */
    private int valueOf(int symbol) {
        if (symbol < Tokens.COPY_SYMBOLS) {
            return symbol << CLASS_BITS;
        }
        int number = symbol - Tokens.COPY_SYMBOLS;
        byte[] phrase = family.alphabet().phrase(number);
        int place = adapts ? number : family.text().indexes[number];
        return (Tokens.COPY_SYMBOLS + place) << CLASS_BITS | Tokens.classOf(phrase[phrase.length - 1]);
    }

    private void deriveAll(CodeTables tables) {
        for (int code = 0; code < Tokens.CODES; code++) {
            tables.derive(code, weights, starts[code]);
        }
    }
}
