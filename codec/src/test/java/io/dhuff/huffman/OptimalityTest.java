package io.dhuff.huffman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A round trip cannot see a poor code, so totals are checked by other methods. */
class OptimalityTest {
    private final SplittableRandom random = new SplittableRandom(1);

    private long[] weightsWithTies(int count, int least) {
        int spreadBits = random.nextInt(1, 9);
        long[] weights = new long[count];
        Arrays.setAll(weights, i -> (long) random.nextInt(least, 4) << random.nextInt(spreadBits));
        return weights;
    }

    private static void assertValid(HuffmanCode code, long[] weights, BigInteger leastTotal) {
        int[] lengths = code.lengths();
        List<int[]> canonical = new ArrayList<>();
        List<int[]> tree = new ArrayList<>();
        BigInteger total = BigInteger.ZERO;
        for (int symbol = 0; symbol < weights.length; symbol++) {
            canonical.add(code.codeword(symbol));
            tree.add(code.treeCodeword(symbol));
            assertEquals(lengths[symbol], canonical.get(symbol).length);
            assertEquals(lengths[symbol], tree.get(symbol).length);
            total = total.add(BigInteger.valueOf(weights[symbol]).multiply(BigInteger.valueOf(lengths[symbol])));
        }
        assertEquals(leastTotal, total, () -> code + Arrays.toString(weights));
        assertEquals(new BigDecimal(total), code.totalLength());
        assertEquals(code.dummyCount(), code.unusedCodewords().size());
        Oracles.assertComplete(code.arity(), canonical, code.unusedCodewords());
        Oracles.assertComplete(code.arity(), tree, code.unusedTreeCodewords());
    }

    private static long moment(long[] risingWeights, int[] risingLengths, int power) {
        long sum = 0;
        for (int i = 0; i < risingWeights.length; i++) {
            sum += risingWeights[risingWeights.length - 1 - i] * (long) Math.pow(risingLengths[i], power);
        }
        return sum;
    }

    @Test
    void totalsMatchAnExhaustiveSearchAtEveryLimit() {
        for (int round = 0; round < 600; round++) {
            int arity = random.nextInt(2, 8);
            long[] weights = weightsWithTies(random.nextInt(1, 11), 0);
            long[] rising = Arrays.stream(weights).sorted().toArray();
            for (int limit = Math.min(weights.length, 18 / arity);
                    limit >= 1 && Math.pow(arity, limit) >= weights.length;
                    limit--) {
                long[] least = {Long.MAX_VALUE};
                Oracles.everyCode(
                        arity, weights.length, limit, each -> least[0] = Math.min(least[0], moment(rising, each, 1)));
                for (TieRule ties : TieRule.values()) {
                    HuffmanCode code = HuffmanCode.builder(arity)
                            .ties(ties)
                            .maxLength(limit)
                            .build(weights);
                    assertTrue(code.longestLength() <= limit);
                    assertValid(code, weights, BigInteger.valueOf(least[0]));
                }
            }
        }
    }

    @Test
    void shallowHasTheLeastVarianceAndDepthOfAllOptimalCodes() {
        for (int round = 0; round < 600; round++) {
            int arity = random.nextInt(2, 5);
            long[] weights = weightsWithTies(random.nextInt(1, 9), 0);
            long[] rising = Arrays.stream(weights).sorted().toArray();
            HuffmanCode code = HuffmanCode.builder(arity).ties(TieRule.SHALLOW).build(weights);
            int[] ours = Arrays.stream(code.lengths()).sorted().toArray();
            Oracles.everyCode(arity, weights.length, weights.length, other -> {
                long excess = moment(rising, other, 1) - moment(rising, ours, 1);
                assertTrue(excess >= 0);
                assertTrue(excess > 0 || moment(rising, other, 2) >= moment(rising, ours, 2));
                assertTrue(excess > 0 || other[other.length - 1] >= code.longestLength());
            });
        }
    }

    @Test
    void treeCodewordsFollowEachTieRuleToTheLetter() {
        for (int round = 0; round < 3000; round++) {
            int arity = random.nextInt(2, 11);
            long[] weights = weightsWithTies(random.nextInt(2, 40), round % 2);
            for (TieRule ties : TieRule.values()) {
                HuffmanCode code = HuffmanCode.builder(arity).ties(ties).build(weights);
                assertEquals(
                        String.join(" ", Oracles.treeCodewords(arity, weights, ties)),
                        HuffmanCodeTest.spell(weights.length, code::treeCodeword),
                        () -> ties + " " + code + Arrays.toString(weights));
            }
        }
    }

    @Test
    void alphabetsAroundTheArityGetOptimalCodesAtEveryArity() {
        for (int arity = 2; arity <= 256; arity++) {
            for (int count : new int[] {1, 2, arity - 1, arity, arity + 1, 256}) {
                long[] weights = weightsWithTies(count, 0);
                TieRule ties = random.nextBoolean() ? TieRule.SHALLOW : TieRule.ALPHABETICAL;
                assertValid(
                        HuffmanCode.builder(arity).ties(ties).build(weights),
                        weights,
                        Oracles.leastTotal(arity, weights));
            }
            assertArrayEquals(
                    new int[] {0},
                    HuffmanCode.builder(arity).build(new long[] {7}).treeCodeword(0));
        }
    }

    @Test
    void fibonacciWeightsMeetEachLimitOptimally() {
        long[] weights = new long[92];
        Arrays.setAll(weights, i -> i < 2 ? 1 : weights[i - 1] + weights[i - 2]);
        assertEquals(91, HuffmanCode.builder(2).build(weights).longestLength());
        for (int[] setting : new int[][] {{2, 7}, {2, 24}, {3, 5}, {3, 12}, {5, 8}, {16, 2}, {16, 6}}) {
            HuffmanCode code =
                    HuffmanCode.builder(setting[0]).maxLength(setting[1]).build(weights);
            assertEquals(setting[1], code.longestLength());
            assertValid(code, weights, Oracles.leastTotal(setting[0], weights, setting[1]));
        }
    }

    @Test
    void countsNearWordBoundariesGetTheOptimalTotal() {
        for (int bits : new int[] {16, 31, 32, 52, 55, 59, 60, 61, 63}) {
            for (int arity : new int[] {2, 3, 4, 7}) {
                long top = (1L << bits) - 1;
                long[] near = random.longs(256, -3, bits == 63 ? 1 : 4)
                        .map(offset -> top + offset)
                        .toArray();
                assertValid(HuffmanCode.builder(arity).build(near), near, Oracles.leastTotal(arity, near));

                long[] spread = IntStream.range(0, 40)
                        .mapToLong(i -> top >> Math.max(0, i - 12))
                        .toArray();
                int limit = arity == 2 ? 7 : 4;
                HuffmanCode limited =
                        HuffmanCode.builder(arity).maxLength(limit).build(spread);
                assertValid(limited, spread, Oracles.leastTotal(arity, spread, limit));
            }
        }
    }

    @Test
    void equalWeightsGetTheOptimalTotalAtEveryArity() {
        long[] weights = new long[256];
        Arrays.fill(weights, Long.MAX_VALUE);
        for (int arity = 2; arity <= 256; arity++) {
            assertValid(HuffmanCode.builder(arity).build(weights), weights, Oracles.leastTotal(arity, weights));
        }
    }

    @Test
    void scalingByALongDecimalLeavesTheCodeAlone() {
        BigDecimal factor = new BigDecimal(BigInteger.valueOf(3).pow(300), 390);
        for (int round = 0; round < 200; round++) {
            long[] weights = weightsWithTies(random.nextInt(2, 30), 0);
            List<BigDecimal> scaled = Arrays.stream(weights)
                    .mapToObj(BigDecimal::valueOf)
                    .map(factor::multiply)
                    .toList();
            HuffmanCode.Builder builder =
                    HuffmanCode.builder(random.nextInt(2, 5)).maxLength(random.nextInt(5, 8));
            assertArrayEquals(
                    builder.build(weights).lengths(), builder.build(scaled).lengths());
        }
    }

    @Test
    void aMillionWeightsFillAFullTree() {
        long[] weights = random.longs(1 << 20, 1000, 2000).toArray();
        HuffmanCode code = HuffmanCode.builder(4).build(weights);
        assertTrue(Arrays.stream(code.lengths()).allMatch(length -> length == 10));
    }

    @Test
    void aLongChainOfZerosNeedsNeitherStackNorSquareTime() {
        long[] weights = new long[200_000];
        assertEquals(199_999, HuffmanCode.builder(2).build(weights).codeword(0).length);
        assertEquals(
                18, HuffmanCode.builder(2).maxLength(100_000).build(weights).longestLength());
    }
}
