package io.dhuff.internal.coding;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * How digits fill bytes at one arity.
 *
 * <p>The hot loops hold each digit in a field of ceil(log2 D) bits, most significant first, so that shifts and masks
 * serve every D. On the wire, each group of k digits is one base-D number in b bits, and the bits left before the end of
 * the last byte hold one shorter group. Where groups would save nothing, the fields are the wire form.
 */
public final class DigitPacking {
    private static final AtomicReferenceArray<DigitPacking> BY_ARITY = new AtomicReferenceArray<>(257);

    /** A word holds 57 bits after any bit offset. Only 2-bit fields add up to 58, and their offsets are even. */
    private static final int MAX_GROUP_FIELD_BITS = 58;

    /** A group unpacks as four chunks, by a table whose entries have this many bits. */
    private static final int CHUNK_BITS = 16;

    public final int arity;
    public final int fieldBits;
    public final boolean isPowerOfTwo;
    final int groupDigits;
    final int groupBits;

    /** A word of fields that all hold D - 1, from the top down. */
    final long padding;

    private final long[] powers;
    private final byte[] digitsInBits;

    // A short frame needs several divisions, which would take as long as a few of its phrases.
    private final long fieldBitsReciprocal;
    private final long groupDigitsReciprocal;
    private final long groupBitsReciprocal;

    // Step i of packing joins neighbouring runs of 2^i digits: high * 2^width + low becomes high * D^(2^i) + low.
    private final long[] joinMasks = new long[5];
    private final long[] joinFactors = new long[5];

    private final long chunkScale;
    private final char[] chunkFields;
    private final long chunkReciprocal;
    private final long half;
    private final long halfReciprocal;
    private final int halfShift;

    private DigitPacking(int arity) {
        this.arity = arity;
        fieldBits = bitsBelow(arity);
        isPowerOfTwo = arity == 1 << fieldBits;
        powers = new long[MAX_GROUP_FIELD_BITS / fieldBits + 1];
        powers[0] = 1;
        for (int digits = 1; digits < powers.length; digits++) {
            powers[digits] = powers[digits - 1] * arity;
        }
        groupDigits = densestGroup();
        groupBits = bitsBelow(powers[groupDigits]);
        fieldBitsReciprocal = reciprocal(fieldBits);
        groupDigitsReciprocal = reciprocal(groupDigits);
        groupBitsReciprocal = reciprocal(groupBits);
        digitsInBits = new byte[groupBits];
        for (int digits = 1; digits < groupDigits; digits++) {
            Arrays.fill(digitsInBits, bitsBelow(powers[digits]), groupBits, (byte) digits);
        }
        long fields = 0;
        for (int shift = 64 - fieldBits; shift >= 0; shift -= fieldBits) {
            fields |= (arity - 1L) << shift;
        }
        padding = fields;
        for (int step = 0; 1 << step < Math.max(groupDigits, Codewords.MAX_BITS / fieldBits); step++) {
            int width = fieldBits << step;
            for (int shift = 0; shift < 64; shift += 2 * width) {
                joinMasks[step] |= ((1L << width) - 1) << shift;
            }
            joinFactors[step] = (1L << width) - powers[1 << step];
        }

        int chunkDigits = (groupDigits + 3) / 4;
        int chunk = (int) powers[chunkDigits];
        chunkFields = new char[chunk];
        for (int value = 1; value < chunk; value++) {
            chunkFields[value] = (char) (chunkFields[value / arity] << fieldBits | value % arity);
        }
        chunkScale = 1L << (chunkDigits * fieldBits);
        half = (long) chunk * chunk;
        // Rounded-up reciprocals are exact while dividend * divisor stays under their scale, as it does here.
        chunkReciprocal = (1L << 48) / chunk + 1;
        halfShift = bitsBelow(half) - 2;
        halfReciprocal = BigInteger.ONE
                        .shiftLeft(64 + halfShift)
                        .divide(BigInteger.valueOf(half))
                        .longValue()
                + 1;
    }

    public static DigitPacking of(int arity) {
        DigitPacking packing = BY_ARITY.get(arity);
        if (packing == null) {
            packing = new DigitPacking(arity);
            BY_ARITY.set(arity, packing);
        }
        return packing;
    }

    /** The bits needed for every value below {@code count}. */
    static int bitsBelow(long count) {
        return 64 - Long.numberOfLeadingZeros(count - 1);
    }

    private static long reciprocal(int divisor) {
        return (1L << 32) / divisor + 1;
    }

    /** Exact for divisors below 2^6 and dividends below 2^26; the largest frame has under 2^25 bits of fields. */
    private static int divide(int dividend, long reciprocal) {
        return (int) ((dividend * reciprocal) >>> 32);
    }

    /** The group with the fewest bits a digit; of equals the longest; and 1 if none beats bare fields. */
    private int densestGroup() {
        int best = 1;
        for (int digits = 2; digits < powers.length && digits <= 4 * (CHUNK_BITS / fieldBits); digits++) {
            int bits = bitsBelow(powers[digits]);
            if (bits < digits * fieldBits && bits * best <= bitsBelow(powers[best]) * digits) {
                best = digits;
            }
        }
        return best;
    }

    /** If so, bytes and fields may be one array. */
    public boolean fieldsAreWireForm() {
        return groupDigits == 1;
    }

    public int digitsOfFields(int bitCount) {
        return divide(bitCount, fieldBitsReciprocal);
    }

    /** The fewest bytes that hold this many digits. */
    public int bytesFor(int digitCount) {
        int groups = divide(digitCount, groupDigitsReciprocal);
        return (groups * groupBits + bitsBelow(powers[digitCount - groups * groupDigits]) + 7) >>> 3;
    }

    /** The digits that this many bytes hold. */
    public int digitsIn(int byteCount) {
        int groups = divide(8 * byteCount, groupBitsReciprocal);
        return groups * groupDigits + digitsInBits[8 * byteCount - groups * groupBits];
    }

    /** Appends a few of the digit D - 1 to the fields. */
    void pad(byte[] fields, int endBit, int digitCount) {
        int bits = digitCount * fieldBits;
        Words.putBits(fields, endBit, Words.pendingAt(fields, endBit) << bits | Words.top(padding, bits), bits);
    }

    /** Pads the digits at the start of {@code fields}, and packs them at the start of {@code out}. Returns their size. */
    public int toBytes(byte[] fields, int digitCount, byte[] out) {
        int byteCount = bytesFor(digitCount);
        pad(fields, digitCount * fieldBits, digitsIn(byteCount) - digitCount);
        if (!fieldsAreWireForm()) {
            pack(fields, out, 0, byteCount);
        } else if (out != fields) {
            System.arraycopy(fields, 0, out, 0, byteCount);
        }
        return byteCount;
    }

    /** The reverse of {@link #toBytes}, with the padding left on. Every field is then a digit. Returns the ending bit. */
    public int toFields(byte[] in, int byteCount, byte[] fields) {
        if (!fieldsAreWireForm()) {
            return unpack(in, 0, byteCount, fields, 0);
        }
        if (in != fields) {
            System.arraycopy(in, 0, fields, 0, byteCount);
        }
        int endBit = endOfFields(in, 0, byteCount);
        for (int bit = 0; !isPowerOfTwo && bit < endBit; bit += fieldBits) {
            if (Words.top(Words.bitsAt(fields, bit), fieldBits) >= arity) {
                throw invalidGroup(1);
            }
        }
        return endBit;
    }

    /** The first bit from which the fields may be padding: all D - 1, and too few to need a byte of their own. */
    public int startOfPadding(byte[] fields, int byteCount, int endBit) {
        if (byteCount == 0) {
            return 0;
        }
        int earliest = (digitsIn(byteCount - 1) + 1) * fieldBits;
        if (earliest > endBit) {
            throw new DhuffException(ErrorCode.BAD_PADDING, "a frame ends with a byte that holds no digit");
        }
        long differences = Words.top(Words.bitsAt(fields, earliest) ^ padding, endBit - earliest);
        return Math.max(earliest, endBit - digitsOfFields(Long.numberOfTrailingZeros(differences)) * fieldBits);
    }

    /** Writes fields as one digit a byte. */
    public void spread(byte[] fields, int digitCount, byte[] digits) {
        DigitArrays.spread(fields, fieldBits, digits, digitCount);
    }

    /** The reverse of {@link #spread}. The array of digits needs no slack. */
    public void gather(byte[] digits, int from, int digitCount, byte[] fields) {
        DigitArrays.gather(digits, from, digitCount, fields, fieldBits);
    }

    /** Where fields in wire form end. Bits after them, too few for a field, must be zero. */
    int endOfFields(byte[] in, int from, int byteCount) {
        int spareBits = 8 * byteCount - digitsOfFields(8 * byteCount) * fieldBits;
        if (spareBits > 0 && (in[from + byteCount - 1] & ((1 << spareBits) - 1)) != 0) {
            throw new DhuffException(
                    ErrorCode.INVALID_DIGITS,
                    "the %d bits after a frame's last digit are not zero".formatted(spareBits));
        }
        return 8 * (from + byteCount) - spareBits;
    }

    /** Fills {@code byteCount} bytes of {@code out} from the fields at the start of {@code fields}. */
    void pack(byte[] fields, byte[] out, int outIndex, int byteCount) {
        int bits = groupBits;
        int groupFieldBits = groupDigits * fieldBits;
        int fieldBit = 0;
        int outBit = 8 * outIndex;
        int endBit = outBit + 8 * byteCount;
        if (arity == 3) {
            int blocks = TritBlocks.pack(fields, out, outIndex, byteCount);
            fieldBit += blocks * 8 * TritBlocks.FIELD_BYTES;
            outBit += blocks * 8 * TritBlocks.PACKED_BYTES;
        }
        long pending = 0;
        for (; outBit <= endBit - bits; outBit += bits, fieldBit += groupFieldBits) {
            pending = pending << bits | valueOf(Words.bitsAt(fields, fieldBit) >>> -groupFieldBits);
            Words.putBits(out, outBit, pending, bits);
        }
        int tailBits = endBit - outBit;
        int tailFieldBits = digitsInBits[tailBits] * fieldBits;
        long tail = valueOf(Words.top(Words.bitsAt(fields, fieldBit), tailFieldBits));
        Words.putBits(out, outBit, pending << tailBits | tail, tailBits);
    }

    /** The reverse of {@link #pack}. The fields start at byte {@code fieldIndex}; returns the bit where they end. */
    int unpack(byte[] in, int inIndex, int byteCount, byte[] fields, int fieldIndex) {
        int bits = groupBits;
        int groupFieldBits = groupDigits * fieldBits;
        long limit = powers[groupDigits];
        int fieldBit = 8 * fieldIndex;
        int inBit = 8 * inIndex;
        int endBit = inBit + 8 * byteCount;
        // In a short frame, a second loop would cost more in mispredicted branches than it saves.
        if (arity == 3 && byteCount >= 4 * TritBlocks.PACKED_BYTES) {
            int blocks = TritBlocks.unpack(in, inIndex, byteCount, fields, fieldIndex);
            fieldBit += blocks * 8 * TritBlocks.FIELD_BYTES;
            inBit += blocks * 8 * TritBlocks.PACKED_BYTES;
        }
        long pending = 0;
        for (; inBit <= endBit - bits; inBit += bits, fieldBit += groupFieldBits) {
            long value = Words.bitsAt(in, inBit) >>> -bits;
            if (value >= limit) {
                throw invalidGroup(groupDigits);
            }
            pending = pending << groupFieldBits | fieldsOf(value);
            Words.putBits(fields, fieldBit, pending, groupFieldBits);
        }
        int tailBits = endBit - inBit;
        int tailDigits = digitsInBits[tailBits];
        long tail = Words.top(Words.bitsAt(in, inBit), tailBits);
        if (tail >= powers[tailDigits]) {
            throw invalidGroup(tailDigits);
        }
        int tailFieldBits = tailDigits * fieldBits;
        Words.putBits(fields, fieldBit, pending << tailFieldBits | fieldsOf(tail), tailFieldBits);
        return fieldBit + tailFieldBits;
    }

    /** The number that the fields of a codeword spell in base D. */
    public int numberOf(int fields) {
        return isPowerOfTwo ? fields : arity == 3 ? TritBlocks.numberOf(fields) : (int) valueOf(fields);
    }

    private long valueOf(long fields) {
        long value = fields;
        value -= (value >>> fieldBits & joinMasks[0]) * joinFactors[0];
        value -= (value >>> (2 * fieldBits) & joinMasks[1]) * joinFactors[1];
        value -= (value >>> (4 * fieldBits) & joinMasks[2]) * joinFactors[2];
        value -= (value >>> (8 * fieldBits) & joinMasks[3]) * joinFactors[3];
        return value - (value >>> (16 * fieldBits)) * joinFactors[4];
    }

    private long fieldsOf(long value) {
        if (arity == 3) {
            return TritBlocks.fieldsOf(value);
        }
        char[] table = chunkFields;
        long chunk = table.length;
        long high = Math.multiplyHigh(value, halfReciprocal) >>> halfShift;
        long low = value - high * half;
        long first = (high * chunkReciprocal) >>> 48;
        long third = (low * chunkReciprocal) >>> 48;
        // On JDK 17, multiplying by a variable is cheaper than shifting by one.
        long fields = table[(int) first] * chunkScale + table[(int) (high - first * chunk)];
        return (fields * chunkScale + table[(int) third]) * chunkScale + table[(int) (low - third * chunk)];
    }

    private DhuffException invalidGroup(int digits) {
        return new DhuffException(
                ErrorCode.INVALID_DIGITS,
                "a frame holds a packed value too large for %d digits of arity %d".formatted(digits, arity));
    }
}
