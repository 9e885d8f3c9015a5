package io.dhuff.internal.training;

import static io.dhuff.internal.alphabet.Alphabet.BYTE_SYMBOLS;

import io.dhuff.internal.alphabet.Alphabet;
import java.util.Arrays;

/**
 * The sample as the encoder would cut it, and what that costs. It takes 10 bytes for each byte of the sample, and is
 * used again for every generation.
 *
 * <p>Its point is {@link #costBetween}. A greedy parse from any position is fixed, so its cost to the end is one
 * number, and the true effect of a longer or shorter phrase on all that follows is the difference of two of them.
 */
final class Parse {
    private static final int NEVER = Integer.MAX_VALUE;

    /**
     * Added to the cost of each phrase used, since coding time follows their number. It joins digits into pairs and
     * triples, which gives a quarter fewer phrases a message for about 1% in size. More gains little.
     */
    private static final int STEP_COST = Bits.ONE * 5 / 2;

    private final char[] symbolsInOrder;
    private final int[] usesBySymbol;

    /** The cost from each position to the end of the sample. It overflows, which no short difference minds. */
    private final int[] costToEnd;

    private int useCount;
    private int[] knownFrom = {};
    private int[] firstUse = {};

    Parse(int sampleBytes) {
        symbolsInOrder = new char[sampleBytes];
        usesBySymbol = new int[sampleBytes];
        costToEnd = new int[sampleBytes + 1];
    }

    /** Cuts the sample into phrases, and returns the weight of each one's uses. */
    long[] weigh(Timeline timeline, Lexicon lexicon) {
        knownFrom = new int[lexicon.size()];
        Arrays.fill(knownFrom, BYTE_SYMBOLS, knownFrom.length, NEVER);
        long[] weights = new long[lexicon.size()];
        useCount = 0;
        for (int start = 0, end; start < timeline.length(); start = end) {
            end = timeline.cutAfter(start);
            weighRun(timeline, lexicon, start, end, weights);
        }
        return weights;
    }

    private void weighRun(Timeline timeline, Lexicon lexicon, int start, int end, long[] weights) {
        for (int position = start; position < end; ) {
            int symbol = lexicon.longestAt(timeline.bytes(), position, end);
            for (; knownFrom[symbol] > position; symbol = lexicon.parent(symbol)) {
                if (knownFrom[symbol] == NEVER) {
                    knownFrom[symbol] = timeline.knownFrom(position);
                }
            }
            symbolsInOrder[useCount++] = (char) symbol;
            weights[symbol] += timeline.weight(position);
            position += lexicon.length(symbol);
        }
    }

    /** After {@link #weigh}: finds the cost from every position, and lists each phrase's uses. */
    void price(Timeline timeline, Lexicon lexicon, long[] weights) {
        int unseen = Timeline.FULL_WEIGHT / 3;
        int logOfTotal = Bits.log2(Arrays.stream(weights).sum() + (long) unseen * weights.length);
        int[] costs = new int[weights.length];
        for (int symbol = 0; symbol < costs.length; symbol++) {
            // No codeword is shorter than a bit.
            costs[symbol] = STEP_COST + Math.max(Bits.ONE, logOfTotal - Bits.log2(weights[symbol] + unseen));
        }
        costToEnd[timeline.length()] = 0;
        for (int end = timeline.length(), start; end > 0; end = start) {
            start = timeline.cutBefore(end);
            priceRun(timeline.bytes(), lexicon, start, end, costs);
        }
        listUses(lexicon);
    }

    private void priceRun(byte[] bytes, Lexicon lexicon, int start, int end, int[] costs) {
        int longest = 0;
        for (int position = end - 1, repeats = 0; position >= start; position--) {
            // Deep inside a run of one byte, where matching is slowest, every position matches alike.
            repeats = bytes[position] == bytes[position + 1] ? repeats + 1 : 0;
            if (repeats <= Alphabet.MAX_PHRASE_BYTES) {
                longest = lexicon.longestAt(bytes, position, end);
            }
            int symbol = longest;
            while (knownFrom[symbol] > position) {
                symbol = lexicon.parent(symbol);
            }
            costToEnd[position] = costs[symbol] + costToEnd[position + lexicon.length(symbol)];
        }
    }

    private void listUses(Lexicon lexicon) {
        firstUse = new int[lexicon.size() + 1];
        for (int use = 0; use < useCount; use++) {
            firstUse[symbolsInOrder[use] + 1]++;
        }
        for (int symbol = 0; symbol < lexicon.size(); symbol++) {
            firstUse[symbol + 1] += firstUse[symbol];
        }
        int[] next = firstUse.clone();
        for (int use = 0, position = 0; use < useCount; use++) {
            usesBySymbol[next[symbolsInOrder[use]]++] = position;
            position += lexicon.length(symbolsInOrder[use]);
        }
    }

    int uses(int symbol) {
        return firstUse[symbol + 1] - firstUse[symbol];
    }

    /** Uses are numbered in the order of their positions. */
    int position(int symbol, int use) {
        return usesBySymbol[firstUse[symbol] + use];
    }

    /** How much more the rest costs when the parse resumes at {@code from} than when it resumes at {@code to}. */
    int costBetween(int from, int to) {
        return costToEnd[from] - costToEnd[to];
    }
}
