package io.dhuff.cli.perf.result;

/**
 * What a receiver has counted. The samples, digits and blocks are zero on the bytes carrier.
 *
 * @param bytes the messages' own, each compared with what should have come
 * @param codedBytes the size of the messages as coded: on bytes, all that was on the wire; on levels, what their digits
 *     could hold, before the line adds its headers and parity
 */
public record Counts(
        long bytes,
        long messages,
        long wireBytes,
        long codedBytes,
        long samples,
        long digitsChecked,
        long digitErrors,
        long blocksReceived,
        long blocksCorrected,
        long blocksLost) {
    public static final Counts ZERO = new Counts(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

    public Counts plus(Counts other) {
        return combine(1, other);
    }

    public Counts minus(Counts other) {
        return combine(-1, other);
    }

    private Counts combine(int sign, Counts other) {
        return new Counts(
                bytes + sign * other.bytes,
                messages + sign * other.messages,
                wireBytes + sign * other.wireBytes,
                codedBytes + sign * other.codedBytes,
                samples + sign * other.samples,
                digitsChecked + sign * other.digitsChecked,
                digitErrors + sign * other.digitErrors,
                blocksReceived + sign * other.blocksReceived,
                blocksCorrected + sign * other.blocksCorrected,
                blocksLost + sign * other.blocksLost);
    }
}
