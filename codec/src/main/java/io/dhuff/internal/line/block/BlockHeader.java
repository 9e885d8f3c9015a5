package io.dhuff.internal.line.block;

import io.dhuff.internal.line.rs.ReedSolomon;
import org.jspecify.annotations.Nullable;

/**
 * What a receiver must know to decode a block's body, and the sizes that follow from it.
 *
 * <pre>
 * block:  sync 32 | header 40 | header parity 40 | content | CRC | parity
 *         '---------- two outer levels --------'   '---- arity levels ---'
 * header: type 2 | poll 1 | arity - 1: 8 | strength code 6 | serial 10 | content digits 13
 * </pre>
 *
 * @param poll asks the peer for a status at once; it is here so that even a damaged block is answered
 * @param strength how many symbols each codeword corrects; one that {@link #strengthOf} gives
 * @param serial counts every block that this side sends, modulo {@link #SERIALS}
 */
public record BlockHeader(Type type, boolean poll, int arity, int strength, int serial, int contentDigits) {
    /** What the content is. */
    public enum Type {
        DATA,
        STATUS,
        RECORDING,
        RESERVED
    }

    /** The sync word, the header and its parity. */
    public static final int SAMPLES = 112;

    public static final int SERIALS = 1 << 10;
    public static final int MAX_CONTENT_DIGITS = (1 << 13) - 1;
    public static final int STRENGTH_CODES = 1 << 6;
    public static final int CRC_BITS = 32;

    static final int BITS = 40;

    /** Codes up to this are the strength itself; from there on each adds 3, to reach 125. */
    private static final int LINEAR_CODES = 32;

    // Where each field's lowest bit is, in the layout above. The content digits start at bit 0.
    private static final int TYPE_SHIFT = 38;
    private static final int POLL_SHIFT = 37;
    private static final int ARITY_SHIFT = 29;
    private static final int STRENGTH_SHIFT = 23;
    private static final int SERIAL_SHIFT = 13;

    private static final Type[] TYPES = Type.values();

    public static int strengthOf(int code) {
        return code <= LINEAR_CODES ? code : LINEAR_CODES + 3 * (code - LINEAR_CODES);
    }

    /** How many codewords hold this many data symbols. */
    public static int codewords(int dataSymbols, int strength) {
        int room = ReedSolomon.MAX_SYMBOLS - 2 * strength;
        return (dataSymbols + room - 1) / room;
    }

    static @Nullable BlockHeader parse(long bits) {
        int arity = (int) (bits >>> ARITY_SHIFT & 0xFF) + 1;
        if (arity < 2) {
            return null;
        }
        return new BlockHeader(
                TYPES[(int) (bits >>> TYPE_SHIFT)],
                (bits >>> POLL_SHIFT & 1) != 0,
                arity,
                strengthOf((int) (bits >>> STRENGTH_SHIFT) & (STRENGTH_CODES - 1)),
                (int) (bits >>> SERIAL_SHIFT) & (SERIALS - 1),
                (int) bits & MAX_CONTENT_DIGITS);
    }

    @SuppressWarnings("EnumOrdinal") // The order of Type is the wire's.
    long bits() {
        long code = strength <= LINEAR_CODES ? strength : LINEAR_CODES + (strength - LINEAR_CODES) / 3;
        return (long) type.ordinal() << TYPE_SHIFT
                | (poll ? 1L : 0) << POLL_SHIFT
                | (arity - 1L) << ARITY_SHIFT
                | code << STRENGTH_SHIFT
                | (long) serial << SERIAL_SHIFT
                | contentDigits;
    }

    /** The content and the CRC. */
    int dataDigits() {
        return contentDigits + Radix.of(arity).digitsForBits(CRC_BITS);
    }

    int dataSymbols() {
        int width = Grouping.of(arity).dataDigits();
        return (dataDigits() + width - 1) / width;
    }

    public int codewords() {
        return codewords(dataSymbols(), strength);
    }

    int paritySymbols() {
        return 2 * strength * codewords();
    }

    public int bodySamples() {
        return dataDigits() + paritySymbols() * Grouping.of(arity).parityDigits();
    }

    public int blockSamples() {
        return SAMPLES + bodySamples();
    }
}
