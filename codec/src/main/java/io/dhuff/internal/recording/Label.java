package io.dhuff.internal.recording;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.line.block.Radix;

/**
 * What starts each block of a recording; whole packets follow. It lets a reader use any block, whatever was lost.
 *
 * <pre>
 * [codebook 24 | index 32] [section 2 | layout 2 | continues 1 | number 40]
 * </pre>
 *
 * @param codebookId names the recording's codebook, and whether it has history: see {@link RecordingCode}
 * @param index counts the blocks of a section; at the end, how many blocks of messages there were
 * @param layout how the messages were held in files, as a hint for writing them out
 * @param continues whether the block starts inside a message
 * @param number for the codebook, its count of blocks; else how many messages ended before this block
 */
record Label(Section section, int codebookId, long index, int layout, boolean continues, long number) {
    enum Section {
        CODEBOOK,
        MESSAGES,
        END,

        /** The label of the end, sent before the last messages. Only the modem's recordings have it. */
        TOTAL
    }

    private static final int FIRST_BITS = 56;
    private static final int SECOND_BITS = 45;

    static int digits(Radix radix) {
        return radix.digitsForBits(FIRST_BITS) + radix.digitsForBits(SECOND_BITS);
    }

    @SuppressWarnings("EnumOrdinal") // The order of Section is the recording's.
    void write(Radix radix, byte[] digits) {
        int at = radix.writeNumber(
                (long) codebookId << 32 | (index & 0xFFFF_FFFFL), digits, 0, radix.digitsForBits(FIRST_BITS));
        radix.writeNumber(
                (long) section.ordinal() << 43 | (long) layout << 41 | (continues ? 1L : 0) << 40 | number,
                digits,
                at,
                radix.digitsForBits(SECOND_BITS));
    }

    static Label read(Radix radix, byte[] digits, int count) {
        if (count < digits(radix)) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME, "a block of %d digits is too short for its label".formatted(count));
        }
        long first = radix.readField(digits, 0, FIRST_BITS);
        long second = radix.readField(digits, radix.digitsForBits(FIRST_BITS), SECOND_BITS);
        return new Label(
                Section.values()[(int) (second >>> 43)],
                (int) (first >>> 32),
                first & 0xFFFF_FFFFL,
                (int) (second >>> 41) & 3,
                (second >>> 40 & 1) != 0,
                second & ((1L << 40) - 1));
    }
}
