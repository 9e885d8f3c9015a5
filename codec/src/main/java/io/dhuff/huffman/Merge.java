package io.dhuff.huffman;

import java.math.BigDecimal;
import java.util.List;

/**
 * One step of Huffman's algorithm. With M symbols, nodes 0 to M − 1 are the symbols, and node M + k is the result of
 * the merge at index k.
 *
 * @param nodes the D nodes in the order taken, so that a node's index is its digit; {@link #DUMMY} for a dummy
 * @param weight the exact sum of their weights
 */
public record Merge(List<Integer> nodes, BigDecimal weight) {
    /** Stands for a dummy among the nodes. */
    public static final int DUMMY = -1;

    /**
     * Copies the nodes.
     *
     * @param nodes the nodes in the order taken
     * @param weight the sum of their weights
     */
    public Merge {
        nodes = List.copyOf(nodes);
    }
}
