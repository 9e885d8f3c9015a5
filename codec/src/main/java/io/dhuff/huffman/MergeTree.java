package io.dhuff.huffman;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * Huffman's algorithm at any arity, and the tree that it leaves.
 *
 * <p>Nodes are numbered: the symbols first, then one node for each merge, the root last. Merge m has the D slots from
 * m·D upward, filled in the order taken, so a node's slot gives both its parent and its digit. The slots of the first
 * merge that no node fills are the dummies'.
 */
final class MergeTree {
    private final int arity;
    private final int symbolCount;
    private final int mergeCount;
    private final int scale;
    private final WideIntegers nodeWeights;
    private final int[] slotOfNode;
    private final int[] depthOfMerge;
    private final int firstDummySlot;

    /** Takes the symbols in {@code order}: by rising weight, and by rising number among equals. */
    MergeTree(int arity, Weights weights, int[] order, TieRule ties) {
        this.arity = arity;
        symbolCount = weights.count();
        scale = weights.scale();
        int dummyCount = dummyCount(arity, symbolCount);
        mergeCount = (symbolCount + dummyCount - 1) / (arity - 1);
        nodeWeights = new WideIntegers(symbolCount + mergeCount, weights.units().widthOfSum(symbolCount));
        for (int symbol = 0; symbol < symbolCount; symbol++) {
            nodeWeights.set(symbol, weights.units(), symbol);
        }
        // Dummies weigh nothing but lose every tie, so they follow the real zeros. A lone symbol takes digit 0.
        int slot = symbolCount == 1 ? 1 : 0;
        while (slot < arity - dummyCount && nodeWeights.isZero(order[slot])) {
            slot++;
        }
        firstDummySlot = slot;
        slotOfNode = new int[symbolCount + mergeCount];
        merge(order, dummyCount, ties);
        depthOfMerge = new int[mergeCount];
        for (int merge = mergeCount - 2; merge >= 0; merge--) {
            depthOfMerge[merge] = depthOfMerge[slotOfNode[symbolCount + merge] / arity] + 1;
        }
    }

    /** How many weightless symbols make every merge full. A lone symbol needs one merge, to get a digit at all. */
    static int dummyCount(int arity, int symbolCount) {
        return symbolCount == 1 ? arity - 1 : Math.floorMod(1 - symbolCount, arity - 1);
    }

    // Two queues stand in for a heap. Merged nodes arise in order of weight, and two that weigh the same were made of
    // equal nodes taken in tie order, so they arise in tie order too, under either rule.
    private void merge(int[] order, int dummyCount, TieRule ties) {
        int[] earliestSymbol = new int[mergeCount];
        int nextLeaf = 0;
        int nextMerged = symbolCount;
        for (int merge = 0; merge < mergeCount; merge++) {
            int parent = symbolCount + merge;
            int earliest = Integer.MAX_VALUE;
            for (int slot = merge * arity; slot < (merge + 1) * arity; slot++) {
                if (slot >= firstDummySlot && slot < firstDummySlot + dummyCount) {
                    continue;
                }
                boolean takeLeaf = nextMerged == parent;
                if (!takeLeaf && nextLeaf < symbolCount) {
                    long excess = nodeWeights.compare(order[nextLeaf], nextMerged);
                    takeLeaf = excess != 0
                            ? excess < 0
                            : ties == TieRule.SHALLOW || order[nextLeaf] < earliestSymbol[nextMerged - symbolCount];
                }
                int node = takeLeaf ? order[nextLeaf++] : nextMerged++;
                earliest = Math.min(earliest, takeLeaf ? node : earliestSymbol[node - symbolCount]);
                slotOfNode[node] = slot;
                nodeWeights.add(parent, node);
            }
            earliestSymbol[merge] = earliest;
        }
    }

    int longestLength() {
        int deepest = 0;
        for (int depth : depthOfMerge) {
            deepest = Math.max(deepest, depth);
        }
        return deepest + 1;
    }

    int[] lengths() {
        int[] lengths = new int[symbolCount];
        for (int symbol = 0; symbol < symbolCount; symbol++) {
            lengths[symbol] = depthOfMerge[slotOfNode[symbol] / arity] + 1;
        }
        return lengths;
    }

    int[] codeword(int symbol) {
        return pathTo(slotOfNode[symbol]);
    }

    List<int[]> dummyCodewords() {
        List<int[]> codewords = new ArrayList<>();
        for (int dummy = 0; dummy < dummyCount(arity, symbolCount); dummy++) {
            codewords.add(pathTo(firstDummySlot + dummy));
        }
        return codewords;
    }

    private int[] pathTo(int lastSlot) {
        int[] digits = new int[depthOfMerge[lastSlot / arity] + 1];
        int slot = lastSlot;
        for (int place = digits.length - 1; place >= 0; place--) {
            digits[place] = slot % arity;
            slot = slotOfNode[symbolCount + slot / arity];
        }
        return digits;
    }

    List<Merge> merges() {
        Integer[] nodeInSlot = new Integer[mergeCount * arity];
        for (int node = 0; node < slotOfNode.length - 1; node++) {
            nodeInSlot[slotOfNode[node]] = node;
        }
        List<Merge> merges = new ArrayList<>(mergeCount);
        for (int merge = 0; merge < mergeCount; merge++) {
            List<Integer> nodes = new ArrayList<>(arity);
            for (int slot = merge * arity; slot < (merge + 1) * arity; slot++) {
                nodes.add(nodeInSlot[slot] == null ? Integer.valueOf(Merge.DUMMY) : nodeInSlot[slot]);
            }
            merges.add(new Merge(nodes, new BigDecimal(nodeWeights.get(symbolCount + merge), scale)));
        }
        return merges;
    }
}
