package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Proposes longer phrases. For each phrase it sorts the uses by the bytes that follow, one byte at a time, and so meets
 * every continuation that repeats. For each next byte it proposes the continuation that is worth most.
 */
final class Growth {
    /** A phrase with more uses is judged by an even selection of them. */
    private static final int MAX_USES = 1 << 15;

    private static final int COUNTING_SORT_USES = 40;

    // A use: bits 30..22 the byte that follows, or CUT; bits 21..0 its position, which limits a sample to 4 MiB.
    private static final int POSITION_BITS = 22;
    private static final int POSITION_MASK = (1 << POSITION_BITS) - 1;
    private static final int CUT = 256;

    private final Timeline timeline;
    private final Parse parse;
    private final Price price;
    private final byte[] bytes;
    private final int[] uses = new int[MAX_USES];
    private final int[] spare = new int[MAX_USES];
    private final List<Phrase> proposals = new ArrayList<>();
    private long steps;

    // The phrase being extended.
    private int parentBytes;
    private long parentWeight;
    private int stride;
    private int maxBytes;

    // The first use of the continuation last judged, which a longer one mostly shares.
    private int firstPosition = -1;
    private int knownFrom;

    // The best continuation so far.
    private long bestWorth;
    private int bestPosition;
    private int bestBytes;

    Growth(Timeline timeline, Parse parse, Price price) {
        this.timeline = timeline;
        this.parse = parse;
        this.price = price;
        bytes = timeline.bytes();
    }

    /** Looks for continuations of a phrase, of up to {@code reachBytes}. */
    void extend(int symbol, int lengthBytes, long weight, int reachBytes) {
        parentBytes = lengthBytes;
        parentWeight = weight;
        maxBytes = Math.min(Alphabet.MAX_PHRASE_BYTES, lengthBytes + reachBytes);
        stride = parse.uses(symbol) / MAX_USES + 1;
        int count = 0;
        for (int use = 0; use < parse.uses(symbol); use += stride) {
            uses[count++] = parse.position(symbol, use);
        }
        if (count > 1) {
            branch(0, count, lengthBytes);
        }
    }

    List<Phrase> proposals() {
        return proposals;
    }

    /** How many times a use has been looked at: a measure of time that is the same on every machine. */
    long steps() {
        return steps;
    }

    /** The uses {@code from..to} agree in their first {@code depth} bytes. */
    private void branch(int from, int to, int depth) {
        if (depth == maxBytes) {
            return;
        }
        steps += to - from;
        sortByNextByte(from, to, depth);
        for (int start = from, end; start < to; start = end) {
            int nextByte = uses[start] >>> POSITION_BITS;
            end = start + 1;
            while (end < to && uses[end] >>> POSITION_BITS == nextByte) {
                end++;
            }
            if (end - start > 1 && nextByte != CUT) {
                if (depth == parentBytes) {
                    proposeBest(start, end);
                } else if (judge(start, end, depth + 1)) {
                    branch(start, end, depth + 1);
                }
            }
        }
    }

    private void proposeBest(int from, int to) {
        bestWorth = 0;
        if (judge(from, to, parentBytes + 1)) {
            branch(from, to, parentBytes + 1);
        }
        if (bestWorth > 0) {
            proposals.add(new Phrase(Arrays.copyOfRange(bytes, bestPosition, bestPosition + bestBytes), 0, bestWorth));
        }
    }

    /** Rates the phrase that these uses share. Returns false if it would never be used, nor any longer one. */
    private boolean judge(int from, int to, int lengthBytes) {
        if (firstPosition != (uses[from] & POSITION_MASK)) {
            firstPosition = uses[from] & POSITION_MASK;
            knownFrom = timeline.knownFrom(firstPosition);
        }
        long saving = 0;
        long weight = 0;
        int use = to - 1;
        for (; (uses[use] & POSITION_MASK) >= knownFrom; use--) {
            int position = uses[use] & POSITION_MASK;
            long useWeight = timeline.weight(position);
            weight += useWeight;
            saving += useWeight * parse.costBetween(position + parentBytes, position + lengthBytes);
        }
        if (weight == 0) {
            return false;
        }
        saving *= stride;
        weight *= stride;
        if (saving > bestWorth) {
            long worth = price.worth(saving, to - 1 - use, weight, parentWeight - weight, lengthBytes - parentBytes);
            if (worth > bestWorth) {
                bestWorth = worth;
                bestPosition = firstPosition;
                bestBytes = lengthBytes;
            }
        }
        return true;
    }

    /** Leaves each run of one next byte in the order of time. */
    private void sortByNextByte(int from, int to, int depth) {
        boolean isSorted = true;
        for (int use = from, previous = 0; use < to; use++) {
            int position = uses[use] & POSITION_MASK;
            int nextByte = timeline.isCut(position + depth) ? CUT : bytes[position + depth] & 0xFF;
            uses[use] = nextByte << POSITION_BITS | position;
            isSorted &= previous <= uses[use];
            previous = uses[use];
        }
        if (isSorted) {
            return;
        }
        if (to - from < COUNTING_SORT_USES) {
            Arrays.sort(uses, from, to);
            return;
        }
        int[] starts = new int[CUT + 2];
        for (int use = from; use < to; use++) {
            starts[(uses[use] >>> POSITION_BITS) + 1]++;
        }
        for (int value = 0; value < CUT; value++) {
            starts[value + 1] += starts[value];
        }
        for (int use = from; use < to; use++) {
            spare[starts[uses[use] >>> POSITION_BITS]++] = uses[use];
        }
        System.arraycopy(spare, 0, uses, from, to - from);
    }
}
