package io.dhuff.cli.code;

import io.dhuff.huffman.HuffmanCode;
import java.util.List;

/** A code with its symbols, and which of its two sets of codewords to show. */
record Result(WeightTable table, HuffmanCode code, boolean treeCodewords, boolean lengthsGiven) {
    int[] codeword(int symbol) {
        return treeCodewords ? code.treeCodeword(symbol) : code.codeword(symbol);
    }

    List<int[]> unused() {
        return treeCodewords ? code.unusedTreeCodewords() : code.unusedCodewords();
    }
}
