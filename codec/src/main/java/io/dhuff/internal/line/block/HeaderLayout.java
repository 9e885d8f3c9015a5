package io.dhuff.internal.line.block;

import org.jspecify.annotations.Nullable;

/**
 * How a header is packed into bits, first field highest. The layouts differ only in the widths of three fields.
 *
 * <pre>
 * type 2 | poll 1 | arity - 1: 8 | strength code | serial 10 | content digits | parity groups
 * </pre>
 */
enum HeaderLayout {
    CLASSIC(6, 13, 0, HeaderCoder.PARITY_BITS),
    BRIEF(2, 11, 4, HeaderCoder.CHECKSUM_BITS),
    FULL(6, 13, 10, HeaderCoder.PARITY_BITS);

    private static final int TYPE_BITS = 2;
    private static final int ARITY_BITS = 8;
    private static final int SERIAL_BITS = 10;
    private static final BlockHeader.Type[] TYPES = BlockHeader.Type.values();

    private final int strengthBits;
    private final int contentBits;
    private final int groupBits;

    /** Of the check that follows the header. */
    final int checkBits;

    HeaderLayout(int strengthBits, int contentBits, int groupBits, int checkBits) {
        this.strengthBits = strengthBits;
        this.contentBits = contentBits;
        this.groupBits = groupBits;
        this.checkBits = checkBits;
    }

    int bits() {
        return TYPE_BITS + 1 + ARITY_BITS + strengthBits + SERIAL_BITS + contentBits + groupBits;
    }

    int codedBits() {
        return bits() + checkBits;
    }

    boolean holds(BlockHeader header) {
        return BlockHeader.codeOf(header.strength()) < 1 << strengthBits
                && header.contentDigits() < 1 << contentBits
                && header.parityGroups() < 1 << groupBits;
    }

    @SuppressWarnings("EnumOrdinal") // The order of Type is the wire's.
    long pack(BlockHeader header) {
        long bits = header.type().ordinal();
        bits = bits << 1 | (header.poll() ? 1 : 0);
        bits = bits << ARITY_BITS | (header.arity() - 1);
        bits = bits << strengthBits | BlockHeader.codeOf(header.strength());
        bits = bits << SERIAL_BITS | header.serial();
        bits = bits << contentBits | header.contentDigits();
        return bits << groupBits | header.parityGroups();
    }

    /** Returns null if the bits describe no block that there can be. */
    @Nullable
    BlockHeader unpack(long bits, Preamble preamble) {
        int serialShift = groupBits + contentBits;
        int strengthShift = serialShift + SERIAL_BITS;
        int arityShift = strengthShift + strengthBits;
        int pollShift = arityShift + ARITY_BITS;
        int arity = field(bits, arityShift, ARITY_BITS) + 1;
        if (arity < 2) {
            return null;
        }
        BlockHeader header = new BlockHeader(
                TYPES[field(bits, pollShift + 1, TYPE_BITS)],
                field(bits, pollShift, 1) == 1,
                arity,
                BlockHeader.strengthOf(field(bits, strengthShift, strengthBits)),
                field(bits, serialShift, SERIAL_BITS),
                field(bits, groupBits, contentBits),
                field(bits, 0, groupBits),
                preamble);
        return header.isValid() ? header : null;
    }

    private static int field(long bits, int shift, int width) {
        return (int) (bits >>> shift) & ((1 << width) - 1);
    }
}
