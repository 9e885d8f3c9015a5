package io.dhuff.internal.coding;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the longest phrase at a position. The encoder and the trainer both parse with it.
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

    // A slot is two words. The first is the edge's bytes, little-endian. The second:
    //   bits 63..32  twice the base of its children
    //   bits 31..8   the longest phrase on the path to here, as match() returns it
    //   bits  7..0   the edge's length in bits; in an empty slot, more than can ever match
    // Slots 0 to 255 belong to the root. A node with no children points at the 256 empty slots after them.
    private final long[] slots;

    /** Takes the 256 single bytes in order, and then distinct longer phrases in unsigned lexicographic order. */
    public PhraseMatcher(byte[][] phrases) {
        slots = new Builder(phrases).build();
    }

    /** Returns the longest phrase at {@code position}, which is before {@code end}. */
    public int match(byte[] input, int position, int end) {
        long[] slots = this.slots;
        long word = Words.getLittle(input, position);
        long node = slots[2 * ((int) word & 0xFF) + 1];
        int nextByte = ((int) word >>> 8) & 0xFF;
        position++;
        while (true) {
            int slot = (int) (node >>> 32) + 2 * nextByte;
            long child = slots[slot + 1];
            int edgeBits = (int) child & 0xFF;
            word = Words.getLittle(input, position);
            position += edgeBits >>> 3;
            if (Long.numberOfTrailingZeros(word ^ slots[slot]) < edgeBits || position > end) {
                return (int) node >>> 8;
            }
            node = child;
            nextByte = (int) (word >>> edgeBits) & 0xFF;
        }
    }

    public static int symbol(int match) {
        return match >>> 8;
    }

    public static int lengthBytes(int match) {
        return match & 0xFF;
    }

    private static final class Builder {
        private static final int LEAF_BASE = 256;
        private static final int FIRST_FREE_SLOT = 512;
        private static final long EMPTY_NODE = 65;

        /** Bounds the search for a base, so that no set of phrases makes building slow. */
        private static final int MAX_TRIES = 64;

        private final byte[][] phrases;
        private final BitSet usedSlots = new BitSet();
        private final BitSet usedBases = new BitSet();
        private long[] slots = new long[0];
        private int searchFrom = FIRST_FREE_SLOT;

        Builder(byte[][] phrases) {
            this.phrases = phrases;
        }

        long[] build() {
            grow(FIRST_FREE_SLOT + 2 * (phrases.length - 256));
            usedSlots.set(0, FIRST_FREE_SLOT);
            int from = 256;
            for (int value = 0; value < 256; value++) {
                int to = from;
                while (to < phrases.length && (phrases[to][0] & 0xFF) == value) {
                    to++;
                }
                place(value, new byte[] {(byte) value}, 0, 1, value << 8 | 1, from, to);
                from = to;
            }
            return Arrays.copyOf(slots, 2 * Math.max(FIRST_FREE_SLOT, usedBases.length() + 256));
        }

        /** Fills a slot with the edge {@code path[start..depth)}, above the longer phrases {@code from..to}. */
        private void place(int slot, byte[] path, int start, int depth, int best, int from, int to) {
            int base = from == to ? LEAF_BASE : placeChildren(depth, best, from, to);
            long edge = 0;
            for (int i = start; i < depth; i++) {
                edge |= (path[i] & 0xFFL) << (8 * (i - start));
            }
            slots[2 * slot] = edge;
            slots[2 * slot + 1] = (2L * base) << 32 | (long) best << 8 | (8L * (depth - start));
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
                int childBest = isPhrase ? first << 8 | end : best;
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
            if (2 * (base + 257) > slots.length) {
                grow(2 * (base + 257));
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

        private void grow(int slotCount) {
            int filled = slots.length;
            slots = Arrays.copyOf(slots, 2 * slotCount);
            for (int i = filled; i < slots.length; i += 2) {
                slots[i + 1] = EMPTY_NODE;
            }
        }
    }
}
