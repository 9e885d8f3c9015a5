package io.dhuff.internal.coding;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the longest phrase at a position. The encoder and the trainer both parse with its tables.
 *
 * <p>It is a path-compressed trie in a double array: the child of a node for the byte b sits in slot base + b, and an
 * edge holds up to 7 bytes, which one word-wide comparison checks. No two nodes share a base, so an edge whose first
 * byte matches can only belong to the node that we came from, and no parent field is needed.
 */
public final class PhraseMatcher {
    /** How far past the end of its input {@link #match} may read. What those bytes hold does not matter. */
    public static final int SLACK_BYTES = 8;

    /** One byte of a word is left to choose the next child, which then needs no load of its own. */
    private static final int MAX_EDGE_BYTES = 7;

    static final int LENGTH_BITS = 7;
    static final int LENGTH_MASK = (1 << LENGTH_BITS) - 1;

    // A node is the slot of the edge that leads to it. Slots 0 to 255 are the root's children, and a node with no
    // children points at the 256 empty slots after them.

    /**
     * The base of a node's children, above its edge's length in bits; in an empty slot, more than can ever match. Each
     * step waits for this load alone, so it has a dense array of its own, which stays in the nearest cache.
     */
    final int[] links;

    /** The edge's bytes, little-endian. The top byte is the length of the longest phrase on the path to here. */
    final long[] edges;

    /** That phrase. */
    private final char[] symbols;

    /** Takes the 256 single bytes in order, and then distinct longer phrases in unsigned lexicographic order. */
    public PhraseMatcher(byte[][] phrases) {
        Builder built = new Builder(phrases).build();
        links = built.links;
        edges = built.edges;
        symbols = built.symbols;
    }

    /** Returns the node that stands for the longest phrase at {@code position}, which is before {@code end}. */
    public int match(byte[] input, int position, int end) {
        int[] links = this.links;
        long[] edges = this.edges;
        int node = input[position++] & 0xFF;
        int child = (links[node] >>> LENGTH_BITS) + (input[position] & 0xFF);
        while (true) {
            int link = links[child];
            int edgeBits = link & LENGTH_MASK;
            long word = Words.getLittle(input, position);
            position += edgeBits >>> 3;
            if (Long.numberOfTrailingZeros(word ^ edges[child]) < edgeBits || position > end) {
                return node;
            }
            node = child;
            // A shift takes the low 6 bits of its count, which here are the edge's length.
            child = (link >>> LENGTH_BITS) + ((int) (word >>> link) & 0xFF);
        }
    }

    /** Every node is under this. */
    public int nodes() {
        return symbols.length;
    }

    public int symbol(int node) {
        return symbols[node];
    }

    public int lengthBytes(int node) {
        return (int) (edges[node] >>> 56);
    }

    /** Lays out a value for each symbol so that a node finds its own in one load. */
    int[] byNode(int[] bySymbol) {
        int[] byNode = new int[symbols.length];
        Arrays.setAll(byNode, node -> bySymbol[symbols[node]]);
        return byNode;
    }

    private static final class Builder {
        private static final int LEAF_BASE = 256;
        private static final int FIRST_FREE_SLOT = 512;
        private static final int EMPTY_LINK = 65;

        /** Bounds the search for a base, so that no set of phrases makes building slow. */
        private static final int MAX_TRIES = 64;

        private final byte[][] phrases;
        private final BitSet usedSlots = new BitSet();
        private final BitSet usedBases = new BitSet();
        private int[] links = new int[0];
        private long[] edges = new long[0];
        private char[] symbols = new char[0];
        private int searchFrom = FIRST_FREE_SLOT;

        Builder(byte[][] phrases) {
            this.phrases = phrases;
        }

        Builder build() {
            resize(FIRST_FREE_SLOT + 2 * (phrases.length - 256));
            usedSlots.set(0, FIRST_FREE_SLOT);
            int from = 256;
            for (int value = 0; value < 256; value++) {
                int to = from;
                while (to < phrases.length && (phrases[to][0] & 0xFF) == value) {
                    to++;
                }
                place(value, new byte[] {(byte) value}, 0, 1, value, from, to);
                from = to;
            }
            resize(Math.max(FIRST_FREE_SLOT, usedBases.length() + 256));
            return this;
        }

        /** Fills a slot with the edge {@code path[start..depth)}, above the longer phrases {@code from..to}. */
        private void place(int slot, byte[] path, int start, int depth, int best, int from, int to) {
            int base = from == to ? LEAF_BASE : placeChildren(depth, best, from, to);
            long edge = (long) phrases[best].length << 56;
            for (int i = start; i < depth; i++) {
                edge |= (path[i] & 0xFFL) << (8 * (i - start));
            }
            links[slot] = base << LENGTH_BITS | 8 * (depth - start);
            edges[slot] = edge;
            symbols[slot] = (char) best;
        }

        private int placeChildren(int depth, int best, int from, int to) {
            int[] starts = new int[Math.min(256, to - from) + 1];
            int count = 0;
            for (int i = from; i < to; i++) {
                if (i == from || phrases[i][depth] != phrases[i - 1][depth]) {
                    starts[count++] = i;
                }
            }
            starts[count] = to;
            int base = claimBase(starts, count, depth);
            for (int child = 0; child < count; child++) {
                int first = starts[child];
                byte[] low = phrases[first];
                byte[] high = phrases[starts[child + 1] - 1];
                int end = depth + 1;
                while (end < depth + MAX_EDGE_BYTES && end < low.length && low[end] == high[end]) {
                    end++;
                }
                boolean isPhrase = end == low.length;
                int childBest = isPhrase ? first : best;
                int slot = base + (low[depth] & 0xFF);
                place(slot, low, depth, end, childBest, isPhrase ? first + 1 : first, starts[child + 1]);
            }
            return base;
        }

        private int claimBase(int[] starts, int count, int depth) {
            int lowest = phrases[starts[0]][depth] & 0xFF;
            int slot = usedSlots.nextClearBit(searchFrom);
            for (int tries = 1; !fits(slot - lowest, starts, count, depth); tries++) {
                if (tries == MAX_TRIES) {
                    if (count == 1) {
                        searchFrom = slot;
                    }
                    slot = Math.max(slot, usedSlots.length() - 256);
                }
                slot = usedSlots.nextClearBit(slot + 1);
            }
            int base = slot - lowest;
            usedBases.set(base);
            for (int child = 0; child < count; child++) {
                usedSlots.set(base + (phrases[starts[child]][depth] & 0xFF));
            }
            if (base + 257 > links.length) {
                resize(2 * (base + 257));
            }
            return base;
        }

        private boolean fits(int base, int[] starts, int count, int depth) {
            if (base < FIRST_FREE_SLOT || usedBases.get(base)) {
                return false;
            }
            for (int child = 1; child < count; child++) {
                if (usedSlots.get(base + (phrases[starts[child]][depth] & 0xFF))) {
                    return false;
                }
            }
            return true;
        }

        private void resize(int slotCount) {
            int filled = Math.min(links.length, slotCount);
            links = Arrays.copyOf(links, slotCount);
            edges = Arrays.copyOf(edges, slotCount);
            symbols = Arrays.copyOf(symbols, slotCount);
            Arrays.fill(links, filled, slotCount, EMPTY_LINK);
        }
    }
}
