package io.dhuff.internal.line.ldpc;

import java.util.Arrays;

/**
 * Joins columns to rows, exactly as the protocol fixes it. Each new edge goes to the least loaded row, with a shift
 * that closes no cycle of 4 or 6 edges if there is one. Short cycles make a decoder hear its own echo.
 *
 * <p>A set of shifts is a long, with its lanes repeated, so adding a number to each member is a rotation.
 */
final class Construction {
    private final CodeShape shape;
    private final int rows;

    /** At {@code r * rows + s}: each d for which lane i of row r shares a bit with lane i + d of row s. */
    private final long[] steps;

    /** By row: the shifts at which the present column would share two bits with it, by way of its edges so far. */
    private final long[] closesFour;

    private final int[] loads;
    private final boolean[] inColumn;

    // The edges, in the order in which they are made.
    private final int[] edgeRows;
    private final int[] edgeColumns;
    private final int[] edgeShifts;
    private int edges;
    private int columnStart;

    private int random;

    private Construction(CodeShape shape) {
        this.shape = shape;
        rows = shape.rows();
        steps = new long[rows * rows];
        closesFour = new long[rows];
        loads = new int[rows];
        inColumn = new boolean[rows];
        edgeRows = new int[shape.edges()];
        edgeColumns = new int[shape.edges()];
        edgeShifts = new int[shape.edges()];
    }

    static LdpcCode build(CodeShape shape) {
        Construction construction = new Construction(shape);
        construction.addParityColumns();
        construction.addDataColumns();
        return construction.sortedByRow();
    }

    /** The dual diagonal that {@link LdpcCode#encode} solves. */
    private void addParityColumns() {
        int first = shape.dataColumns();
        join(0, first, 1);
        join(rows / 2, first, 0);
        join(rows - 1, first, 1);
        endColumn();
        for (int row = 1; row < rows; row++) {
            join(row - 1, first + row, 0);
            join(row, first + row, 0);
            endColumn();
        }
    }

    private void addDataColumns() {
        for (int column = 0; column < shape.dataColumns(); column++) {
            Arrays.fill(closesFour, 0);
            for (int left = shape.degree(column); left > 0; left--) {
                int row = leastLoadedRow();
                int shift = bestShift(row);
                join(row, column, shift);
                for (int other = 0; other < rows; other++) {
                    closesFour[other] |= Long.rotateLeft(steps[other * rows + row], shift);
                }
            }
            endColumn();
        }
    }

    private int leastLoadedRow() {
        int best = -1;
        int least = Integer.MAX_VALUE;
        for (int left = rows, row = draw(rows); left > 0; left--, row = row + 1 == rows ? 0 : row + 1) {
            if (loads[row] < least && !inColumn[row]) {
                best = row;
                least = loads[row];
            }
        }
        return best;
    }

    private int bestShift(int row) {
        long closesSix = 0;
        for (int other = 0; other < rows && closesSix != -1; other++) {
            // Each pass takes the lowest member out of the set.
            for (long set = steps[row * rows + other] & shape.laneMask(); set != 0; set &= set - 1) {
                closesSix |= Long.rotateLeft(closesFour[other], Long.numberOfTrailingZeros(set));
            }
        }
        long free = ~(closesFour[row] | closesSix);
        if (free == 0) {
            free = ~closesFour[row];
        }
        // The first free shift from a random one on. With none free the count is 64, which leaves the random one.
        int from = draw(shape.lanes());
        return (from + Long.numberOfTrailingZeros(Long.rotateRight(free, from))) % shape.lanes();
    }

    /** A number below the bound, from the top 16 bits of the scrambler's generator. */
    private int draw(int bound) {
        random = random * 1_664_525 + 1_013_904_223;
        return ((random >>> 16) * bound) >>> 16;
    }

    private void join(int row, int column, int shift) {
        edgeRows[edges] = row;
        edgeColumns[edges] = column;
        edgeShifts[edges++] = shift;
        loads[row]++;
        inColumn[row] = true;
    }

    private void endColumn() {
        long zero = shape.repeat(1);
        for (int from = columnStart; from < edges; from++) {
            inColumn[edgeRows[from]] = false;
            for (int to = columnStart; to < edges; to++) {
                if (to != from) {
                    steps[edgeRows[from] * rows + edgeRows[to]] |=
                            Long.rotateLeft(zero, edgeShifts[from] - edgeShifts[to]);
                }
            }
        }
        columnStart = edges;
    }

    private LdpcCode sortedByRow() {
        int[] rowStarts = new int[rows + 1];
        for (int row = 0; row < rows; row++) {
            rowStarts[row + 1] = rowStarts[row] + loads[row];
        }
        int[] next = rowStarts.clone();
        char[] columns = new char[edges];
        byte[] shifts = new byte[edges];
        for (int edge = 0; edge < edges; edge++) {
            int place = next[edgeRows[edge]]++;
            columns[place] = (char) edgeColumns[edge];
            shifts[place] = (byte) edgeShifts[edge];
        }
        return new LdpcCode(shape, rowStarts, columns, shifts);
    }
}
