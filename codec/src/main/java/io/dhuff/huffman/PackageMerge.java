package io.dhuff.huffman;

/**
 * Optimal lengths under a limit: Larmore and Hirschberg's package-merge, with packages of D items. It takes time in
 * proportion to symbols × limit. The wire protocol depends on every tie here; docs/codes.md specifies them.
 */
final class PackageMerge {
    private final int arity;
    private final int leafCount;
    private final int mostPackages;

    // Three areas: the leaves, lightest first, then the packages of two neighbouring depths, which swap roles.
    private final WideIntegers items;

    private PackageMerge(int arity, Weights weights, int[] order, int maxLength) {
        this.arity = arity;
        int dummyCount = MergeTree.dummyCount(arity, order.length);
        leafCount = dummyCount + order.length;
        mostPackages = (leafCount - 1) / (arity - 1);
        // A package holds each leaf at most once for each depth.
        items = new WideIntegers(
                leafCount + 2 * mostPackages, weights.units().widthOfSum((long) order.length * maxLength));
        for (int rank = 0; rank < order.length; rank++) {
            items.set(dummyCount + rank, weights.units(), order[rank]);
        }
    }

    /** Needs the symbols in {@code order} of rising weight, and no more than arity^maxLength of them. */
    static int[] lengths(int arity, Weights weights, int[] order, int maxLength) {
        int[] leavesTaken = new PackageMerge(arity, weights, order, maxLength).leavesTakenByDepth(maxLength);
        int dummyCount = MergeTree.dummyCount(arity, order.length);
        int[] lengths = new int[order.length];
        int length = maxLength;
        for (int rank = 0; rank < order.length; rank++) {
            while (leavesTaken[length] <= dummyCount + rank) {
                length--;
            }
            lengths[order[rank]] = length;
        }
        return lengths;
    }

    private int[] leavesTakenByDepth(int maxLength) {
        // Of each depth's list, only one bit an item outlives it: whether the item is a package.
        long[][] packageFlags = new long[maxLength + 1][];
        int packageCount = 0;
        for (int depth = maxLength; depth >= 1; depth--) {
            int groupCount = (leafCount + packageCount) / arity;
            packageFlags[depth] = mergeAndPackage(area(depth), packageCount, area(depth - 1), groupCount);
            packageCount = groupCount;
        }
        int[] leavesTaken = new int[maxLength + 1];
        int packagesTaken = mostPackages;
        for (int depth = 1; depth <= maxLength; depth++) {
            int itemsTaken = packagesTaken * arity;
            packagesTaken = countSetBits(packageFlags[depth], itemsTaken);
            leavesTaken[depth] = itemsTaken - packagesTaken;
        }
        return leavesTaken;
    }

    private int area(int depth) {
        return leafCount + depth % 2 * mostPackages;
    }

    /** Walks one depth's list in order, a leaf before a package of equal weight, and sums it in groups of D. */
    private long[] mergeAndPackage(int firstPackage, int packageCount, int firstGroup, int groupCount) {
        long[] packageFlags = new long[groupCount * arity / Long.SIZE + 1];
        int packageEnd = firstPackage + packageCount;
        int nextPackage = firstPackage;
        int nextLeaf = 0;
        int position = 0;
        for (int group = firstGroup; group < firstGroup + groupCount; group++) {
            items.clear(group);
            for (int end = position + arity; position < end; position++) {
                if (nextPackage == packageEnd || (nextLeaf < leafCount && items.compare(nextLeaf, nextPackage) <= 0)) {
                    items.add(group, nextLeaf++);
                } else {
                    items.add(group, nextPackage++);
                    packageFlags[position >>> 6] |= 1L << position;
                }
            }
        }
        return packageFlags;
    }

    private static int countSetBits(long[] words, int bitCount) {
        int count = Long.bitCount(words[bitCount >>> 6] & (1L << bitCount) - 1);
        for (int word = 0; word < bitCount >>> 6; word++) {
            count += Long.bitCount(words[word]);
        }
        return count;
    }
}
