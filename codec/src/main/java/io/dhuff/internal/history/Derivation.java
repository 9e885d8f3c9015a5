package io.dhuff.internal.history;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.DigitPacking;
import io.dhuff.internal.coding.PerThread;
import java.util.Arrays;

/**
 * Turns weight classes into the lengths of a D-ary Huffman code. A connection that adapts does this between messages,
 * so unlike {@code HuffmanCode} it sorts by counting, and allocates nothing once its arrays have grown.
 *
 * <p>While the tree is too deep, the lightest class is raised by one and the tree is built again.
 */
final class Derivation {
    private static final PerThread<Derivation> OF_THREAD = new PerThread<>(Derivation::new);

    // The result: each symbol's length in digits; and for each length, how many have it and the first one's fields.
    byte[] lengths = {};
    final int[] counts = new int[Codewords.MAX_BITS + 1];
    final int[] firstFields = new int[Codewords.MAX_BITS + 2];

    private final int[] classEnds = new int[Alphabet.MAX_WEIGHT_CLASS + 1];
    private int[] lightestFirst = {};
    private long[] leafWeights = {};

    // By merged node, in the order of their making.
    private long[] nodeWeights = {};
    private int[] leavesTaken = {};
    private int[] nodesTaken = {};

    private Derivation() {}

    /** Derives the code for {@code classes[from..from + size)}. The result lasts until the thread's next one. */
    static Derivation of(byte[] classes, int from, int size, int arity) {
        Derivation derivation = OF_THREAD.get();
        derivation.sort(classes, from, size);
        int floor = 0;
        while (!derivation.countDepths(derivation.merge(size, arity), Codewords.maxDigits(arity))) {
            floor++;
            Arrays.fill(derivation.leafWeights, 0, derivation.classEnds[floor], Alphabet.weightOfClass(floor));
        }
        derivation.assign(arity);
        return derivation;
    }

    private void sort(byte[] classes, int from, int size) {
        if (lengths.length < size) {
            lengths = new byte[size];
            lightestFirst = new int[size];
            leafWeights = new long[size + 1];
            nodeWeights = new long[size];
            leavesTaken = new int[size + 1];
            nodesTaken = new int[size + 1];
        }
        Arrays.fill(classEnds, 0);
        for (int symbol = 0; symbol < size; symbol++) {
            classEnds[classes[from + symbol]]++;
        }
        for (int weightClass = 0, start = 0; weightClass < classEnds.length; weightClass++) {
            int end = start + classEnds[weightClass];
            Arrays.fill(leafWeights, start, end, Alphabet.weightOfClass(weightClass));
            classEnds[weightClass] = start;
            start = end;
        }
        for (int symbol = 0; symbol < size; symbol++) {
            lightestFirst[classEnds[classes[from + symbol]]++] = symbol;
        }
        leafWeights[size] = Long.MAX_VALUE;
    }

    /** Merges from two queues, and notes how much of each was taken before each node. Returns the number of nodes. */
    private int merge(int size, int arity) {
        int nodes = (size + arity - 3) / (arity - 1);
        int children = size - (nodes - 1) * (arity - 1); // The dummies take the first node's other places.
        int leaf = 0;
        int taken = 0;
        for (int node = 0; node < nodes; node++, children = arity) {
            nodeWeights[node] = Long.MAX_VALUE;
            long sum = 0;
            for (int child = 0; child < children; child++) {
                sum += leafWeights[leaf] <= nodeWeights[taken] ? leafWeights[leaf++] : nodeWeights[taken++];
            }
            nodeWeights[node] = sum;
            leavesTaken[node + 1] = leaf;
            nodesTaken[node + 1] = taken;
        }
        return nodes;
    }

    /** Walks down from the root. The nodes of one depth are neighbours in the queue, and so are their children. */
    private boolean countDepths(int nodes, int maxDigits) {
        Arrays.fill(counts, 0);
        for (int depth = 1, from = nodes - 1, to = nodes; from < to; depth++) {
            if (depth > maxDigits) {
                return false;
            }
            counts[depth] = leavesTaken[to] - leavesTaken[from];
            from = nodesTaken[from];
            to = nodesTaken[to];
        }
        return true;
    }

    private void assign(int arity) {
        int maxDigits = Codewords.maxDigits(arity);
        for (int length = maxDigits, leaf = 0; length > 0; length--) {
            for (int end = leaf + counts[length]; leaf < end; leaf++) {
                lengths[lightestFirst[leaf]] = (byte) length;
            }
        }
        int fieldBits = DigitPacking.of(arity).fieldBits;
        for (int length = 1, first = 0; length <= maxDigits; first = (first + counts[length++]) * arity) {
            firstFields[length] = counts[length] == 0 ? 0 : Codewords.fieldsOf(first, arity, fieldBits);
        }
    }
}
