package io.dhuff.huffman;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Slow, plain methods that share nothing with the product's. */
final class Oracles {
    private Oracles() {}

    /** Visits every rising list of lengths that meets Kraft's inequality. */
    static void everyCode(int arity, int symbolCount, int maxLength, Consumer<int[]> visitor) {
        extend(arity, new int[symbolCount], 0, 1, arity, maxLength, visitor);
    }

    private static void extend(
            int arity, int[] lengths, int placed, int length, long freeNodes, int maxLength, Consumer<int[]> visitor) {
        if (placed == lengths.length) {
            visitor.accept(lengths);
        } else if (freeNodes > 0) {
            lengths[placed] = length;
            extend(arity, lengths, placed + 1, length, freeNodes - 1, maxLength, visitor);
            if (length < maxLength) {
                extend(arity, lengths, placed, length + 1, freeNodes * arity, maxLength, visitor);
            }
        }
    }

    /** The least total under a limit, by dynamic programming over (depth, symbols placed, free nodes). */
    static BigInteger leastTotal(int arity, long[] weights, int maxLength) {
        long[] rising = Arrays.stream(weights).sorted().toArray();
        BigInteger[] lightest = new BigInteger[rising.length + 1];
        lightest[0] = BigInteger.ZERO;
        for (int i = 0; i < rising.length; i++) {
            lightest[i + 1] = lightest[i].add(BigInteger.valueOf(rising[i]));
        }
        return descend(arity, lightest, maxLength, rising.length, 1, new HashMap<>());
    }

    /** Turns the free nodes into branches, and tries each number of symbols on the new depth. Null if none fits. */
    private static BigInteger descend(
            int arity,
            BigInteger[] lightest,
            int depths,
            int left,
            int branches,
            Map<List<Integer>, BigInteger> known) {
        if (left == 0 || depths == 0 || branches == 0) {
            return left == 0 ? BigInteger.ZERO : null;
        }
        int nodes = Math.min(left, branches * arity);
        List<Integer> key = List.of(depths, left, nodes);
        if (!known.containsKey(key)) {
            BigInteger best = null;
            for (int placed = 0; placed <= nodes; placed++) {
                BigInteger rest = descend(arity, lightest, depths - 1, left - placed, nodes - placed, known);
                best = rest == null ? best : best == null ? rest : best.min(rest);
            }
            known.put(key, best == null ? null : best.add(lightest[left]));
        }
        return known.get(key);
    }

    /** The least total with no limit: the sum of the merged weights, from a heap. */
    static BigInteger leastTotal(int arity, long[] weights) {
        PriorityQueue<BigInteger> heap = new PriorityQueue<>();
        Arrays.stream(weights).mapToObj(BigInteger::valueOf).forEach(heap::add);
        while (heap.size() < arity || (heap.size() - 1) % (arity - 1) != 0) {
            heap.add(BigInteger.ZERO);
        }
        BigInteger total = BigInteger.ZERO;
        while (heap.size() > 1) {
            BigInteger sum =
                    IntStream.range(0, arity).mapToObj(i -> heap.remove()).reduce(BigInteger.ZERO, BigInteger::add);
            total = total.add(sum);
            heap.add(sum);
        }
        return total;
    }

    private record Node(long weight, int earliest, int height, int age, List<Integer> symbols) {}

    /** Tree codewords for two or more symbols, by sorting all nodes under the tie rule before each merge. */
    static List<String> treeCodewords(int arity, long[] weights, TieRule ties) {
        Comparator<Node> byWeight = Comparator.comparingLong(Node::weight);
        Comparator<Node> order = ties == TieRule.ALPHABETICAL
                ? byWeight.thenComparingInt(Node::earliest)
                : byWeight.thenComparingInt(Node::height).thenComparingInt(Node::age);
        List<Node> nodes = new ArrayList<>();
        List<String> codewords = new ArrayList<>();
        for (int symbol = 0; symbol < weights.length; symbol++) {
            nodes.add(new Node(weights[symbol], symbol, 0, symbol, List.of(symbol)));
            codewords.add("");
        }
        List<Node> taken = new ArrayList<>();
        while ((weights.length + taken.size() - 1) % (arity - 1) != 0) {
            taken.add(new Node(0, weights.length, 0, weights.length, List.of()));
        }
        for (int age = weights.length + 1; nodes.size() > 1; age++) {
            nodes.sort(order);
            while (taken.size() < arity) {
                taken.add(nodes.remove(0));
            }
            taken.sort(order);
            for (int digit = 0; digit < arity; digit++) {
                for (int symbol : taken.get(digit).symbols()) {
                    codewords.set(symbol, digit + codewords.get(symbol));
                }
            }
            nodes.add(new Node(
                    taken.stream().mapToLong(Node::weight).sum(),
                    taken.stream().mapToInt(Node::earliest).min().orElseThrow(),
                    taken.stream().mapToInt(Node::height).max().orElseThrow() + 1,
                    age,
                    taken.stream().flatMap(node -> node.symbols().stream()).toList()));
            taken.clear();
        }
        return codewords;
    }

    /** Asserts that no word begins another, and that together they fill the tree. */
    static void assertComplete(int arity, List<int[]> used, List<int[]> unused) {
        List<int[]> words = new ArrayList<>(used);
        words.addAll(unused);
        words.sort(Arrays::compare);
        int longest = words.stream().mapToInt(word -> word.length).max().orElseThrow();
        BigInteger filled = BigInteger.ZERO;
        for (int i = 0; i < words.size(); i++) {
            int[] word = words.get(i);
            assertTrue(Arrays.stream(word).allMatch(digit -> digit >= 0 && digit < arity));
            if (i + 1 < words.size()) {
                int difference = Arrays.mismatch(word, words.get(i + 1));
                assertTrue(difference >= 0 && difference < word.length, "a codeword begins another");
            }
            filled = filled.add(BigInteger.valueOf(arity).pow(longest - word.length));
        }
        assertEquals(BigInteger.valueOf(arity).pow(longest), filled);
    }
}
