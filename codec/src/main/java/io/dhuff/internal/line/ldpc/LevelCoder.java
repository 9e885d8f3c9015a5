package io.dhuff.internal.line.ldpc;

import java.util.Arrays;

/**
 * Adds parity to the levels of a block, and finds those levels again from noisy samples. Once the coded bits are known,
 * the nearest level that has them is the right one. It holds only scratch space, for one thread.
 */
public final class LevelCoder {
    /** How far the arrays of levels must reach past the last one. */
    public static final int SLACK_LEVELS = Long.SIZE;

    /** Adding 1.5 * 2^23 to a small float rounds it to an integer, which then stands in the low bits. */
    private static final float ROUNDER = 12_582_912f;

    /** Nearly every block that has enough parity is done by then. */
    private static final int USUAL_ROUNDS = 14;

    /** After those, the decoder goes on for so many at a time, while that is of use. */
    private static final int FURTHER_ROUNDS = 4;

    // Shares of the checks that are still broken. Impulses can leave the first for good; a slip leaves about 0.3.
    private static final double NEARLY_SOLVED = 0.02;
    private static final double FAR_FROM_SOLVED = 0.17;

    private final MinSumDecoder decoder = new MinSumDecoder();
    private long[] columns = {};
    private byte[] beliefs = {};

    /** For each sample in hand, its cell in the table of likelihoods, as {@link #ROUNDER} leaves it. */
    private float[] cells = {};

    private int movedLevels;
    private Verdict verdict = Verdict.SOLVED;

    /** Puts the levels of the parity samples after those of the data. */
    public void encode(LevelLayout layout, byte[] levels) {
        CodeShape shape = layout.shape();
        readDataColumns(layout, levels);
        CodeCache.SHARED.get(shape).encode(columns);
        int bits = layout.parityBits();
        for (int group = 0, at = layout.digits(); group < layout.parityGroups(); group++) {
            int first = shape.dataColumns() + group * bits;
            for (int lane = 0; lane < shape.lanes(); lane++) {
                int coded = 0;
                for (int bit = 0; bit < bits; bit++) {
                    coded |= (int) (columns[first + bit] >>> lane & 1) << bit;
                }
                levels[at++] = (byte) Likelihoods.lowBitsOfLevel(coded);
            }
        }
    }

    /** Fills the data columns with the coded bits of the levels. Zeros that are not sent complete the last group. */
    private void readDataColumns(LevelLayout layout, byte[] levels) {
        CodeShape shape = layout.shape();
        if (columns.length < shape.columns()) {
            columns = new long[shape.columns()];
        }
        Arrays.fill(levels, layout.digits(), layout.dataGroups() * shape.lanes(), (byte) 0);
        for (int group = 0; group < layout.dataGroups(); group++) {
            long ones = Planes.of(levels, group * shape.lanes(), 0, shape);
            if (layout.dataBits() == 1) {
                columns[group] = ones;
            } else {
                long twos = Planes.of(levels, group * shape.lanes(), 1, shape);
                columns[2 * group] = ones ^ twos;
                columns[2 * group + 1] = twos;
            }
        }
    }

    /**
     * Gives the likeliest levels of the data. They need a check of their own: a decoder that gives up is often right
     * about the data all the same, and one that does not can be wrong.
     *
     * @return how many rounds it took
     */
    public int decode(LevelLayout layout, ReceivedSamples from, int maxRounds, byte[] levels) {
        CodeShape shape = layout.shape();
        decoder.prepare(shape);
        believeParity(layout, from);
        believeData(layout, from, levels);
        int rounds = solve(CodeCache.SHARED.get(shape), maxRounds);
        moveLevels(layout, levels);
        return rounds;
    }

    private int solve(LdpcCode code, int maxRounds) {
        int rounds = decoder.decode(code, Math.min(USUAL_ROUNDS, maxRounds));
        double broken = rounds < Math.min(USUAL_ROUNDS, maxRounds) ? 0 : decoder.brokenChecks(code);
        boolean inGoodTime = broken < NEARLY_SOLVED;
        for (boolean stuck = false; broken > 0 && !stuck && rounds < maxRounds; ) {
            double before = broken;
            rounds += decoder.decode(code, Math.min(FURTHER_ROUNDS, maxRounds - rounds));
            broken = decoder.brokenChecks(code);
            stuck = broken >= before && broken < NEARLY_SOLVED;
        }
        verdict = inGoodTime ? Verdict.SOLVED : broken > FAR_FROM_SOLVED ? Verdict.HOPELESS : Verdict.CLOSE_CALL;
        return rounds;
    }

    /** How many of the levels from the last {@link #decode} are not those nearest to their samples. */
    public int movedLevels() {
        return movedLevels;
    }

    /** Of the last {@link #decode}. */
    public Verdict verdict() {
        return verdict;
    }

    private void believeParity(LevelLayout layout, ReceivedSamples from) {
        Likelihoods table = Likelihoods.ofParity(layout);
        CodeShape shape = layout.shape();
        int count = layout.paritySamples();
        findCells(table, from, layout.digits(), count);
        for (int bit = 0; bit < layout.parityBits(); bit++) {
            if (bit % 2 == 0) {
                lookUp(table.beliefs[bit / 2], count, beliefs);
            }
            for (int group = 0; group < layout.parityGroups(); group++) {
                believe(shape.dataColumns() + group * layout.parityBits() + bit, group, bit % 2, shape);
            }
        }
    }

    private void believeData(LevelLayout layout, ReceivedSamples from, byte[] levels) {
        Likelihoods table = Likelihoods.ofData(layout);
        CodeShape shape = layout.shape();
        findCells(table, from, 0, layout.digits());
        lookUp(table.nearestLevels, layout.digits(), levels);
        lookUp(table.beliefs[0], layout.digits(), beliefs);
        Arrays.fill(beliefs, layout.digits(), layout.dataGroups() * shape.lanes(), Likelihoods.ZEROS);
        for (int group = 0; group < layout.dataGroups(); group++) {
            for (int bit = 0; bit < layout.dataBits(); bit++) {
                believe(group * layout.dataBits() + bit, group, bit, shape);
            }
        }
    }

    /** The JIT turns this into vector code, since it works in place from index 0. NaN ends up in the first cell. */
    private void findCells(Likelihoods table, ReceivedSamples from, int skipped, int count) {
        if (cells.length < count) {
            cells = new float[count + count / 4];
            beliefs = new byte[cells.length + SLACK_LEVELS];
        }
        double cellsPerUnit = Likelihoods.CELLS_PER_LEVEL * (table.levels - 1) / 2.0;
        int total = table.nearestLevels.length;
        float scale = (float) (cellsPerUnit / from.gain());
        float bias = (float) ((total - 1) / 2.0 - from.offset() * scale);
        float last = total - 1;
        float[] work = cells;
        System.arraycopy(from.samples(), from.start() + skipped, work, 0, count);
        for (int i = 0; i < count; i++) {
            work[i] = Math.max(0, Math.min(last, work[i] * scale + bias)) + ROUNDER;
        }
    }

    private int cell(int sample) {
        return (char) Float.floatToIntBits(cells[sample]);
    }

    private void lookUp(byte[] table, int count, byte[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = table[cell(i)];
        }
    }

    private void believe(int column, int group, int half, CodeShape shape) {
        int start = group * shape.lanes();
        int low = half * Likelihoods.BELIEF_BITS;
        decoder.believe(
                column,
                Planes.of(beliefs, start, low, shape),
                Planes.of(beliefs, start, low + 1, shape),
                Planes.of(beliefs, start, low + 2, shape),
                Planes.of(beliefs, start, low + 3, shape));
    }

    /** Moves each level whose coded bits the decoder has changed. */
    private void moveLevels(LevelLayout layout, byte[] levels) {
        CodeShape shape = layout.shape();
        int bits = layout.dataBits();
        readDataColumns(layout, levels);
        movedLevels = 0;
        for (int group = 0; group < layout.dataGroups(); group++) {
            long low = decoder.decision(group * bits);
            long high = bits == 1 ? 0 : decoder.decision(group * bits + 1);
            long changed = (low ^ columns[group * bits]) | (bits == 1 ? 0 : high ^ columns[group * bits + 1]);
            // Each pass takes the lowest lane out of the set.
            for (changed &= shape.laneMask(); changed != 0; changed &= changed - 1) {
                int lane = Long.numberOfTrailingZeros(changed);
                int at = group * shape.lanes() + lane;
                if (at < layout.digits()) {
                    int coded = (int) ((low >>> lane & 1) | (high >>> lane & 1) << 1);
                    levels[at] = (byte) (bits == 1 ? coded : nearest(cell(at), coded ^ (coded >> 1), layout.arity()));
                    movedLevels++;
                }
            }
        }
    }

    /** The level nearest to a cell that has this remainder modulo 4. At arity 3 there is none with 3, and 2 stands in. */
    private static int nearest(int cell, int remainder, int arity) {
        int below = cell / Likelihoods.CELLS_PER_LEVEL - Likelihoods.MARGIN_LEVELS;
        // The candidates are the four levels from one under that to two over it, moved to lie inside the range.
        int lowest = Math.max(0, Math.min(arity - 4, below - 1));
        return Math.min(arity - 1, lowest + ((remainder - lowest) & 3));
    }
}
