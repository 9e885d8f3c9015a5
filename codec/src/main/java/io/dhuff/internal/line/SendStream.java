package io.dhuff.internal.line;

import io.dhuff.internal.line.block.Radix;
import java.util.Objects;
import java.util.TreeMap;

/** The outgoing packets as one stream of digits, kept until they are released. Its arity can change between packets. */
public final class SendStream {
    private final DigitBuffer buffer = new DigitBuffer();
    private final TreeMap<Long, Integer> arityFrom = new TreeMap<>();
    private final byte[] header = new byte[PacketFormat.of(2).maxHeaderDigits()];
    private int lastArity;

    /** Adds a packet of digits. Returns how many digits it takes, with its header. */
    public int addDigits(int kind, int arity, byte[] digits, int count) {
        long before = end();
        int at = addHeader(kind, false, count, arity, count);
        System.arraycopy(digits, 0, buffer.array(), at, count);
        return (int) (end() - before);
    }

    /** Adds a packet of bytes, as digits of an arity. Returns how many digits it takes, with its header. */
    public int addBytes(int kind, int arity, byte[] bytes, int count) {
        long before = end();
        Radix radix = Radix.of(arity);
        int at = addHeader(kind, true, count, arity, radix.digitsForBytes(count));
        radix.writeBytes(bytes, count, buffer.array(), at);
        return (int) (end() - before);
    }

    /** Whether a coded message would be no longer than its bytes as they are, both at one arity. */
    public static boolean codingPays(int arity, long digitCount, int byteCount) {
        return digitCount <= mostDigitsThatPay(arity, byteCount);
    }

    public static int mostDigitsThatPay(int arity, int byteCount) {
        return (int) (Radix.of(arity).digitsForBytes(byteCount)
                + PacketFormat.of(arity).cellDigits());
    }

    /** Makes room for the whole packet, and returns the index of its content. */
    private int addHeader(int kind, boolean bytes, int length, int arity, long contentDigits) {
        if (length > PacketFormat.MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "a packet's length is %d; the limit is %d".formatted(length, PacketFormat.MAX_LENGTH));
        }
        long start = end();
        int size = PacketFormat.of(arity).writeHeader(kind, bytes, length, header);
        buffer.extendTo(start + size + contentDigits);
        if (arity != lastArity) {
            lastArity = arity;
            arityFrom.put(start, arity);
        }
        System.arraycopy(header, 0, buffer.array(), buffer.indexOf(start), size);
        return buffer.indexOf(start) + size;
    }

    /** The offset of the first digit that is still held. */
    public long start() {
        return buffer.start();
    }

    /** The offset after the last digit added. */
    public long end() {
        return buffer.end();
    }

    int arityAt(long offset) {
        return Objects.requireNonNull(arityFrom.floorEntry(offset)).getValue();
    }

    /** Where the digits that share the arity at an offset end. */
    long endOfRun(long offset) {
        Long next = arityFrom.higherKey(offset);
        return next == null ? end() : next;
    }

    public void copy(long offset, int count, byte[] out, int outStart) {
        System.arraycopy(buffer.array(), buffer.indexOf(offset), out, outStart, count);
    }

    byte[] pack(long offset, int count) {
        return Radix.of(arityAt(offset)).pack(buffer.array(), buffer.indexOf(offset), count);
    }

    public void releaseBefore(long offset) {
        buffer.discardBefore(offset);
        Long current = arityFrom.floorKey(offset);
        if (current != null) {
            arityFrom.headMap(current).clear();
        }
    }

    void trim() {
        buffer.trim();
    }
}
