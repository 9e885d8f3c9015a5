package io.dhuff.internal.history;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.DigitPacking;
import io.dhuff.internal.coding.PhraseMatcher;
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
    private volatile byte[] phraseBits = {};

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
        return 96 * 1024 + symbols * (Tokens.CONTEXTS * (2 * Integer.BYTES + 4) + 3 * Integer.BYTES);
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
            built = new EncodingTables(shapes(), packing.arity);
            deriveAll(built);
            phraseBits = hasPhrases() ? phraseBitsOf(built) : phraseBits;
            encoding = built;
        }
        return built;
    }

    /**
     * The length of each phrase's codeword, by code and then by the matcher's node, once there are {@link #encoding}
     * tables. A parser waits for this at each step, and it is nearer at hand than the codeword.
     */
    byte[] phraseBits() {
        return phraseBits;
    }

    private byte[] phraseBitsOf(EncodingTables tables) {
        PhraseMatcher matcher = family.matcher();
        byte[] bits = new byte[Tokens.CONTEXTS * matcher.nodes()];
        for (int code = 0, index = 0; code < Tokens.CONTEXTS; code++) {
            for (int node = 0; node < matcher.nodes(); node++) {
                int symbol = Tokens.COPY_SYMBOLS + matcher.symbol(node);
                bits[index++] = (byte) Codewords.bits(tables.codewords[starts[code] + symbol]);
            }
        }
        return bits;
    }

    DecodingTables decoding() {
        DecodingTables built = decoding;
        if (built == null) {
            int[][] entries = new int[Tokens.CODES][];
            Arrays.fill(
                    entries, IntStream.range(0, starts[1]).map(this::entryOf).toArray());
            entries[Tokens.DISTANCE_CODE] = Entries.ofClasses(Tokens.DISTANCES);
            entries[Tokens.FRAMES_BACK_CODE] = Entries.ofClasses(Tokens.FRAMES_BACK);
            built = new DecodingTables(shapes(), entries, packing.arity);
            deriveAll(built);
            decoding = built;
        }
        return built;
    }

    /** Tokens get their codewords in the order of their groups. */
    private CodeShapes shapes() {
        int[] groups = IntStream.range(0, starts[1]).map(this::groupOf).toArray();
        int[][] orders = new int[Tokens.CODES][];
        Arrays.fill(
                orders,
                IntStream.rangeClosed(0, Entries.NUMBERED)
                        .flatMap(group -> IntStream.range(0, groups.length).filter(symbol -> groups[symbol] == group))
                        .toArray());
        orders[Tokens.DISTANCE_CODE] = CodeShapes.naturalOrder(Tokens.DISTANCES.classes());
        orders[Tokens.FRAMES_BACK_CODE] = CodeShapes.naturalOrder(Tokens.FRAMES_BACK.classes());
        return new CodeShapes(orders);
    }

    private int groupOf(int symbol) {
        if (symbol < Tokens.COPY_SYMBOLS) {
            boolean bare = symbol % Tokens.KINDS < Tokens.FAR && Tokens.LENGTHS.restBits(symbol / Tokens.KINDS) == 0;
            return bare ? Entries.REPEAT : Entries.NUMBERED;
        }
        byte[] phrase = family.alphabet().phrase(symbol - Tokens.COPY_SYMBOLS);
        return Tokens.classOf(phrase[phrase.length - 1]);
    }

    private int entryOf(int symbol) {
        if (symbol < Tokens.COPY_SYMBOLS) {
            return Entries.of(symbol, 0, groupOf(symbol));
        }
        int number = symbol - Tokens.COPY_SYMBOLS;
        int place = adapts ? number : family.text().indexes[number];
        return Entries.of(place, family.alphabet().phrase(number).length, groupOf(symbol));
    }

    private void deriveAll(CodeTables tables) {
        for (int code = 0; code < Tokens.CODES; code++) {
            tables.derive(code, weights, starts[code]);
        }
    }
}
