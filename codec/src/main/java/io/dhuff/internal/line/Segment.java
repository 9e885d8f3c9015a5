package io.dhuff.internal.line;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Radix;

/**
 * The content of a data block: a piece of the stream, and where it belongs. Pieces are named by offset, not by number,
 * so what was lost can be cut anew into shorter blocks, or converted for a line that has faded.
 *
 * <pre>
 * at the stream's own arity:  [offset 23 | 0] digits
 * converted to another:       [offset 23 | 1] [arity - 1: 8 | digit count 16] the digits packed into bytes
 * </pre>
 */
record Segment(long offset, int count) {
    private static final int FIELD_BITS = 24;
    private static final int COUNT_VALUES = 1 << 16;

    long end() {
        return offset + count;
    }

    /** How many digits of the stream fit in a block's content. */
    static int capacity(int streamArity, int lineArity, int contentDigits) {
        Radix line = Radix.of(lineArity);
        int fieldDigits = line.digitsForBits(FIELD_BITS);
        return streamArity == lineArity
                ? contentDigits - fieldDigits
                : Radix.of(streamArity).digitsThatFit(line, contentDigits - 2 * fieldDigits);
    }

    /** Writes the content, and returns its length. */
    int write(SendStream stream, int lineArity, byte[] content) {
        Radix line = Radix.of(lineArity);
        int fieldDigits = line.digitsForBits(FIELD_BITS);
        long streamArity = stream.arityAt(offset);
        boolean converted = streamArity != lineArity;
        int at = line.writeNumber(2 * Offsets.shorten(offset) + (converted ? 1 : 0), content, 0, fieldDigits);
        if (!converted) {
            stream.copy(offset, count, content, at);
            return at + count;
        }
        at = line.writeNumber((streamArity - 1) * COUNT_VALUES + count, content, at, fieldDigits);
        byte[] packed = stream.pack(offset, count);
        return line.writeBytes(packed, packed.length, content, at);
    }

    /** Gives a block's digits to the stream. Returns whether it took them. */
    static boolean read(BlockHeader header, byte[] content, ReceiveStream stream) {
        Radix line = Radix.of(header.arity());
        int fieldDigits = line.digitsForBits(FIELD_BITS);
        int size = header.contentDigits();
        require(size >= fieldDigits, header);
        long address = line.readField(content, 0, FIELD_BITS);
        long offset = Offsets.expand(address / 2, stream.contiguous());
        if (address % 2 == 0) {
            return stream.add(offset, header.arity(), content, fieldDigits, size - fieldDigits);
        }
        require(size >= 2 * fieldDigits, header);
        int origin = (int) line.readField(content, fieldDigits, FIELD_BITS);
        int arity = origin / COUNT_VALUES + 1;
        int count = origin % COUNT_VALUES;
        require(arity >= 2, header);
        int packedBytes = Radix.of(arity).packedBytes(count);
        require(size == 2L * fieldDigits + line.digitsForBytes(packedBytes), header);
        byte[] digits = Radix.of(arity).unpack(line.readBytes(content, 2 * fieldDigits, packedBytes), count);
        return stream.add(offset, arity, digits, 0, count);
    }

    private static void require(boolean valid, BlockHeader header) {
        if (!valid) {
            throw new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION,
                    "a data block of %d digits at arity %d disagrees with its own fields"
                            .formatted(header.contentDigits(), header.arity()));
        }
    }
}
