package io.dhuff.huffman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HuffmanCodeTest {
    static String spell(int count, IntFunction<int[]> codewords) {
        return IntStream.range(0, count)
                .mapToObj(i -> Arrays.toString(codewords.apply(i)).replaceAll("\\D", ""))
                .collect(Collectors.joining(" "));
    }

    private static String spell(List<int[]> codewords) {
        return spell(codewords.size(), codewords::get);
    }

    private static List<BigDecimal> decimals(String weights) {
        return Stream.of(weights.split(" ")).map(BigDecimal::new).toList();
    }

    private static HuffmanCode code(int arity, String weights) {
        return HuffmanCode.builder(arity).build(decimals(weights));
    }

    private static void assertRefused(String cause, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void figuresOfATernaryCodeAreExact() {
        HuffmanCode code = code(3, ".35 .25 .15 .10 .08 .07");
        assertArrayEquals(new int[] {1, 1, 2, 2, 3, 3}, code.lengths());
        assertEquals(
                decimals(".15 .40 1.00"),
                code.merges().stream().map(Merge::weight).toList());
        assertEquals(List.of(Merge.DUMMY, 5, 4), code.merges().get(0).nodes());
        assertEquals(new BigDecimal("1.00"), code.totalWeight());
        assertEquals(1.55, code.averageLength());
        assertEquals(0.5475, code.variance());
        assertEquals(26.0 / 27, code.kraftSum());
        assertEquals("222", spell(code.unusedCodewords()));
    }

    @Test
    void entropyIsInDigitsOfTheArity() {
        assertEquals(5.0 / 3, code(3, "3 1 1 1 1 1 1").entropy(), 1e-15);
        assertEquals(1, code(3, "3e399 1e399 1e399 1e399 1e399 1e399 1e399").efficiency(), 1e-15);
        assertEquals(0.5, code(4, "1 0 1").efficiency(), 1e-15);
        assertEquals(0.0, code(2, "9").entropy());
        assertEquals(Double.NaN, code(2, "0 0").averageLength());
    }

    @ParameterizedTest
    @CsvSource({"3, 5, 0, 3", "3, 6, 1, 2", "6, 13, 3, 3", "4, 9, 1, 3", "2, 9, 0, 2", "5, 1, 4, 1"})
    void dummiesFillTheFirstMerge(int arity, int symbolCount, int dummyCount, int firstMergeSize) {
        HuffmanCode code = HuffmanCode.builder(arity).build(new long[symbolCount]);
        assertEquals(dummyCount, code.dummyCount());
        assertEquals(firstMergeSize, code.firstMergeSize());
        assertEquals(
                firstMergeSize,
                code.merges().get(0).nodes().stream()
                        .filter(node -> node != Merge.DUMMY)
                        .count());
    }

    @ParameterizedTest
    @CsvSource({
        "2, 5 7 8 15, 110 111 10 0",
        "2, 7 7 7 7, 00 01 10 11",
        "3, 5 7 8 15, 11 12 0 2",
        "3, 0 0 0 9, 00 01 1 2",
        "3, 0 4 8 9, 00 02 1 2",
        // In doubles, .07 + .08 is over .15 and .1 + .7 is under .8.
        "2, .07 .08 .15, 00 01 1",
        "2, .8 .1 .7, 0 10 11",
    })
    void treeCodewordsLabelNodesInTheOrderTaken(int arity, String weights, String codewords) {
        HuffmanCode code = code(arity, weights);
        assertEquals(codewords, spell(code.symbolCount(), code::treeCodeword));
    }

    @ParameterizedTest
    @CsvSource({
        // Cormen, Leiserson, Rivest and Stein, Introduction to Algorithms, section 16.3.
        "2, 45 13 12 16 9 5, 224, 4",
        // Cover and Thomas, Elements of Information Theory, example 5.6.3.
        "3, 25 25 20 10 10 10, 170, 3",
        // The samples of NOI 2015's k-ary Huffman problem.
        "2, 1 1 2 2, 12, 2",
        "3, 1 1 3 3 9 9, 36, 3",
    })
    void publishedTotalsAgree(int arity, String weights, long total, int longest) {
        HuffmanCode code = HuffmanCode.builder(arity).ties(TieRule.SHALLOW).build(decimals(weights));
        assertEquals(total, code.totalLength().longValueExact());
        assertEquals(longest, code.longestLength());
    }

    @Test
    void canonicalCodewordsCountUpwardByLengthThenSymbol() {
        // RFC 1951, section 3.2.2.
        assertEquals(
                "010 011 100 101 110 00 1110 1111",
                spell(HuffmanCode.canonicalCodewords(2, new int[] {3, 3, 3, 3, 3, 2, 4, 4})));
        assertEquals("100 0 101 102 110", spell(HuffmanCode.canonicalCodewords(3, new int[] {3, 1, 3, 3, 3})));
    }

    @Test
    void pairingGivesShortLengthsToHeavyAndThenEarlySymbols() {
        HuffmanCode code = HuffmanCode.builder(3).pair(new long[] {2, 9, 2, 1}, new int[] {3, 2, 1, 3});
        assertArrayEquals(new int[] {2, 1, 3, 3}, code.lengths());
        assertEquals(22, code.totalLength().intValueExact());
        assertEquals("112 12 2", spell(code.unusedCodewords()));
        assertEquals(List.of(), code.merges());
    }

    @Test
    void kraftSeesTheSmallestExcess() {
        int[] full = IntStream.rangeClosed(1, 256)
                .map(length -> Math.min(length, 255))
                .toArray();
        int[] over = IntStream.rangeClosed(1, 257)
                .map(length -> Math.min(length, 255))
                .toArray();
        assertTrue(HuffmanCode.satisfiesKraft(2, full));
        assertFalse(HuffmanCode.satisfiesKraft(2, over));
        assertRefused("exceeds 1 by 1.72723E-77", () -> HuffmanCode.canonicalCodewords(2, over));
    }

    @Test
    void badLengthsAreRefusedWithTheirCause() {
        assertRefused("exceeds 1 by 0.5", () -> HuffmanCode.canonicalCodewords(2, new int[] {1, 1, 1}));
        assertRefused("a length is 0", () -> HuffmanCode.canonicalCodewords(2, new int[4]));
        assertRefused("a length is -1", () -> HuffmanCode.satisfiesKraft(2, new int[] {-1}));
        assertRefused("1 to 255", () -> HuffmanCode.canonicalCodewords(256, new int[] {1, Integer.MAX_VALUE}));
        assertRefused("at least one", () -> HuffmanCode.satisfiesKraft(2, new int[0]));
        assertRefused("1 lengths for 2", () -> HuffmanCode.builder(2).pair(new long[2], new int[] {1}));
        assertRefused("1 to 2", () -> HuffmanCode.builder(2).maxLength(2).pair(new long[1], new int[] {3}));
    }

    @Test
    void badSettingsAndWeightsAreRefusedWithTheirCause() {
        assertRefused("arity is 1", () -> HuffmanCode.builder(1));
        assertRefused("arity is 257", () -> HuffmanCode.builder(257));
        assertRefused("limit is 0", () -> HuffmanCode.builder(2).maxLength(0));
        assertRefused(
                "need at least 3", () -> HuffmanCode.builder(3).maxLength(2).build(new long[10]));
        assertRefused("at least one", () -> HuffmanCode.builder(2).build(new long[0]));
        assertRefused("index 1 is negative", () -> HuffmanCode.builder(2).build(new long[] {1, -1}));
        assertRefused("index 1 is negative", () -> code(2, "1 -0.1"));
        assertRefused("over 400 digits", () -> code(2, "1 1e2147483647"));
        assertRefused("over 400 digits", () -> code(2, "1 1e-401"));
    }

    @Test
    void callersCannotAlterACode() {
        long[] weights = {1, 2, 4};
        HuffmanCode code = HuffmanCode.builder(2).build(weights);
        weights[0] = 100;
        code.lengths()[0] = 9;
        assertArrayEquals(new int[] {2, 2, 1}, code.lengths());
        assertEquals(10, code.totalLength().intValueExact());
    }
}
