package io.dhuff.huffman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The wire depends on these lengths. The twin follows "Exact derivation" in docs/codes.md, step by step. */
class ExactDerivationTest {
    private static final int DUMMY = -1;
    private static final int PACKAGE = -2;

    private record Item(long weight, int symbol) {}

    private static int[] twin(int arity, int limit, long[] weights) {
        // Step 1.
        int count = weights.length;
        int dummies = count == 1 ? arity - 1 : (arity - 1 - (count - 1) % (arity - 1)) % (arity - 1);
        List<Item> leaves = new ArrayList<>();
        for (int symbol = 0; symbol < count; symbol++) {
            leaves.add(new Item(weights[symbol], symbol));
        }
        leaves.sort(Comparator.comparingLong(Item::weight).thenComparingInt(Item::symbol));
        for (int i = 0; i < dummies; i++) {
            leaves.add(0, new Item(0, DUMMY));
        }
        // Step 2. The sort is stable, so a leaf stays ahead of a package of equal weight.
        List<List<Item>> lists = new ArrayList<>(List.of(leaves));
        while (lists.size() < limit) {
            List<Item> deeper = lists.get(0);
            List<Item> list = new ArrayList<>(leaves);
            for (int start = 0; start + arity <= deeper.size(); start += arity) {
                long sum = 0;
                for (Item item : deeper.subList(start, start + arity)) {
                    sum += item.weight();
                }
                list.add(new Item(sum, PACKAGE));
            }
            list.sort(Comparator.comparingLong(Item::weight));
            lists.add(0, list);
        }
        // Step 3.
        int[] lengths = new int[count];
        int take = arity * (leaves.size() - 1) / (arity - 1);
        for (List<Item> list : lists) {
            int packages = 0;
            for (Item item : list.subList(0, take)) {
                if (item.symbol() == PACKAGE) {
                    packages++;
                } else if (item.symbol() != DUMMY) {
                    lengths[item.symbol()]++;
                }
            }
            take = arity * packages;
        }
        return lengths;
    }

    private static HuffmanCode build(int arity, int limit, long[] weights) {
        return HuffmanCode.builder(arity).ties(TieRule.SHALLOW).maxLength(limit).build(weights);
    }

    private static int wireLimit(int arity) {
        return 24 / (Integer.SIZE - Integer.numberOfLeadingZeros(arity - 1));
    }

    @Test
    void theDocumentedExampleHolds() {
        HuffmanCode code = build(3, 2, new long[] {9, 1, 1, 3, 3, 20});
        assertArrayEquals(new int[] {2, 2, 2, 2, 2, 1}, code.lengths());
        assertArrayEquals(
                new int[][] {{1, 0}, {1, 1}, {1, 2}, {2, 0}, {2, 1}, {0}},
                IntStream.range(0, 6).mapToObj(code::codeword).toArray());
    }

    @Test
    void codewordsCountUpwardAsDocumented() {
        SplittableRandom random = new SplittableRandom(3);
        for (int arity = 2; arity <= 256; arity++) {
            long[] weights = new long[random.nextInt(1, 600)];
            Arrays.setAll(weights, i -> 1L << random.nextInt(33));
            HuffmanCode code = build(arity, wireLimit(arity), weights);
            int[] lengths = code.lengths();
            // Step 4.
            long next = 0;
            for (int length = 1; length <= code.longestLength(); length++, next *= arity) {
                for (int symbol = 0; symbol < weights.length; symbol++) {
                    if (lengths[symbol] == length) {
                        assertEquals(
                                next++,
                                Arrays.stream(code.codeword(symbol))
                                        .reduce(0, (value, digit) -> value * code.arity() + digit));
                    }
                }
            }
        }
    }

    @Test
    void smallAlphabetsFullOfTiesAgreeAtEveryLimit() {
        SplittableRandom random = new SplittableRandom(1);
        int limited = 0;
        for (int round = 0; round < 4000; round++) {
            int arity = random.nextInt(2, 7);
            int spreadBits = random.nextInt(1, 12);
            long[] weights = new long[random.nextInt(1, 40)];
            Arrays.setAll(weights, i -> (long) random.nextInt(4) << random.nextInt(spreadBits));
            for (int limit = 9; limit >= 1 && Math.pow(arity, limit) >= weights.length; limit--) {
                HuffmanCode code = build(arity, limit, weights);
                assertArrayEquals(twin(arity, limit, weights), code.lengths(), () -> code + Arrays.toString(weights));
                limited += code.merges().isEmpty() ? 1 : 0;
            }
        }
        assertTrue(limited > 2000, "the limit bound only " + limited + " times");
    }

    @Test
    void codebookSizedAlphabetsAgreeAtEveryArity() {
        SplittableRandom random = new SplittableRandom(2);
        for (int arity = 2; arity <= 256; arity++) {
            long[] weights = new long[arity <= 3 || arity == 256 ? 65_535 : random.nextInt(256, 1500)];
            Arrays.setAll(weights, i -> (long) random.nextInt(4, 8) << random.nextInt(31));
            int limit = wireLimit(arity);
            assertArrayEquals(
                    twin(arity, limit, weights), build(arity, limit, weights).lengths(), "arity " + arity);
        }
    }
}
