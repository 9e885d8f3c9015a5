package io.dhuff.internal.line;

import io.dhuff.internal.line.block.Radix;
import java.util.stream.IntStream;

/**
 * How packets are told apart in a stream of digits. A header is made of cells, each the fewest digits with 400 values
 * or more; V is their number of values. Most packets are one short coded message, so that takes a single cell.
 *
 * <pre>
 * first cell below V - 16:        a packet of kind 0, with that many digits
 * first cell V - 16 + 2 kind + b: a length follows, of digits if b is 0 and of bytes if it is 1
 * length: in base H = V / 2, lowest place first, a cell for each; H is added to all but the last
 * </pre>
 */
record PacketFormat(Radix radix, int cellDigits, int cellValues) {
    /** No packet is longer, in digits or in bytes. */
    static final int MAX_LENGTH = 1 << 26;

    /** The least base, 200, reaches {@link #MAX_LENGTH} in four places. */
    static final int MAX_LENGTH_CELLS = 4;

    private static final int MIN_CELL_VALUES = 400;
    private static final PacketFormat[] ALL = IntStream.rangeClosed(2, Radix.MAX_ARITY)
            .mapToObj(PacketFormat::create)
            .toArray(PacketFormat[]::new);

    static PacketFormat of(int arity) {
        return ALL[arity - 2];
    }

    private static PacketFormat create(int arity) {
        Radix radix = Radix.of(arity);
        int digits = 1;
        while (radix.power(digits) < MIN_CELL_VALUES) {
            digits++;
        }
        return new PacketFormat(radix, digits, (int) radix.power(digits));
    }

    int firstEscape() {
        return cellValues - 2 * Packet.KINDS;
    }

    int lengthBase() {
        return cellValues / 2;
    }

    int maxHeaderDigits() {
        return (1 + MAX_LENGTH_CELLS) * cellDigits;
    }

    /** Writes a header at the start of {@code out}, and returns its size. */
    int writeHeader(int kind, boolean bytes, int length, byte[] out) {
        if (kind == 0 && !bytes && length < firstEscape()) {
            return radix.writeNumber(length, out, 0, cellDigits);
        }
        int at = radix.writeNumber(firstEscape() + 2L * kind + (bytes ? 1 : 0), out, 0, cellDigits);
        int rest = length;
        for (; rest >= lengthBase(); rest /= lengthBase()) {
            at = radix.writeNumber((long) lengthBase() + rest % lengthBase(), out, at, cellDigits);
        }
        return radix.writeNumber(rest, out, at, cellDigits);
    }
}
