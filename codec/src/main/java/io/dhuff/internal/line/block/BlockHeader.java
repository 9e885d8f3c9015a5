package io.dhuff.internal.line.block;

import io.dhuff.internal.line.ldpc.LevelLayout;
import io.dhuff.internal.line.rs.ReedSolomon;

/**
 * What a receiver must know to decode a block's body, and the sizes that follow from it.
 *
 * <pre>
 * preamble         | content | CRC | Reed-Solomon parity | LDPC parity
 * two outer levels | '------ the digits, at the arity --' | a power of two of levels
 *                  | '----------------------- the body ----------------------------'
 * </pre>
 *
 * @param poll asks the peer for a status at once; it is here so that even a damaged block is answered
 * @param strength how many symbols each Reed-Solomon codeword corrects; one that {@link #strengthOf} gives
 * @param serial counts every block that this side sends, modulo {@link #SERIALS}
 * @param parityGroups the size of the LDPC parity, as in {@link LevelLayout}; 0 if the block has none
 */
public record BlockHeader(
        Type type,
        boolean poll,
        int arity,
        int strength,
        int serial,
        int contentDigits,
        int parityGroups,
        Preamble preamble) {
    /** What the content is. */
    public enum Type {
        DATA,
        STATUS,
        RECORDING,
        /** After a classic preamble, the type is reserved. */
        RECEIPT
    }

    /** Of the classic preamble. */
    public static final int SAMPLES = 112;

    public static final int SERIALS = 1 << 10;
    public static final int MAX_CONTENT_DIGITS = (1 << 13) - 1;
    public static final int STRENGTH_CODES = 1 << 6;
    public static final int CRC_BITS = 32;

    /** A receipt without parity is never miscorrected, and most of its header is fixed, so this keeps a false one out. */
    private static final int RECEIPT_CRC_BITS = 16;

    /** Codes up to this are the strength itself; from there on each adds 3, to reach 125. */
    private static final int LINEAR_CODES = 32;

    /** A block as the first release has it: a classic preamble, and Reed-Solomon alone. */
    public BlockHeader(Type type, boolean poll, int arity, int strength, int serial, int contentDigits) {
        this(type, poll, arity, strength, serial, contentDigits, 0, Preamble.CLASSIC);
    }

    public static int strengthOf(int code) {
        return code <= LINEAR_CODES ? code : LINEAR_CODES + 3 * (code - LINEAR_CODES);
    }

    /** The code of the least strength that is no less than this. */
    public static int codeOf(int strength) {
        return strength <= LINEAR_CODES ? strength : LINEAR_CODES + (strength - LINEAR_CODES + 2) / 3;
    }

    /** How many codewords hold this many data symbols. */
    public static int codewords(int dataSymbols, int strength) {
        int room = ReedSolomon.MAX_SYMBOLS - 2 * strength;
        return (dataSymbols + room - 1) / room;
    }

    /** The same shape of block, for another use. */
    public BlockHeader as(Type newType, boolean newPoll, int newSerial) {
        return new BlockHeader(newType, newPoll, arity, strength, newSerial, contentDigits, parityGroups, preamble);
    }

    public BlockHeader after(Preamble newPreamble) {
        return new BlockHeader(type, poll, arity, strength, serial, contentDigits, parityGroups, newPreamble);
    }

    /** Whether the preamble can hold these fields, and the protocol has the code that they name. */
    public boolean isValid() {
        return preamble.layout.holds(this) && (!hasLdpc() || levels().shape().exists());
    }

    public boolean isReceipt() {
        return type == Type.RECEIPT && preamble != Preamble.CLASSIC;
    }

    boolean isAcknowledgement() {
        return type == Type.STATUS || isReceipt();
    }

    public boolean hasLdpc() {
        return parityGroups > 0;
    }

    public LevelLayout levels() {
        return new LevelLayout(arity, digits(), parityGroups);
    }

    int crcBits() {
        return isReceipt() && strength == 0 && !hasLdpc() ? RECEIPT_CRC_BITS : CRC_BITS;
    }

    /** The content and the CRC. */
    int dataDigits() {
        return contentDigits + Radix.of(arity).digitsForBits(crcBits());
    }

    public int dataSymbols() {
        int width = Grouping.of(arity).dataDigits();
        return (dataDigits() + width - 1) / width;
    }

    public int codewords() {
        return codewords(dataSymbols(), strength);
    }

    int paritySymbols() {
        return 2 * strength * codewords();
    }

    /** The samples of the body that are at the block's arity. */
    public int digits() {
        return dataDigits()
                + (strength == 0 ? 0 : paritySymbols() * Grouping.of(arity).parityDigits());
    }

    public int bodySamples() {
        return digits() + (hasLdpc() ? levels().paritySamples() : 0);
    }

    /** How many levels a sample of the block is on, counted from the start of the preamble. */
    public int levelsAt(int sample) {
        int inBody = sample - preamble.samples();
        return inBody < 0 ? 2 : inBody < digits() ? arity : 1 << LevelLayout.parityBits(arity);
    }

    public int blockSamples() {
        return preamble.samples() + bodySamples();
    }
}
