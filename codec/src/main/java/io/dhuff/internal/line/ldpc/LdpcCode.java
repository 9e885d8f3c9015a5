package io.dhuff.internal.line.ldpc;

import java.util.Arrays;

/**
 * A systematic code, as its edges. An edge with shift s puts lane i + s of its column into the check on lane i of its
 * row, and the bits of each check add up to 0. Immutable.
 */
final class LdpcCode {
    final CodeShape shape;

    /** Row r has the edges from {@code rowStarts[r]} up to {@code rowStarts[r + 1]}. */
    final int[] rowStarts;

    final char[] edgeColumns;
    final byte[] edgeShifts;

    LdpcCode(CodeShape shape, int[] rowStarts, char[] edgeColumns, byte[] edgeShifts) {
        this.shape = shape;
        this.rowStarts = rowStarts;
        this.edgeColumns = edgeColumns;
        this.edgeShifts = edgeShifts;
    }

    /** Fills in the parity columns, which follow the data columns. */
    void encode(long[] columns) {
        int first = shape.dataColumns();
        Arrays.fill(columns, first, shape.columns(), 0);
        // In the sum of all rows, the parity cancels in pairs, but for the first column's middle edge.
        long sum = 0;
        for (int row = 0; row < shape.rows(); row++) {
            sum ^= check(row, columns);
        }
        columns[first] = sum;
        // Each row then has one unknown column left, at shift 0.
        for (int row = 0; row < shape.rows() - 1; row++) {
            columns[first + row + 1] = check(row, columns);
        }
    }

    boolean isCodeword(long[] columns) {
        for (int row = 0; row < shape.rows(); row++) {
            if (check(row, columns) != 0) {
                return false;
            }
        }
        return true;
    }

    /** A one for each lane of a row whose check does not hold. */
    long check(int row, long[] columns) {
        long sum = 0;
        for (int edge = rowStarts[row]; edge < rowStarts[row + 1]; edge++) {
            sum ^= Long.rotateRight(columns[edgeColumns[edge]], edgeShifts[edge]);
        }
        return sum;
    }
}
