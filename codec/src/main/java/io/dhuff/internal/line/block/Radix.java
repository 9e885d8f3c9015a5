package io.dhuff.internal.line.block;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers, bytes and foreign digits as digits of one arity, one digit a byte, most significant first. Bytes are cut
 * into groups of up to 56 bits, of the size that fills its digits best: under 2% is wasted at every arity.
 */
public final class Radix {
    public static final int MAX_ARITY = 256;

    private static final int MAX_GROUP_BITS = 56;

    private static final Radix[] ALL =
            IntStream.rangeClosed(2, MAX_ARITY).mapToObj(Radix::new).toArray(Radix[]::new);

    private final int arity;
    private final long wordValues;

    /** Made when first needed. A race makes two, which does no harm. */
    private @Nullable NumberWriter numberWriter;

    /** By bit count, the fewest digits that hold any such number. */
    private final byte[] digitsForBits = new byte[MAX_GROUP_BITS + 1];

    /** Bits to digits: groupBits fit in groupDigits. */
    private final int groupBits;

    private final int groupDigits;

    /** Digits to bits: packDigits fit in packBits. */
    private final int packDigits;

    private final int packBits;

    private Radix(int arity) {
        this.arity = arity;
        wordValues = power(DigitWords.DIGITS);
        int bestBits = 1;
        int digits = 0;
        for (int bits = 1; bits <= MAX_GROUP_BITS; bits++) {
            while (power(digits) < 1L << bits) {
                digits++;
            }
            digitsForBits[bits] = (byte) digits;
            if (bits * digitsForBits[bestBits] >= bestBits * digits) {
                bestBits = bits;
            }
        }
        groupBits = bestBits;
        groupDigits = digitsForBits[bestBits];

        int bestDigits = 1;
        for (digits = 1; power(digits) <= 1L << MAX_GROUP_BITS; digits++) {
            if (digits * bitsForDigits(bestDigits) >= bestDigits * bitsForDigits(digits)) {
                bestDigits = digits;
            }
        }
        packDigits = bestDigits;
        packBits = bitsForDigits(bestDigits);
    }

    public static Radix of(int arity) {
        return ALL[arity - 2];
    }

    public int arity() {
        return arity;
    }

    /** The arity to a power, or the largest long if that is less. */
    public long power(int exponent) {
        long result = 1;
        for (int i = 0; i < exponent; i++) {
            result = result > Long.MAX_VALUE / arity ? Long.MAX_VALUE : result * arity;
        }
        return result;
    }

    private int bitsForDigits(int digits) {
        return Long.SIZE - Long.numberOfLeadingZeros(power(digits) - 1);
    }

    /** The width of a field of up to 56 bits. */
    public int digitsForBits(int bits) {
        return digitsForBits[bits];
    }

    /** How many digits {@link #writeBytes} makes. */
    public long digitsForBytes(long bytes) {
        return bytes * 8 / groupBits * groupDigits + digitsForBits[(int) (bytes * 8 % groupBits)];
    }

    /** What a long run of bytes gets from each digit. */
    public double bitsPerDigit() {
        return (double) groupBits / groupDigits;
    }

    /** Writes a number below 2^56 that fits in {@code count} digits, and returns the index after them. */
    public int writeNumber(long value, byte[] digits, int start, int count) {
        numberWriter().write(value, digits, start, count);
        return start + count;
    }

    private NumberWriter numberWriter() {
        NumberWriter writer = numberWriter;
        if (writer == null) {
            writer = new NumberWriter(arity);
            numberWriter = writer;
        }
        return writer;
    }

    public long readNumber(byte[] digits, int start, int count) {
        long value = 0;
        int head = count % DigitWords.DIGITS;
        if (head > 0 && start + DigitWords.DIGITS <= digits.length) {
            // The shift drops the digits that follow the head, and leaves zeros in front of it.
            value = DigitWords.value(DigitWords.get(digits, start) >>> (Long.SIZE - 8 * head), arity);
        } else {
            for (int i = 0; i < head; i++) {
                value = value * arity + (digits[start + i] & 0xFF);
            }
        }
        for (int i = head; i < count; i += DigitWords.DIGITS) {
            value = value * wordValues + DigitWords.value(DigitWords.get(digits, start + i), arity);
        }
        return value;
    }

    /** Reads a field of {@code bits} bits from its {@link #digitsForBits} digits, and refuses a value over that. */
    public long readField(byte[] digits, int start, int bits) {
        int count = digitsForBits[bits];
        // All but the last digit are below 2^56 together, so the whole fits in 64 bits.
        long value = readNumber(digits, start, count);
        if (value >>> bits != 0) {
            throw new DhuffException(
                    ErrorCode.INVALID_DIGITS,
                    "%d digits of arity %d hold more than the %d bits that they stand for"
                            .formatted(count, arity, bits));
        }
        return value;
    }

    /** Writes {@code bytes[0..byteCount)} as {@link #digitsForBytes} digits, and returns the index after them. */
    public int writeBytes(byte[] bytes, int byteCount, byte[] digits, int start) {
        NumberWriter writer = numberWriter();
        int groups = 8 * byteCount / groupBits;
        int restBits = 8 * byteCount % groupBits;
        int restStart = start + groups * groupDigits;
        writer.write(bitsAt(bytes, groups * groupBits, restBits), digits, restStart, digitsForBits[restBits]);
        // Backward, so that each group repairs what the one after it spoiled.
        for (int group = groups - 1; group >= 0; group--) {
            long value = bitsAt(bytes, group * groupBits, groupBits);
            if (group * groupDigits >= DigitWords.DIGITS) {
                writer.writeOverPrevious(value, digits, start + group * groupDigits, groupDigits);
            } else {
                writer.write(value, digits, start + group * groupDigits, groupDigits);
            }
        }
        return restStart + digitsForBits[restBits];
    }

    /** The reverse of {@link #writeBytes}. */
    public byte[] readBytes(byte[] digits, int start, int byteCount) {
        BitWriter out = new BitWriter(byteCount);
        int at = start;
        for (long left = 8L * byteCount; left > 0; left -= groupBits, at += groupDigits) {
            int bits = (int) Math.min(left, groupBits);
            out.write(readField(digits, at, bits), bits);
        }
        return out.finish();
    }

    /** How many bytes {@link #pack} makes. */
    public int packedBytes(int digitCount) {
        return (digitCount / packDigits * packBits + bitsForDigits(digitCount % packDigits) + 7) / 8;
    }

    /** A number of digits of this arity, close to the most, that fit in {@code room} digits of another when packed. */
    public int digitsThatFit(Radix other, int room) {
        int bytes = room * other.groupBits / other.groupDigits / 8;
        return bytes * 8 * packDigits / packBits;
    }

    /** Turns digits into bytes, on their way to another arity. */
    public byte[] pack(byte[] digits, int start, int count) {
        BitWriter out = new BitWriter(packedBytes(count));
        for (int done = 0; done < count; done += packDigits) {
            int size = Math.min(packDigits, count - done);
            out.write(readNumber(digits, start + done, size), size == packDigits ? packBits : bitsForDigits(size));
        }
        return out.finish();
    }

    /** The reverse of {@link #pack}. */
    public byte[] unpack(byte[] bytes, int count) {

        byte[] digits = new byte[count];
        long groupValues = power(packDigits);
        for (int done = 0; done < count; done += packDigits) {
            int size = Math.min(packDigits, count - done);
            long value =
                    bitsAt(bytes, done / packDigits * packBits, size == packDigits ? packBits : bitsForDigits(size));
            if (value >= (size == packDigits ? groupValues : power(size))) {
                throw new DhuffException(
                        ErrorCode.INVALID_DIGITS,
                        "a converted block holds a value that no %d digits of arity %d produce".formatted(size, arity));
            }
            writeNumber(value, digits, done, size);
        }
        return digits;
    }

    /** Reads up to 57 bits, highest first. Past the end of the array they are zeros. */
    private static long bitsAt(byte[] bytes, int bitIndex, int bits) {
        int index = bitIndex >>> 3;
        long word = 0;
        if (index + Long.BYTES <= bytes.length) {
            word = DigitWords.get(bytes, index);
        } else {
            for (int i = index; i < bytes.length; i++) {
                word |= (bytes[i] & 0xFFL) << (56 - 8 * (i - index));
            }
        }
        // The left shift drops the bits before the field, and the right shift those after it.
        return bits == 0 ? 0 : word << (bitIndex & 7) >>> (Long.SIZE - bits);
    }

    private static final class BitWriter {
        private final byte[] bytes;
        private int at;
        private long held;
        private int heldBits;

        BitWriter(int byteCount) {
            bytes = new byte[byteCount];
        }

        void write(long value, int bits) {
            held = held << bits | value;
            heldBits += bits;
            if (at + Long.BYTES <= bytes.length) {
                // The held bits go to the top of a word. Its whole bytes stay, and the next write covers the rest.
                DigitWords.put(bytes, at, held << (Long.SIZE - heldBits));
                at += heldBits >>> 3;
                heldBits &= 7;
            }
            for (; heldBits >= 8; heldBits -= 8) {
                bytes[at++] = (byte) (held >>> (heldBits - 8));
            }
        }

        byte[] finish() {
            write(0, (Byte.SIZE - heldBits) % Byte.SIZE);
            return bytes;
        }
    }
}
