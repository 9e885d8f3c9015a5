package io.dhuff.internal.line.ldpc;

/**
 * The size of a quasi-cyclic code, which is all that its construction depends on. Bits come in columns and checks in
 * rows, each of {@code lanes}. There is a column of parity for each row.
 *
 * <p>A column is held in a long, with lane i in bit i. Fewer than 64 lanes are repeated to fill it, so that rotating
 * the long rotates the lanes.
 *
 * @param lanes 8, 16, 32 or 64
 */
public record CodeShape(int lanes, int dataColumns, int rows) {
    public static final int MIN_ROWS = 3;
    public static final int MAX_ROWS = 128;
    public static final int MAX_DATA_COLUMNS = 288;

    static final int MAX_DEGREE = 8;
    private static final int LEAST_DEGREE = 3;
    private static final int COLUMNS_PER_HEAVY_ONE = 6;

    /** Whether the protocol has such a code. The limits bound the work of building and decoding one. */
    public boolean exists() {
        return rows >= MIN_ROWS && rows <= MAX_ROWS && dataColumns <= MAX_DATA_COLUMNS;
    }

    int columns() {
        return dataColumns + rows;
    }

    /** How many rows check a data column. A few heavy columns become certain early, and pull the others along. */
    int degree(int dataColumn) {
        return dataColumn < heavyColumns() ? heavyDegree() : LEAST_DEGREE;
    }

    private int heavyColumns() {
        return dataColumns / COLUMNS_PER_HEAVY_ONE;
    }

    private int heavyDegree() {
        return Math.max(LEAST_DEGREE, Math.min(MAX_DEGREE, rows / 2));
    }

    /** How many pairs of a row and a column are joined. The work of building, and of a round of decoding, follows it. */
    public int edges() {
        return heavyColumns() * heavyDegree() + (dataColumns - heavyColumns()) * LEAST_DEGREE + 2 * rows + 1;
    }

    /** Fills a long with copies of the lanes, which are in its low bits. */
    long repeat(long column) {
        long repeated = column;
        for (int filled = lanes; filled < Long.SIZE; filled *= 2) {
            repeated |= repeated << filled;
        }
        return repeated;
    }

    /** A one for each lane, without the copies. */
    long laneMask() {
        return -1L >>> (Long.SIZE - lanes);
    }
}
