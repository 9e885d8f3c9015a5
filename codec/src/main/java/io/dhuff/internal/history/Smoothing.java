package io.dhuff.internal.history;

import io.dhuff.internal.alphabet.Alphabet;
import java.util.Arrays;

/** Turns a sample's counts into weight classes that also suit the symbols which it happened to lack. */
final class Smoothing {
    private static final double TOTAL_WEIGHT = 1 << 22;

    /** What a symbol that was never seen counts for. */
    private static final double UNSEEN = 0.4;

    /** The share of a code that is kept back for a drift in the traffic. */
    private static final double DRIFT = 0.07;

    /** How far the spare weight leans toward the groups of symbols that a code has seen. */
    private static final double GROUP_SHARE = 0.7;

    /** The four kinds of copy; then bytes, and then longer phrases, by the class of their first byte. */
    private static final int GROUPS = 12;

    private final int[] counts;
    private final int[] starts;
    private final int symbols;
    private final int[] groups;

    Smoothing(Alphabet alphabet, int[] counts) {
        this.counts = counts;
        starts = Tokens.codeStarts(alphabet.size());
        symbols = starts[1];
        groups = new int[symbols];
        Arrays.setAll(groups, symbol -> {
            if (symbol < Tokens.COPY_SYMBOLS) {
                return symbol % Tokens.KINDS;
            }
            byte[] phrase = alphabet.phrase(symbol - Tokens.COPY_SYMBOLS);
            return (phrase.length == 1 ? 4 : 8) + Tokens.classOf(phrase[0]);
        });
    }

    /** The same weights for all nine codes of tokens. */
    byte[] pooled() {
        double[] pool = new double[symbols];
        Arrays.fill(pool, UNSEEN);
        for (int i = 0; i < starts[Tokens.CONTEXTS]; i++) {
            pool[i % symbols] += counts[i];
        }
        byte[] classes = operandClasses();
        for (int code = 0; code < Tokens.CONTEXTS; code++) {
            quantise(pool, classes, starts[code]);
        }
        return classes;
    }

    /**
     * Each symbol gives up one of its counts. That weight, and some for drift, is shared out by how widely each symbol
     * was used in all the codes.
     */
    byte[] byContext() {
        double[] breadth = new double[symbols];
        Arrays.fill(breadth, UNSEEN);
        for (int i = 0; i < starts[Tokens.CONTEXTS]; i++) {
            breadth[i % symbols] += Math.sqrt(counts[i]);
        }
        byte[] classes = operandClasses();
        for (int code = 0; code < Tokens.CONTEXTS; code++) {
            int[] own = Arrays.copyOfRange(counts, starts[code], starts[code + 1]);
            double spare = 1
                    + Arrays.stream(own).filter(count -> count > 0).count()
                    + DRIFT * Arrays.stream(own).sum();
            double[] shares = shares(breadth, own);
            double[] weights = new double[symbols];
            Arrays.setAll(weights, symbol -> Math.max(0, own[symbol] - 1) + spare * shares[symbol]);
            quantise(weights, classes, starts[code]);
        }
        return classes;
    }

    private double[] shares(double[] breadth, int[] own) {
        double[] groupBreadth = new double[GROUPS];
        double[] groupUse = new double[GROUPS];
        for (int symbol = 0; symbol < symbols; symbol++) {
            groupBreadth[groups[symbol]] += breadth[symbol];
            groupUse[groups[symbol]] += Math.sqrt(own[symbol]);
        }
        double allBreadth = sum(groupBreadth);
        double allUse = 1 + sum(groupUse);
        double[] shares = new double[symbols];
        Arrays.setAll(shares, symbol -> {
            double ofGroup = groupUse[groups[symbol]] / allUse / groupBreadth[groups[symbol]];
            return breadth[symbol] * (GROUP_SHARE * ofGroup + (1 - GROUP_SHARE) / allBreadth);
        });
        return shares;
    }

    /** A new array, filled in for the codes of distances and of frames back. */
    private byte[] operandClasses() {
        byte[] classes = new byte[counts.length];
        for (int code = Tokens.CONTEXTS; code < Tokens.CODES; code++) {
            int[] own = Arrays.copyOfRange(counts, starts[code], starts[code + 1]);
            double spare = 1 + DRIFT * Arrays.stream(own).sum() / own.length;
            quantise(Arrays.stream(own).mapToDouble(count -> count + spare).toArray(), classes, starts[code]);
        }
        return classes;
    }

    private static void quantise(double[] weights, byte[] classes, int from) {
        double scale = TOTAL_WEIGHT / sum(weights);
        for (int i = 0; i < weights.length; i++) {
            classes[from + i] = (byte) Alphabet.classOfWeight(Math.round(scale * weights[i]));
        }
    }

    /** In order, since a stream's sum may round differently from one JDK to the next. */
    private static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}
