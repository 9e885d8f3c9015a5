package io.dhuff.internal.line;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.line.block.Radix;
import java.util.Map;

/**
 * A receiver's state, so that any one status makes up for all that were lost. It goes on the outer levels, and
 * so gets through a fade that the data does not. Digits after the last field are ignored; training is 1,024 in all.
 * A side without soft decisions, as of the first release, sends zeros or nothing for the last two.
 *
 * <pre>
 * version 3 | heard 1 | answer 1 | echo 10 | SNR 10 | outliers 6 | contiguous 23 | room 11 | range count 7
 * each range: start 21 | end 21, both counted from contiguous
 * soft 1 | shortfall 6
 * </pre>
 *
 * @param answer whether a poll has come since the last status, which makes the wait for this one a round trip
 * @param echo the serial of the latest block seen, or -1 if there was none. A line keeps its order, so every earlier
 *     block that is not acknowledged here is lost
 * @param outlierRate the share of digits that something other than Gaussian noise spoils
 * @param contiguous the offset of the first digit that is missing
 * @param limit the offset of the first digit that there is no room for
 * @param soft whether this side offers soft decisions, or has agreed on them
 * @param shortfallDb how much more noise than {@code snrDb} says an LDPC block should be made for
 */
record Status(
        boolean answer,
        int echo,
        double snrDb,
        double outlierRate,
        long contiguous,
        long limit,
        Ranges early,
        boolean soft,
        double shortfallDb) {
    static final int VERSION = 1;

    private static final int FIXED_DIGITS = 72;
    private static final int RANGE_BITS = 21;
    private static final int SHORTFALL_BITS = 6;
    private static final int ROOM_UNIT_DIGITS = 1024;
    private static final double SNR_STEPS_PER_DB = 8;

    /** The outlier rate is 2^(-code / 3), and the last code stands for none. */
    private static final int NO_OUTLIERS = 63;

    int digits() {
        return FIXED_DIGITS + 2 * RANGE_BITS * early.size() + (soft ? 1 + SHORTFALL_BITS : 0);
    }

    void write(byte[] digits) {
        Radix bits = Radix.of(2);
        int at = bits.writeNumber(VERSION, digits, 0, 3);
        at = bits.writeNumber(echo < 0 ? 0 : 1, digits, at, 1);
        at = bits.writeNumber(answer ? 1 : 0, digits, at, 1);
        at = bits.writeNumber(Math.max(0, echo), digits, at, 10);
        at = bits.writeNumber(Math.max(0, Math.round(snrDb * SNR_STEPS_PER_DB)), digits, at, 10);
        at = bits.writeNumber(
                Math.min(NO_OUTLIERS, Math.round(-3 * Math.log(outlierRate) / Math.log(2))), digits, at, 6);
        at = bits.writeNumber(Offsets.shorten(contiguous), digits, at, Offsets.BITS);
        at = bits.writeNumber((limit - contiguous) / ROOM_UNIT_DIGITS, digits, at, 11);
        at = bits.writeNumber(early.size(), digits, at, 7);
        for (Map.Entry<Long, Long> range : early.entries()) {
            at = bits.writeNumber(range.getKey() - contiguous, digits, at, RANGE_BITS);
            at = bits.writeNumber(range.getValue() - contiguous, digits, at, RANGE_BITS);
        }
        if (soft) {
            at = bits.writeNumber(1, digits, at, 1);
            long steps = Math.min((1 << SHORTFALL_BITS) - 1, Math.round(shortfallDb * SNR_STEPS_PER_DB));
            bits.writeNumber(steps, digits, at, SHORTFALL_BITS);
        }
    }

    /** Reads a status whose offsets are near {@code nearOffset}. */
    static Status read(byte[] digits, int count, long nearOffset) {
        Fields in = new Fields(digits, count);
        int version = in.next(3);
        if (version != VERSION) {
            throw new DhuffException(
                    ErrorCode.UNSUPPORTED_VERSION,
                    "the peer speaks version %d of the line; this is version %d".formatted(version, VERSION));
        }
        boolean heard = in.next(1) == 1;
        boolean answer = in.next(1) == 1;
        int echo = in.next(10);
        double snrDb = in.next(10) / SNR_STEPS_PER_DB;
        int outliers = in.next(6);
        long contiguous = Offsets.expand(in.next(Offsets.BITS), nearOffset);
        long limit = contiguous + (long) in.next(11) * ROOM_UNIT_DIGITS;
        Ranges early = new Ranges();
        for (int left = in.next(7); left > 0; left--) {
            int start = in.next(RANGE_BITS);
            int end = in.next(RANGE_BITS);
            if (end <= start) {
                throw new DhuffException(
                        ErrorCode.PROTOCOL_VIOLATION, "a status lists a range from %d to %d".formatted(start, end));
            }
            early.add(contiguous + start, contiguous + end);
        }
        boolean soft = in.hasMore() && in.next(1) == 1;
        return new Status(
                answer,
                heard ? echo : -1,
                snrDb,
                outliers == NO_OUTLIERS ? 0 : Math.pow(2, -outliers / 3.0),
                contiguous,
                limit,
                early,
                soft,
                soft ? in.next(SHORTFALL_BITS) / SNR_STEPS_PER_DB : 0);
    }

    /** What a later receipt means: the stream has come up to this offset and no further, and all else is as it was. */
    Status answering(int serial, long end) {
        return new Status(true, serial, snrDb, outlierRate, end, limit, new Ranges(), soft, shortfallDb);
    }

    boolean covers(long start, long end) {
        return end <= contiguous || early.covers(start, end);
    }

    private static final class Fields {
        private final byte[] digits;
        private final int count;
        private int at;

        Fields(byte[] digits, int count) {
            this.digits = digits;
            this.count = count;
        }

        boolean hasMore() {
            return at < count;
        }

        int next(int bits) {
            at += bits;
            if (at > count) {
                throw new DhuffException(
                        ErrorCode.PROTOCOL_VIOLATION, "a status of %d digits ends inside a field".formatted(count));
            }
            return (int) Radix.of(2).readNumber(digits, at - bits, bits);
        }
    }
}
