package io.dhuff.internal.line;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Puts the incoming digits back in order, and cuts them into packets as those are asked for. It holds one window of
 * digits and one packet, so when nobody asks, the window closes.
 */
public final class ReceiveStream {
    static final int WINDOW_DIGITS = 1 << 20;

    /** As many as a status can list. */
    static final int MAX_RANGES = 127;

    /** A packet up to this size waits in the window. A larger one is taken out as it comes, to let the rest in. */
    private static final int MAX_WAITING_DIGITS = WINDOW_DIGITS / 4;

    /**
     * A gap takes as much memory as digits do, so a peer must earn a long one: it may span this, plus a multiple of what
     * has come in order. A sender that doubles its pace each round trip stays within that.
     */
    private static final int FIRST_REACH_DIGITS = 1 << 16;

    private static final int REACH_GROWTH = 4;

    private final DigitBuffer digits = new DigitBuffer();

    /** For each digit, its arity minus 1. This bounds the memory however often a peer changes the arity. */
    private final DigitBuffer arities = new DigitBuffer();

    private final Ranges early = new Ranges();
    private long contiguous;

    // The packet whose header has been read, if arity is not 0.
    private int arity;
    private int kind;
    private boolean holdsBytes;
    private int length;
    private int contentDigits;
    private byte[] content = {};
    private int filled;

    /** The offset of the first digit that is missing. */
    public long contiguous() {
        return contiguous;
    }

    /** What has come beyond that. */
    Ranges early() {
        return early;
    }

    /** The offset of the first digit that there is no room for. */
    long limit() {
        return digits.start() + WINDOW_DIGITS;
    }

    /** Whether everything that came has been taken as whole packets. */
    public boolean isEmpty() {
        return arity == 0 && digits.start() == digits.end();
    }

    /** Stores digits. Returns false if they are old, too far ahead, or would leave more gaps than a status tells of. */
    public boolean add(long offset, int sourceArity, byte[] source, int sourceStart, int count) {
        long end = offset + count;
        if (end > limit()) {
            throw new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION,
                    "the peer sent digits up to offset %d; the window ends at %d".formatted(end, limit()));
        }
        long start = Math.max(offset, contiguous);
        if (start >= end
                || start - contiguous > FIRST_REACH_DIGITS + REACH_GROWTH * contiguous
                || (start > contiguous && early.size() == MAX_RANGES && !early.touches(start, end))) {
            return false;
        }
        digits.extendTo(end);
        arities.extendTo(end);
        System.arraycopy(source, sourceStart + (int) (start - offset), digits.array(), digits.indexOf(start), (int)
                (end - start));
        Arrays.fill(arities.array(), arities.indexOf(start), arities.indexOf(end), (byte) (sourceArity - 1));
        early.add(start, end);
        if (early.firstStart() == contiguous) {
            contiguous = early.firstEnd();
            early.removeBefore(contiguous);
        }
        return true;
    }

    /** The next packet, or null if it is not whole yet. */
    public @Nullable Packet poll(Packet.Limit limit) {
        if (arity == 0 && !readHeader(limit)) {
            return null;
        }
        int count = (int) Math.min(contentDigits - filled, contiguous - digits.start());
        int index = digits.indexOf(digits.start());
        if (contentDigits <= MAX_WAITING_DIGITS) {
            if (count < contentDigits) {
                return null;
            }
            consume(count);
            return finish(digits.array(), index);
        }
        if (filled + count > content.length) {
            content = Arrays.copyOf(content, (int) Math.min(contentDigits, 2L * (filled + count)));
        }
        if (count > 0) {
            System.arraycopy(digits.array(), index, content, filled, count);
            consume(count);
            filled += count;
        }
        if (filled < contentDigits) {
            return null;
        }
        Packet packet = finish(content, 0);
        content = new byte[0];
        filled = 0;
        return packet;
    }

    private Packet finish(byte[] array, int start) {
        Packet packet = holdsBytes
                ? new Packet(
                        kind, Packet.BYTES, PacketFormat.of(arity).radix().readBytes(array, start, length), 0, length)
                : new Packet(kind, arity, array, start, length);
        arity = 0;
        return packet;
    }

    private boolean readHeader(Packet.Limit limit) {
        if (digits.start() == contiguous) {
            return false;
        }
        int packetArity = (arities.array()[arities.indexOf(digits.start())] & 0xFF) + 1;
        PacketFormat format = PacketFormat.of(packetArity);
        int first = cell(format, 0);
        if (first < 0) {
            return false;
        }
        int cells = 1;
        int escape = Math.max(0, first - format.firstEscape());
        long declared = first;
        if (first >= format.firstEscape()) {
            declared = 0;
            int cell = format.lengthBase();
            for (long place = 1; cell >= format.lengthBase(); place *= format.lengthBase()) {
                if (cells > PacketFormat.MAX_LENGTH_CELLS || declared > PacketFormat.MAX_LENGTH) {
                    throw tooLong();
                }
                cell = cell(format, cells++);
                if (cell < 0) {
                    return false;
                }
                declared += cell % format.lengthBase() * place;
            }
        }
        kind = escape / 2;
        holdsBytes = escape % 2 == 1;
        limit.check(kind, holdsBytes ? Packet.BYTES : packetArity, declared);
        if (declared > PacketFormat.MAX_LENGTH) {
            throw tooLong();
        }
        arity = packetArity;
        length = (int) declared;
        contentDigits = holdsBytes ? (int) format.radix().digitsForBytes(length) : length;

        consume(cells * format.cellDigits());
        return true;
    }

    private static DhuffException tooLong() {
        return new DhuffException(
                ErrorCode.FRAME_TOO_LARGE, "a packet declares a length over the limit of " + PacketFormat.MAX_LENGTH);
    }

    /** The value of one of the next cells, or -1 if it has not all come. */
    private int cell(PacketFormat format, int index) {
        long offset = digits.start() + (long) index * format.cellDigits();
        if (offset + format.cellDigits() > contiguous) {
            return -1;
        }
        checkArity(offset, format.cellDigits(), format.radix().arity());
        return (int) format.radix().readNumber(digits.array(), digits.indexOf(offset), format.cellDigits());
    }

    private void consume(int count) {
        checkArity(digits.start(), count, arity);
        digits.discardBefore(digits.start() + count);
        arities.discardBefore(digits.start());
    }

    /** This is what keeps every digit of a packet below the packet's arity. */
    private void checkArity(long offset, int count, int expected) {
        byte[] array = arities.array();
        int from = arities.indexOf(offset);
        // All are the same if the range equals itself one place on, which the JDK compares a vector at a time.
        if (count > 0
                && (array[from] != (byte) (expected - 1)
                        || !Arrays.equals(array, from, from + count - 1, array, from + 1, from + count))) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME, "the arity changes inside a packet of arity " + expected);
        }
    }

    void trim() {
        digits.trim();
        arities.trim();
    }
}
