package io.dhuff.internal.history;

import io.dhuff.internal.alphabet.Alphabet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The counts of the symbols that have passed in one direction. Both ends keep the same counts, and derive each code
 * again after the same frames, so nothing about the codes is sent.
 */
final class SymbolCounts implements SymbolCounter {
    /** What one symbol adds to its weight. */
    static final int SYMBOL_WEIGHT = 1024;

    // A code is due when its counts have grown by half, within these bounds. Deriving one takes about as long as
    // coding 200 symbols, so a peer cannot make it the greater part of the work for long.
    private static final int SHORTEST_PERIOD = 32;
    private static final int LONGEST_PERIOD = 4096;

    /** Counts that add up to this are halved, so that codes follow a change in the traffic. */
    private static final int MEMORY = 8192;

    private static final int PLAIN_FRAMES_IGNORED = 3;
    private static final int PLAIN_BYTES_COUNTED = 64;

    private static final int[] STARTS = Tokens.codeStarts(Alphabet.BYTE_SYMBOLS);
    private static final int TOKEN_SYMBOLS = STARTS[1];

    /** The counts, and the classes that the codes were last derived from. */
    static final int HEAP_BYTES = (Integer.BYTES + 1) * STARTS[Tokens.CODES];

    private final int[] counts = new int[STARTS[Tokens.CODES]];
    private final byte[] classes = DefaultWeights.TO_ADAPT_FROM.clone();
    private final int[] symbolsUntilDue = new int[Tokens.CODES];
    private int plainFramesInARow;

    SymbolCounts() {
        Arrays.fill(symbolsUntilDue, SHORTEST_PERIOD);
    }

    /** What adapts, if anything, once a direction has moved to {@code next}, whose fresh tables are given. */
    static @Nullable SymbolCounts after(@Nullable SymbolCounts before, HistoryCode next, CodeTables tables) {
        if (!next.adapts) {
            return null;
        }
        if (before == null) {
            return new SymbolCounts();
        }
        for (int code = 0; code < Tokens.CODES; code++) {
            tables.derive(code, before.classes, STARTS[code]);
        }
        return before;
    }

    @Override
    public void count(int code, int symbol) {
        counts[code < Tokens.CONTEXTS ? code * TOKEN_SYMBOLS + symbol : STARTS[code] + symbol]++;
        symbolsUntilDue[code]--;
    }

    void endCodedFrame(CodeTables tables) {
        plainFramesInARow = 0;
        deriveDue(tables);
    }

    /**
     * A run of plain frames may only mean that the codes fit badly, so an even sample of their bytes is counted. A few among coded
     * frames are not, since they would spoil codes that work.
     */
    void endPlainFrame(byte[] bytes, int from, int length, CodeTables tables) {
        if (plainFramesInARow < PLAIN_FRAMES_IGNORED) {
            plainFramesInARow++;
            return;
        }
        int counted = Math.min(length, PLAIN_BYTES_COUNTED);
        for (int i = 0; i < counted; i++) {
            int at = from + i * length / counted;
            int code = i == 0 ? Tokens.FIRST_TOKEN : Tokens.AFTER_PHRASE + Tokens.classOf(bytes[at - 1]);
            count(code, Tokens.COPY_SYMBOLS + (bytes[at] & 0xFF));
        }
        deriveDue(tables);
    }

    private void deriveDue(CodeTables tables) {
        for (int code = 0; code < Tokens.CODES; code++) {
            if (symbolsUntilDue[code] <= 0) {
                reweigh(code);
                tables.derive(code, classes, STARTS[code]);
            }
        }
    }

    private void reweigh(int code) {
        int total = 0;
        for (int i = STARTS[code]; i < STARTS[code + 1]; i++) {
            long weight = Alphabet.weightOfClass(DefaultWeights.TO_ADAPT_FROM[i]) + (long) SYMBOL_WEIGHT * counts[i];
            classes[i] = (byte) Alphabet.classAtOrBelow(weight);
            total += counts[i];
        }
        symbolsUntilDue[code] = Math.min(LONGEST_PERIOD, Math.max(SHORTEST_PERIOD, total / 2));
        if (total >= MEMORY) {
            for (int i = STARTS[code]; i < STARTS[code + 1]; i++) {
                counts[i] /= 2;
            }
        }
    }
}
