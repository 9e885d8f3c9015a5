package io.dhuff.internal.line.block;

import io.dhuff.internal.line.rs.Corrector;
import io.dhuff.internal.line.rs.ReedSolomon;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Adds the check to a header, or undoes that: Reed-Solomon parity, or for a brief header a part of a CRC. */
final class HeaderCoder {
    static final int CHECKSUM_BITS = 8;
    static final int PARITY_BITS = 40;

    /** Of any header with its check. */
    static final int MAX_BITS = 90;

    private static final int SYMBOL_BITS = ReedSolomon.SYMBOL_BITS;
    private static final ReedSolomon CODE = ReedSolomon.correcting(PARITY_BITS / SYMBOL_BITS / 2);

    private final Radix binary = Radix.of(2);
    private final CRC32C crc = new CRC32C();
    private final char[] symbols = new char[MAX_BITS / SYMBOL_BITS];
    private final long[] register = new long[ReedSolomon.REGISTER_WORDS];
    private final byte[] bits = new byte[MAX_BITS];

    /** Starts a CRC with a header: the fewest bytes that hold its bits, highest first. */
    static void restart(CRC32C crc, long bits, HeaderLayout layout) {
        crc.reset();
        for (int shift = (layout.bits() - 1) / Byte.SIZE * Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            crc.update((int) (bits >>> shift));
        }
    }

    /** Writes the samples of a block's preamble. */
    void write(BlockHeader header, float[] samples) {
        Preamble preamble = header.preamble();
        for (int i = 0; i < preamble.syncSamples; i++) {
            samples[i] = 2 * preamble.syncBit(i) - 1;
        }
        encode(preamble.layout.pack(header), preamble.layout);
        byte[] key = Scrambler.key(2);
        int size = preamble.layout.codedBits();
        for (int copy = 0, at = 0; copy < preamble.copies; copy++) {
            for (int i = 0; i < size; i++, at++) {
                samples[preamble.syncSamples + at] = 2 * (bits[i] ^ key[at]) - 1;
            }
        }
    }

    private void encode(long packed, HeaderLayout layout) {
        binary.writeNumber(packed, bits, 0, layout.bits());
        if (layout.checkBits == CHECKSUM_BITS) {
            binary.writeNumber(checksum(packed, layout), bits, layout.bits(), CHECKSUM_BITS);
            return;
        }
        int count = gather(bits, layout);
        CODE.encode(symbols, 0, 1, count, register);
        for (int i = layout.bits() / SYMBOL_BITS; i < count; i++) {
            binary.writeNumber(symbols[i], bits, i * SYMBOL_BITS, SYMBOL_BITS);
        }
    }

    /** Reads a header from its bits and those of its check, one a byte. Returns null if they fail the check. */
    @Nullable
    BlockHeader decode(byte[] received, Preamble preamble, Corrector corrector) {
        HeaderLayout layout = preamble.layout;
        long packed = 0;
        if (layout.checkBits == CHECKSUM_BITS) {
            packed = binary.readNumber(received, 0, layout.bits());
            boolean intact = binary.readNumber(received, layout.bits(), CHECKSUM_BITS) == checksum(packed, layout);
            return intact ? layout.unpack(packed, preamble) : null;
        }
        if (corrector.correct(CODE, symbols, 0, 1, gather(received, layout)) == Corrector.FAILED) {
            return null;
        }
        for (int i = 0; i < layout.bits() / SYMBOL_BITS; i++) {
            packed = packed << SYMBOL_BITS | symbols[i];
        }
        return layout.unpack(packed, preamble);
    }

    private int gather(byte[] from, HeaderLayout layout) {
        int count = layout.codedBits() / SYMBOL_BITS;
        for (int i = 0; i < count; i++) {
            symbols[i] = (char) binary.readNumber(from, i * SYMBOL_BITS, SYMBOL_BITS);
        }
        return count;
    }

    private long checksum(long packed, HeaderLayout layout) {
        restart(crc, packed, layout);
        return crc.getValue() & ((1 << CHECKSUM_BITS) - 1);
    }
}
