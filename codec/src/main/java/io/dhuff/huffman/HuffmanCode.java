package io.dhuff.huffman;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A D-ary prefix code for weighted symbols. A symbol is the index of its weight, and a codeword is an array of digits
 * from 0 to D − 1. Instances are immutable: every array returned is the caller's own.
 *
 * <pre>{@code
 * HuffmanCode code = HuffmanCode.builder(3).build(new long[] {5, 7, 8, 15});
 * code.lengths();    // 2, 2, 1, 1
 * code.codeword(1);  // 2, 1
 * }</pre>
 *
 * <p>Weights are added and compared exactly, whatever their size. The figures, such as {@link #averageLength()}, take
 * a pass over the weights at each call, and those that need probabilities are NaN if every weight is zero.
 */
public final class HuffmanCode {
    private static final int MAX_ARITY = 256;

    /** Far beyond any useful code, yet it keeps a wild length from sizing an array. */
    private static final int MAX_GIVEN_LENGTH = 255;

    private final int arity;
    private final int[] lengths;
    private final CanonicalTree canonical;
    private final Metrics metrics;
    private final @Nullable MergeTree tree;

    private HuffmanCode(int arity, Weights weights, int[] lengths, @Nullable MergeTree tree) {
        this.arity = arity;
        this.lengths = lengths;
        this.tree = tree;
        canonical = new CanonicalTree(arity, lengths);
        metrics = new Metrics(weights, lengths);
    }

    /**
     * Starts a code, with {@link TieRule#ALPHABETICAL} ties and no length limit.
     *
     * @param arity how many different digits there are, 2 to 256
     * @return a builder, which may be used for many codes
     * @throws IllegalArgumentException if the arity is out of range
     */
    public static Builder builder(int arity) {
        return new Builder(checkArity(arity));
    }

    /**
     * Tests Kraft's inequality exactly: whether the sum of arity<sup>−length</sup> is at most 1.
     *
     * @param arity how many different digits there are, 2 to 256
     * @param lengths at least one length, each 1 to 255 digits
     * @return whether a prefix code with these lengths exists
     * @throws IllegalArgumentException if an argument is out of range
     */
    public static boolean satisfiesKraft(int arity, int[] lengths) {
        return new CanonicalTree(checkArity(arity), checkedCopy(lengths, MAX_GIVEN_LENGTH)).satisfiesKraft();
    }

    /**
     * Gives the canonical codewords that a list of lengths defines. The code may be incomplete.
     *
     * @param arity how many different digits there are, 2 to 256
     * @param lengths each symbol's length, 1 to 255 digits
     * @return each symbol's codeword
     * @throws IllegalArgumentException if an argument is out of range, or the lengths break Kraft's inequality
     */
    public static List<int[]> canonicalCodewords(int arity, int[] lengths) {
        CanonicalTree canonical = checkKraft(checkArity(arity), checkedCopy(lengths, MAX_GIVEN_LENGTH));
        return IntStream.range(0, lengths.length).mapToObj(canonical::codeword).toList();
    }

    /** {@return how many different digits there are} */
    public int arity() {
        return arity;
    }

    /** {@return how many symbols there are, dummies aside} */
    public int symbolCount() {
        return lengths.length;
    }

    /** {@return each symbol's codeword length, in digits} */
    public int[] lengths() {
        return lengths.clone();
    }

    /** {@return the length of the longest codeword, in digits} */
    public int longestLength() {
        return canonical.longestLength();
    }

    /**
     * Gives the number of weightless symbols that make every merge full: (1 − M) mod (D − 1) for M symbols, but D − 1
     * for a lone one.
     *
     * @return the number of dummies
     */
    public int dummyCount() {
        return MergeTree.dummyCount(arity, lengths.length);
    }

    /** {@return how many real symbols the first merge takes: the arity less the dummies} */
    public int firstMergeSize() {
        return arity - dummyCount();
    }

    /**
     * Gives a canonical codeword. These count upward in base D, by length and then by symbol.
     *
     * @param symbol the index of a weight
     * @return its digits
     * @throws IndexOutOfBoundsException if there is no such symbol
     */
    public int[] codeword(int symbol) {
        return canonical.codeword(Objects.checkIndex(symbol, lengths.length));
    }

    /** {@return the shortest digit strings that neither begin nor extend a canonical codeword, in rising order} */
    public List<int[]> unusedCodewords() {
        return Collections.unmodifiableList(canonical.unusedCodewords());
    }

    /**
     * Gives a tree codeword: each merge labels its nodes 0 to D − 1 in the order taken. For a code without {@linkplain
     * #merges() merges}, this is the canonical codeword.
     *
     * @param symbol the index of a weight
     * @return its digits
     * @throws IndexOutOfBoundsException if there is no such symbol
     */
    public int[] treeCodeword(int symbol) {
        return tree == null ? codeword(symbol) : tree.codeword(Objects.checkIndex(symbol, lengths.length));
    }

    /** {@return the shortest digit strings that neither begin nor extend a tree codeword, in rising order} */
    public List<int[]> unusedTreeCodewords() {
        return tree == null ? unusedCodewords() : Collections.unmodifiableList(tree.dummyCodewords());
    }

    /**
     * Lists the steps of Huffman's algorithm. There are none if the lengths were given, or if the length limit is below
     * what any unlimited optimal code needs.
     *
     * @return the merges, in order
     */
    public List<Merge> merges() {
        return tree == null ? List.of() : Collections.unmodifiableList(tree.merges());
    }

    /** {@return the exact sum of the weights} */
    public BigDecimal totalWeight() {
        return metrics.totalWeight();
    }

    /** {@return the exact sum of weight × length} */
    public BigDecimal totalLength() {
        return metrics.totalLength();
    }

    /** {@return the weighted mean of the lengths, in digits a symbol} */
    public double averageLength() {
        return metrics.averageLength();
    }

    /** {@return the weighted variance of the lengths} */
    public double variance() {
        return metrics.variance();
    }

    /** {@return the entropy of the weights in base D, in digits a symbol} */
    public double entropy() {
        return metrics.entropy(arity);
    }

    /** {@return the entropy over the average length, from 0 to 1} */
    public double efficiency() {
        return entropy() / averageLength();
    }

    /** {@return the sum of D<sup>−length</sup>, rounded; it is below 1 where codewords are unused} */
    public double kraftSum() {
        return canonical.kraftSum().doubleValue();
    }

    @Override
    public String toString() {
        return "HuffmanCode[arity=%d, symbols=%d, longest=%d]".formatted(arity, lengths.length, longestLength());
    }

    private static int checkArity(int arity) {
        if (arity < 2 || arity > MAX_ARITY) {
            throw new IllegalArgumentException("the arity is %d; it must be 2 to %d".formatted(arity, MAX_ARITY));
        }
        return arity;
    }

    private static int[] checkedCopy(int[] lengths, int maxLength) {
        int[] copy = lengths.clone();
        if (copy.length == 0) {
            throw new IllegalArgumentException("a code needs at least one length");
        }
        for (int length : copy) {
            if (length < 1 || length > maxLength) {
                throw new IllegalArgumentException(
                        "a length is %d; each must be 1 to %d digits".formatted(length, maxLength));
            }
        }
        return copy;
    }

    private static CanonicalTree checkKraft(int arity, int[] lengths) {
        CanonicalTree canonical = new CanonicalTree(arity, lengths);
        if (!canonical.satisfiesKraft()) {
            BigDecimal excess = canonical.kraftSum().subtract(BigDecimal.ONE).round(new MathContext(6));
            throw new IllegalArgumentException(
                    "no prefix code of arity %d has these lengths: their Kraft sum exceeds 1 by %s"
                            .formatted(
                                    arity,
                                    excess.compareTo(BigDecimal.TEN) < 0
                                            ? excess.stripTrailingZeros()
                                            : excess.toPlainString()));
        }
        return canonical;
    }

    /** The settings for a code. A builder is not safe for use by several threads. */
    public static final class Builder {
        private final int arity;
        private TieRule ties = TieRule.ALPHABETICAL;
        private int maxLength = Integer.MAX_VALUE;

        private Builder(int arity) {
            this.arity = arity;
        }

        /**
         * Chooses among nodes of equal weight.
         *
         * @param ties the rule
         * @return this builder
         */
        public Builder ties(TieRule ties) {
            this.ties = Objects.requireNonNull(ties, "ties");
            return this;
        }

        /**
         * Limits the length of codewords. The code has the least total length of all that meet the limit. If the tie
         * rule's own tree is too deep, ties are broken as by {@link TieRule#SHALLOW}.
         *
         * @param digits the longest length allowed, at least 1
         * @return this builder
         * @throws IllegalArgumentException if the limit is below 1
         */
        public Builder maxLength(int digits) {
            if (digits < 1) {
                throw new IllegalArgumentException("the length limit is %d; it must be at least 1".formatted(digits));
            }
            maxLength = digits;
            return this;
        }

        /**
         * Builds an optimal code. The same settings and weights give the same code in every version.
         *
         * @param weights each symbol's weight; a symbol of weight zero gets a codeword too
         * @return the code
         * @throws IllegalArgumentException if there is no weight, one is negative, or the length limit leaves too few
         *     codewords
         */
        public HuffmanCode build(long[] weights) {
            return optimal(Weights.of(weights));
        }

        /**
         * Builds an optimal code for decimal weights, in which .07 + .08 ties with .15.
         *
         * @param weights each symbol's weight, with at most 400 digits on either side of the point
         * @return the code
         * @throws IllegalArgumentException if there is no weight, one is negative or too long, or the length limit
         *     leaves too few codewords
         */
        public HuffmanCode build(List<BigDecimal> weights) {
            return optimal(Weights.of(weights));
        }

        /**
         * Shares out given lengths for the least total: the heavier a symbol, the shorter its length. Among equal
         * weights, the earlier symbol gets the shorter length, whatever the tie rule.
         *
         * @param weights each symbol's weight
         * @param lengths as many lengths, in any order, each 1 to 255 digits and within the length limit
         * @return the code
         * @throws IllegalArgumentException if the counts differ, a value is out of range, or the lengths break Kraft's
         *     inequality
         */
        public HuffmanCode pair(long[] weights, int[] lengths) {
            return paired(Weights.of(weights), lengths);
        }

        /**
         * Does the same as {@link #pair(long[], int[])} for decimal weights.
         *
         * @param weights each symbol's weight, with at most 400 digits on either side of the point
         * @param lengths as many lengths, in any order, each 1 to 255 digits and within the length limit
         * @return the code
         * @throws IllegalArgumentException if the counts differ, a value is out of range, or the lengths break Kraft's
         *     inequality
         */
        public HuffmanCode pair(List<BigDecimal> weights, int[] lengths) {
            return paired(Weights.of(weights), lengths);
        }

        private HuffmanCode optimal(Weights weights) {
            checkRoom(weights.count());
            int[] order = weights.units().ascendingOrder();
            MergeTree tree = new MergeTree(arity, weights, order, ties);
            if (ties != TieRule.SHALLOW && tree.longestLength() > maxLength) {
                // Other rules chain weightless symbols to any depth, and package-merge pays for each digit of the
                // limit.
                tree = new MergeTree(arity, weights, order, TieRule.SHALLOW);
            }
            return tree.longestLength() <= maxLength
                    ? new HuffmanCode(arity, weights, tree.lengths(), tree)
                    : new HuffmanCode(arity, weights, PackageMerge.lengths(arity, weights, order, maxLength), null);
        }

        private void checkRoom(int symbolCount) {
            int leastLength = 1;
            for (long room = arity; room < symbolCount; room *= arity) {
                leastLength++;
            }
            if (maxLength < leastLength) {
                throw new IllegalArgumentException("the length limit is %d, but %d symbols at arity %d need at least %d"
                        .formatted(maxLength, symbolCount, arity, leastLength));
            }
        }

        private HuffmanCode paired(Weights weights, int[] given) {
            int[] rising = checkedCopy(given, Math.min(maxLength, MAX_GIVEN_LENGTH));
            if (rising.length != weights.count()) {
                throw new IllegalArgumentException(
                        "there are %d lengths for %d weights".formatted(rising.length, weights.count()));
            }
            checkKraft(arity, rising);
            Arrays.sort(rising);
            int[] order = weights.units().ascendingOrder();
            int[] lengths = new int[order.length];
            int nextLength = 0;
            for (int end = order.length; end > 0; ) {
                int start = end - 1;
                while (start > 0 && weights.units().compare(order[start - 1], order[start]) == 0) {
                    start--;
                }
                for (int rank = start; rank < end; rank++) {
                    lengths[order[rank]] = rising[nextLength++];
                }
                end = start;
            }
            return new HuffmanCode(arity, weights, lengths, null);
        }
    }
}
