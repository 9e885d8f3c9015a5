package io.dhuff.internal.line.rate;

import io.dhuff.internal.line.block.BlockHeader;

/** A shape of block, and the chance that it survives the noise. */
record Choice(BlockHeader block, double success) {
    /** Of two shapes for the same content, the better has the higher value. A loss counts {@code lossWeight} times. */
    double value(int lossWeight) {
        // Every block has about this cost besides its body: a preamble, or a brief one and a receipt.
        return Math.pow(success, lossWeight) / (BlockHeader.SAMPLES + block.bodySamples());
    }

    Choice orBetter(Choice other, int lossWeight) {
        return other.value(lossWeight) > value(lossWeight) ? other : this;
    }
}
