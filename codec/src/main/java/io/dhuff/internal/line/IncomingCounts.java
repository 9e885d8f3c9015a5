package io.dhuff.internal.line;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.ldpc.LevelLayout;

/** Counts the blocks and the digit errors of the incoming direction. */
final class IncomingCounts {
    /** A gap in the serials this wide is more likely a block that the line repeated. */
    private static final int MAX_GAP = BlockHeader.SERIALS * 3 / 4;

    /** An LDPC code at its limit spends about this much parity on each wrong digit. */
    private static final int PARITY_BITS_PER_ERROR = 5;

    /** The longest of the recent data blocks. */
    private BlockHeader typical = new BlockHeader(BlockHeader.Type.DATA, false, 2, 0, 0, 0);

    private int longestRecentDigits;
    private int nextSerial;
    private int damagedSinceIntact;
    private long digitsChecked;
    private long digitErrors;
    private double contentBits;
    private long blocksReceived;
    private long blocksCorrected;
    private long blocksLost;

    void intact(BlockHeader header, int correctedDigits) {
        int gap = Math.floorMod(header.serial() - nextSerial, BlockHeader.SERIALS);
        if (gap < MAX_GAP) {
            blocksLost += Math.max(0, gap - damagedSinceIntact);
        }
        nextSerial = header.serial() + 1;
        damagedSinceIntact = 0;
        if (header.type() != BlockHeader.Type.DATA) {
            return;
        }
        blocksReceived++;
        blocksCorrected += correctedDigits > 0 ? 1 : 0;
        digitsChecked += header.digits();
        contentBits += header.contentDigits() * Math.log(header.arity()) / Math.log(2);
        digitErrors += correctedDigits;
        longestRecentDigits -= longestRecentDigits / 16;
        if (header.arity() != typical.arity() || header.contentDigits() >= longestRecentDigits) {
            typical = header;
            longestRecentDigits = header.contentDigits();
        }
    }

    void damaged(BlockHeader header) {
        blocksLost++;
        damagedSinceIntact++;
        if (header.type() != BlockHeader.Type.DATA) {
            return;
        }
        if (header.hasLdpc()) {
            LevelLayout layout = header.levels();
            digitsChecked += header.digits();
            digitErrors +=
                    Math.min(header.digits(), layout.paritySamples() * layout.parityBits() / PARITY_BITS_PER_ERROR);
        } else {
            // All that is known is that one codeword had more errors than it corrects.
            digitsChecked += header.bodySamples() / header.codewords();
            digitErrors += header.strength() + 1;
        }
    }

    Snapshot.Received snapshot() {
        return new Snapshot.Received(
                typical, contentBits, digitsChecked, digitErrors, blocksReceived, blocksCorrected, blocksLost);
    }
}
