package io.dhuff.internal.line.ldpc;

import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * What a sample says about the coded bits of its level, as a table over cells of amplitude. Min-sum hardly cares about
 * the scale of beliefs, so a table made for the noise that a code can just bear serves at any noise, and the decoder
 * needs no estimate of it. Immutable.
 */
final class Likelihoods {
    /** A belief has four bits, so a byte holds those of a pair of coded bits: the lower bit's in its low half. */
    static final int BELIEF_BITS = 4;

    /** Two bits that are certainly 0. */
    static final byte ZEROS = 0x77;

    static final int CELLS_PER_LEVEL = 32;

    /** A sample this many levels beyond the outer ones is an impulse, and says nothing. */
    static final int MARGIN_LEVELS = 2;

    // The spacing of data levels, in standard deviations of the noise, that a table is made for.
    private static final double USUAL_SPACING = 3.25;
    private static final double ROUGH_SPACING = 2.6;

    /** With any less, the beliefs of parity would be lost in rounding. */
    private static final double LEAST_PARITY_SPACING = 2.2;

    /** A code with more parity than this for each pair of a data sample and a threshold next to it expects a rough line. */
    private static final double ROUGH_PARITY_BITS = 0.4;

    /** For each arity: the data's table and the parity's, for each of the two spacings. */
    private static final AtomicReferenceArray<Likelihoods> TABLES = new AtomicReferenceArray<>(4 * 257);

    final int levels;

    /** By pair of bits, and then by cell. The first and last cells stand for all beyond them. */
    final byte[][] beliefs;

    /** By cell. */
    final byte[] nearestLevels;

    private Likelihoods(int levels, int bits, double spacingSigmas) {
        this.levels = levels;
        int cells = (levels - 1 + 2 * MARGIN_LEVELS) * CELLS_PER_LEVEL;
        beliefs = new byte[(bits + 1) / 2][cells];
        nearestLevels = new byte[cells];
        for (int cell = 0; cell < cells; cell++) {
            nearestLevels[cell] = (byte) Math.max(0, Math.min(levels - 1, Math.round(positionOf(cell))));
        }
        for (int bit = 0; bit < bits; bit++) {
            fill(bit, bits, spacingSigmas * spacingSigmas / 2);
        }
    }

    static Likelihoods ofData(LevelLayout layout) {
        return of(layout, false);
    }

    static Likelihoods ofParity(LevelLayout layout) {
        return of(layout, true);
    }

    private static Likelihoods of(LevelLayout layout, boolean parity) {
        int arity = layout.arity();
        double thresholds = layout.digits() * 2.0 * (arity - 1) / arity;
        boolean rough = layout.paritySamples() * layout.parityBits() > ROUGH_PARITY_BITS * thresholds;
        int index = 4 * arity + (rough ? 2 : 0) + (parity ? 1 : 0);
        Likelihoods table = TABLES.get(index);
        if (table == null) {
            int parityLevels = 1 << layout.parityBits();
            double closeness = (parityLevels - 1.0) / (arity - 1);
            double spacing = Math.max(rough ? ROUGH_SPACING : USUAL_SPACING, LEAST_PARITY_SPACING * closeness);
            table = parity
                    ? new Likelihoods(parityLevels, layout.parityBits(), spacing / closeness)
                    : new Likelihoods(arity, layout.dataBits(), spacing);
            TABLES.set(index, table);
        }
        return table;
    }

    /** The Gray code of a level's low bits: those of neighbouring levels differ in one bit. */
    static int codedBits(int level, int bits) {
        int low = level & ((1 << bits) - 1);
        return low ^ (low >> 1);
    }

    /** The reverse: each bit of the level is the sum of the coded bits from there up. */
    static int lowBitsOfLevel(int coded) {
        int low = coded ^ (coded >> 1);
        low ^= low >> 2;
        return low ^ (low >> 4);
    }

    /** The middle of a cell, in levels from the lowest. */
    static double positionOf(int cell) {
        return (cell + 0.5) / CELLS_PER_LEVEL - MARGIN_LEVELS;
    }

    /** The odds are those of the nearest level against the nearest in which the bit differs. */
    private void fill(int bit, int bits, double oddsPerSquare) {
        for (int cell = 1, level = 0; level < levels; level++) {
            int value = codedBits(level, bits) >> bit & 1;
            double below = rival(level, -1, bit, bits);
            double above = rival(level, 1, bit, bits);
            for (; cell < nearestLevels.length - 1 && (nearestLevels[cell] & 0xFF) == level; cell++) {
                double position = positionOf(cell);
                double far = Math.min(position - below, above - position);
                double near = position - level;
                int magnitude = Math.min(7, (int) ((far * far - near * near) * oddsPerSquare));
                // Flipping all four bits negates a belief, as the decoder reads it.
                beliefs[bit / 2][cell] |= (byte) ((magnitude ^ (0xF * value)) << (bit % 2 * BELIEF_BITS));
            }
        }
    }

    /** The nearest level in one direction in which a bit differs, or an infinity. */
    private double rival(int level, int direction, int bit, int bits) {
        for (int other = level + direction; other >= 0 && other < levels; other += direction) {
            if (((codedBits(level, bits) ^ codedBits(other, bits)) >> bit & 1) != 0) {
                return other;
            }
        }
        return direction * Double.POSITIVE_INFINITY;
    }
}
