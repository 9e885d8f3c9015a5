package io.dhuff.huffman;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/**
 * The canonical codewords for given lengths, with no arithmetic on long numbers.
 *
 * <p>Each depth of a canonical tree holds, from the left: its symbols in order, the branches that lead deeper, and
 * unused nodes. So the node at position p has the digit p mod D, and its parent is branch p / D of the depth above.
 */
final class CanonicalTree {
    private final int arity;
    private final int[] lengths;
    private final int[] positionOfSymbol;
    private final int[] symbolsAtDepth;
    private final int[] branchesAtDepth;

    /** Keeps the array, whose lengths must all be positive. */
    CanonicalTree(int arity, int[] lengths) {
        this.arity = arity;
        this.lengths = lengths;
        int longest = 0;
        for (int length : lengths) {
            longest = Math.max(longest, length);
        }
        positionOfSymbol = new int[lengths.length];
        symbolsAtDepth = new int[longest + 1];
        for (int symbol = 0; symbol < lengths.length; symbol++) {
            positionOfSymbol[symbol] = symbolsAtDepth[lengths[symbol]]++;
        }
        branchesAtDepth = new int[longest + 1];
        for (int depth = longest; depth >= 1; depth--) {
            branchesAtDepth[depth - 1] = (symbolsAtDepth[depth] + branchesAtDepth[depth] + arity - 1) / arity;
        }
    }

    /** The roots that these lengths need number their Kraft sum, rounded up; a prefix code has one. */
    boolean satisfiesKraft() {
        return branchesAtDepth[0] == 1;
    }

    /** The sum of D^-length, with enough decimals to show the least excess that given lengths can have. */
    BigDecimal kraftSum() {
        MathContext precision = new MathContext(640); // 256^255 has 615 decimal digits
        BigDecimal sum = BigDecimal.ZERO;
        for (int depth = longestLength(); depth >= 1; depth--) {
            sum = sum.add(BigDecimal.valueOf(symbolsAtDepth[depth])).divide(BigDecimal.valueOf(arity), precision);
        }
        return sum;
    }

    int longestLength() {
        return symbolsAtDepth.length - 1;
    }

    int[] codeword(int symbol) {
        return pathTo(lengths[symbol], positionOfSymbol[symbol]);
    }

    List<int[]> unusedCodewords() {
        List<int[]> unused = new ArrayList<>();
        for (int depth = longestLength(); depth >= 1; depth--) {
            int nodeCount = branchesAtDepth[depth - 1] * arity;
            for (int position = symbolsAtDepth[depth] + branchesAtDepth[depth]; position < nodeCount; position++) {
                unused.add(pathTo(depth, position));
            }
        }
        return unused;
    }

    private int[] pathTo(int length, int lastPosition) {
        int[] digits = new int[length];
        int position = lastPosition;
        for (int place = length - 1; place >= 0; place--) {
            digits[place] = position % arity;
            position = symbolsAtDepth[place] + position / arity;
        }
        return digits;
    }
}
