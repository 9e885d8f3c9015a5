package io.dhuff.internal.coding;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/**
 * An alphabet's canonical code at one arity, and the coder for it. Safe for many threads.
 *
 * <p>Arrays passed in come from the {@link Workspace}, or have as much slack as its arrays do.
 *
 * <p>Packed digits carry no count. They are padded to the end of the last byte with the digit D - 1. That is always
 * fewer digits than the longest codeword has, since there are 256 symbols or more, and in a canonical code so few of
 * the highest digit are never a whole codeword.
 */
public final class Code {
    public static final int LANES = 4;

    /** No byte takes more than this many bytes of fields. */
    public static final int MAX_EXPANSION = Codewords.MAX_BITS / 8;

    private final CodeFamily family;
    private final DigitPacking packing;
    private final int[] codewords;
    private final byte[] digest;

    // Built on first use, since most codes serve one direction. Racing builds are harmless, as in CodeFamily.
    private @Nullable FieldEncoder encoder;
    private @Nullable FieldDecoder decoder;

    private volatile @Nullable Object companion;

    Code(CodeFamily family, int arity, int[] lengths) {
        this.family = family;
        codewords = Codewords.canonical(lengths, arity);
        packing = DigitPacking.of(arity);
        MessageDigest sha256 = Alphabet.sha256();
        sha256.update((byte) (arity - 1));
        for (int symbol = 0; symbol < lengths.length; symbol++) {
            byte[] phrase = family.alphabet().phrase(symbol);
            sha256.update((byte) phrase.length);
            sha256.update(phrase);
            sha256.update((byte) lengths[symbol]);
        }
        digest = sha256.digest();
    }

    public CodeFamily family() {
        return family;
    }

    public int arity() {
        return packing.arity;
    }

    /** SHA-256 over the byte D - 1, and then each symbol's length byte, phrase and codeword length. */
    public byte[] digest() {
        return digest.clone();
    }

    /** What a layer above has derived from this code, and keeps here to be shared and freed with it. */
    public @Nullable Object companion() {
        return companion;
    }

    public void setCompanion(Object companion) {
        this.companion = companion;
    }

    public int codewordDigits(int symbol) {
        return Codewords.bits(codewords[symbol]) / packing.fieldBits;
    }

    /** Whether this code decodes faster in lanes. With phrases, one lane already keeps the processor busy. */
    public boolean gainsFromLanes() {
        return family.alphabet().phraseCount() == 0;
    }

    /** The fewest bytes that hold this many digits. */
    public int packedBytes(int digitCount) {
        return packing.bytesFor(digitCount);
    }

    public boolean canEncodeAtOnce() {
        return encoder != null;
    }

    public boolean canDecodeAtOnce() {
        return decoder != null;
    }

    /** Builds the encoding tables now, so that the first frame does not. */
    public Code prepareEncoding() {
        encoder();
        return this;
    }

    /** Builds the decoding tables now, so that the first frame does not. */
    public Code prepareDecoding() {
        decoder();
        return this;
    }

    /**
     * Codes {@code input[from..to)} as packed digits at {@code out[outIndex]}, where there must be room for {@link
     * #MAX_EXPANSION} times as much. Returns the digit count; {@link #packedBytes} gives the size from it.
     */
    public int encode(Workspace workspace, byte[] input, int from, int to, byte[] out, int outIndex) {
        boolean direct = packing.fieldsAreWireForm();
        byte[] fields = direct ? out : workspace.fields(MAX_EXPANSION * (to - from));
        int fieldIndex = direct ? outIndex : 0;
        int endBit = encoder().encode(input, from, to, fields, fieldIndex);
        int digitCount = packing.digitsOfFields(endBit - 8 * fieldIndex);
        int byteCount = packing.bytesFor(digitCount);
        packing.pad(fields, endBit, packing.digitsIn(byteCount) - digitCount);
        if (!direct) {
            packing.pack(fields, out, outIndex, byteCount);
        }
        return digitCount;
    }

    /**
     * Decodes the packed digits {@code in[from..from + byteCount)} to the start of {@code out}. Returns the length.
     *
     * @throws DhuffException if the digits are invalid, or stand for more than {@code maxBytes}
     */
    public int decode(Workspace workspace, byte[] in, int from, int byteCount, byte[] out, int maxBytes) {
        boolean direct = packing.fieldsAreWireForm();
        byte[] fields = direct ? in : workspace.fields(2 * byteCount);
        int startBit = direct ? 8 * from : 0;
        int endBit = direct ? packing.endOfFields(in, from, byteCount) : packing.unpack(in, from, byteCount, fields, 0);
        long stop = decoder().decode(fields, out, Cursor.of(startBit, 0), Cursor.of(endBit, maxBytes));
        workspace.digitsDecoded = packing.digitsOfFields(Cursor.bit(stop) - startBit);
        if (packing.bytesFor(workspace.digitsDecoded) != byteCount || !isPadding(fields, Cursor.bit(stop), endBit)) {
            throw refusal(fields, Cursor.bit(stop), endBit, ErrorCode.FRAME_TOO_LARGE, maxBytes);
        }
        return Cursor.outIndex(stop);
    }

    /** Where a lane starts among the bytes of a frame. Lane {@link #LANES} starts at the end. */
    public static int laneStart(int frameBytes, int lane) {
        return Math.min(frameBytes, (frameBytes + LANES - 1) / LANES * lane);
    }

    /**
     * Decodes four lanes that follow one another from {@code in[from]}, to exactly {@code frameBytes} of {@code out}.
     *
     * @throws DhuffException if the digits are invalid, or stand for any other number of bytes
     */
    public void decodeLanes(Workspace workspace, byte[] in, int from, int[] laneBytes, byte[] out, int frameBytes) {
        boolean direct = packing.fieldsAreWireForm();
        byte[] fields = direct ? in : workspace.fields(2 * (laneBytes[0] + laneBytes[1] + laneBytes[2] + laneBytes[3]));
        long[] cursors = workspace.laneCursors;
        long[] ends = workspace.laneEnds;
        int fieldIndex = direct ? from : 0;
        for (int lane = 0, index = from; lane < LANES; index += laneBytes[lane++]) {
            int endBit = direct
                    ? packing.endOfFields(in, index, laneBytes[lane])
                    : packing.unpack(in, index, laneBytes[lane], fields, fieldIndex);
            cursors[lane] = Cursor.of(8 * fieldIndex, laneStart(frameBytes, lane));
            ends[lane] = Cursor.of(endBit, laneStart(frameBytes, lane + 1));
            fieldIndex = (endBit + 7) >>> 3;
        }
        decoder().decodeLanes(fields, out, cursors, ends);
        workspace.digitsDecoded = 0;
        for (int lane = 0; lane < LANES; lane++) {
            int stopBit = Cursor.bit(cursors[lane]);
            int endBit = Cursor.bit(ends[lane]);
            int digitCount = packing.digitsIn(laneBytes[lane]) - packing.digitsOfFields(endBit - stopBit);
            workspace.digitsDecoded += digitCount;
            int declared = laneStart(frameBytes, lane + 1) - laneStart(frameBytes, lane);
            if (packing.bytesFor(digitCount) != laneBytes[lane] || !isPadding(fields, stopBit, endBit)) {
                throw refusal(fields, stopBit, endBit, ErrorCode.MALFORMED_FRAME, declared);
            }
            int missing = Cursor.outIndex(ends[lane]) - Cursor.outIndex(cursors[lane]);
            if (missing > 0) {
                throw new DhuffException(
                        ErrorCode.MALFORMED_FRAME,
                        "a lane declares %d bytes but holds %d".formatted(declared, declared - missing));
            }
        }
    }

    /**
     * Codes {@code input[0..length)} as one digit a byte, with no padding. Returns the digit count. The digits are at
     * the start of {@code workspace.coded(count)}.
     */
    public int encodeDigits(Workspace workspace, byte[] input, int length) {
        byte[] fields = workspace.fields(MAX_EXPANSION * length);
        int digitCount = encoder().encode(input, 0, length, fields, 0) / packing.fieldBits;
        DigitArrays.spread(fields, packing.fieldBits, workspace.coded(digitCount), digitCount);
        return digitCount;
    }

    /**
     * Decodes digits below the arity, one a byte, to the start of {@code out}. Returns the length. The array of digits
     * needs no slack.
     *
     * @throws DhuffException unless they are whole codewords that stand for at most {@code maxBytes}
     */
    public int decodeDigits(Workspace workspace, byte[] digits, int from, int digitCount, byte[] out, int maxBytes) {
        int endBit = digitCount * packing.fieldBits;
        byte[] fields = workspace.fields(endBit / 8);
        DigitArrays.gather(digits, from, digitCount, fields, packing.fieldBits);
        long stop = decoder().decode(fields, out, 0, Cursor.of(endBit, maxBytes));
        if (Cursor.bit(stop) != endBit) {
            throw refusal(fields, Cursor.bit(stop), endBit, ErrorCode.FRAME_TOO_LARGE, maxBytes);
        }
        return Cursor.outIndex(stop);
    }

    private boolean isPadding(byte[] fields, int stopBit, int endBit) {
        return Words.top(Words.bitsAt(fields, stopBit) ^ packing.padding, endBit - stopBit) == 0;
    }

    /** Says why decoding stopped short of the padding. */
    private DhuffException refusal(byte[] fields, int stopBit, int endBit, ErrorCode ifTooLong, int maxBytes) {
        int restBits = Math.min(endBit - stopBit, Codewords.MAX_BITS);
        // Zeros after the end give the lowest codeword that the rest could start, and unused ones are the highest.
        long rest = Words.bitsAt(fields, stopBit) & ~(-1L >>> restBits);
        int bits = decoder().codewordBits(rest);
        if (bits == 0) {
            return new DhuffException(
                    ErrorCode.UNUSED_CODEWORD,
                    "a frame holds a codeword that the code at arity %d does not use".formatted(arity()));
        }
        if (bits > restBits) {
            return new DhuffException(
                    ErrorCode.BAD_PADDING,
                    "a frame ends with %d digits that are neither a codeword nor its padding"
                            .formatted(restBits / packing.fieldBits));
        }
        return new DhuffException(ifTooLong, "a frame decodes to more than the %d bytes allowed".formatted(maxBytes));
    }

    private FieldEncoder encoder() {
        FieldEncoder built = encoder;
        if (built == null) {
            built = gainsFromLanes() ? new ByteEncoder(codewords) : new PhraseEncoder(family.matcher(), codewords);
            encoder = built;
        }
        return built;
    }

    private FieldDecoder decoder() {
        FieldDecoder built = decoder;
        if (built == null) {
            built = gainsFromLanes() ? new ByteDecoder(codewords) : new PhraseDecoder(family.text(), codewords);
            decoder = built;
        }
        return built;
    }
}
