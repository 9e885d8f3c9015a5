package io.dhuff.internal.line;

import io.dhuff.internal.line.block.BlockHeader;

/** Counts the blocks and the digit errors of the incoming direction. */
final class IncomingCounts {
    /** A gap in the serials this wide is more likely a block that the line repeated. */
    private static final int MAX_GAP = BlockHeader.SERIALS * 3 / 4;

    private int arity = 2;
    private int paritySymbols;
    private int longestRecentDigits;
    private int nextSerial;
    private int damagedSinceIntact;
    private long digitsChecked;
    private long digitErrors;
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
        digitsChecked += header.bodySamples();
        digitErrors += correctedDigits;
        longestRecentDigits -= longestRecentDigits / 16;
        if (header.arity() != arity || header.contentDigits() >= longestRecentDigits) {
            arity = header.arity();
            paritySymbols = 2 * header.strength();
            longestRecentDigits = header.contentDigits();
        }
    }

    void damaged(BlockHeader header) {
        blocksLost++;
        damagedSinceIntact++;
        if (header.type() == BlockHeader.Type.DATA) {
            // All that is known is that one codeword had more errors than it corrects.
            digitsChecked += header.bodySamples() / header.codewords();
            digitErrors += header.strength() + 1;
        }
    }

    Snapshot.Received snapshot() {
        return new Snapshot.Received(
                arity, paritySymbols, digitsChecked, digitErrors, blocksReceived, blocksCorrected, blocksLost);
    }
}
