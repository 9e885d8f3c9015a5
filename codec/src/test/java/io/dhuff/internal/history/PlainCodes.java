package io.dhuff.internal.history;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.huffman.HuffmanCode;
import io.dhuff.huffman.TieRule;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** The oracle's weights and codes, from docs/protocol/history.md and the general {@link HuffmanCode}. */
final class PlainCodes {
    private static final int MOST_KEPT = 2000;
    private static final Map<String, PlainCodes> KEPT = new ConcurrentHashMap<>();

    private final int arity;
    private final int[] lengths;
    private final int[] ranked;
    private final int[] withLength = new int[26];

    static PlainCodes of(int[] classes, int[] groups, int arity) {
        StringBuilder key = new StringBuilder().append(arity).append(':');
        for (int symbol = 0; symbol < classes.length; symbol++) {
            key.append((char) classes[symbol]).append((char) groups[symbol]);
        }
        if (KEPT.size() > MOST_KEPT) {
            KEPT.clear();
        }
        return KEPT.computeIfAbsent(key.toString(), unused -> new PlainCodes(classes, groups, arity));
    }

    private PlainCodes(int[] classes, int[] groups, int arity) {
        this.arity = arity;
        lengths = lengths(classes, arity);
        ranked = IntStream.range(0, classes.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(symbol -> lengths[symbol])
                        .thenComparingInt(symbol -> groups[symbol]))
                .mapToInt(symbol -> symbol)
                .toArray();
        Arrays.stream(lengths).forEach(length -> withLength[length]++);
    }

    static int[] lengths(int[] classes, int arity) {
        int limit = 24 / (32 - Integer.numberOfLeadingZeros(arity - 1));
        Integer[] order = IntStream.range(0, classes.length).boxed().toArray(Integer[]::new);
        Arrays.sort(order, Comparator.comparing(symbol -> classes[symbol]));
        for (int floor = 0; ; floor++) {
            int least = floor;
            int[] depths = HuffmanCode.builder(arity)
                    .ties(TieRule.SHALLOW)
                    .build(Arrays.stream(order)
                            .mapToLong(symbol -> weight(Math.max(least, classes[symbol])))
                            .toArray())
                    .lengths();
            if (Arrays.stream(depths).allMatch(depth -> depth <= limit)) {
                int[] lengths = new int[classes.length];
                IntStream.range(0, depths.length).forEach(i -> lengths[order[i]] = depths[i]);
                return lengths;
            }
        }
    }

    /** Walks the canonical tree: at each depth the codewords come first, then the inner nodes, then what is unused. */
    int read(IntSupplier digits) {
        int[] inner = new int[26];
        for (int depth = 23; depth >= 0; depth--) {
            inner[depth] = (withLength[depth + 1] + inner[depth + 1] + arity - 1) / arity;
        }
        for (int depth = 1, node = 0, shorter = 0; ; depth++) {
            node = node * arity + digits.getAsInt();
            if (node < withLength[depth]) {
                return ranked[shorter + node];
            }
            node -= withLength[depth];
            shorter += withLength[depth];
            if (node >= inner[depth]) {
                throw new DhuffException(ErrorCode.UNUSED_CODEWORD, "");
            }
        }
    }

    static long weight(int weightClass) {
        return (2L + weightClass % 2) << (weightClass / 2);
    }

    static int classOf(long weight) {
        int weightClass = 0;
        while (weight(weightClass + 1) <= weight) {
            weightClass++;
        }
        return weightClass;
    }

    static int[][] classesFor(Alphabet alphabet) {
        if (alphabet.equals(BuiltInAlphabet.get())) {
            long[] bytes = new long[256];
            for (int symbol = 0; symbol < alphabet.size(); symbol++) {
                for (byte value : alphabet.phrase(symbol)) {
                    bytes[value & 0xFF] += alphabet.weight(symbol) * (value >= '0' && value <= '9' ? 2 : 1);
                }
            }
            return defaults(bytes, 32_768);
        }
        int[][] classes = defaults(
                IntStream.range(0, alphabet.size()).mapToLong(alphabet::weight).toArray(), 1 << 22);
        for (int code = 0, index = 0; alphabet.hasHistoryWeights() && code < 11; code++) {
            for (int symbol = 0; symbol < classes[code].length; symbol++) {
                classes[code][symbol] = alphabet.historyWeights()[index++];
            }
        }
        return classes;
    }

    private static int[][] defaults(long[] phrases, long total) {
        long sum = Arrays.stream(phrases).sum();
        int[][] classes = new int[11][];
        for (int code = 0; code < 9; code++) {
            long copies = total * (code < 4 ? 5 : code < 8 ? 2 : 10) / 16;
            classes[code] = IntStream.range(0, 416 + phrases.length)
                    .mapToLong(s -> s < 416
                            ? copyWeight(s, copies)
                            : (total - copies) * phrases[s - 416] / sum + (s < 416 + 256 ? total / 4096 : 0))
                    .mapToInt(weight -> classOf(2 + weight))
                    .toArray();
        }
        classes[9] = IntStream.range(0, 80)
                .map(c -> classOf(2 + total / (c >= 16 && c < 60 ? 48 : 512)))
                .toArray();
        classes[10] = IntStream.range(0, 44)
                .map(c -> classOf(2 + total * width(c, 5) / (6 * first(c, 5))))
                .toArray();
        return classes;
    }

    private static long copyWeight(int symbol, long copies) {
        long length = first(symbol / 4, 6);
        return length < new int[] {1, 2, 4, 4}[symbol % 4]
                ? 0
                : 6
                        * copies
                        * new int[] {5, 2, 4, 5}[symbol % 4]
                        * width(symbol / 4, 6)
                        / (16 * (length + 5) * (length + 5));
    }

    private static long width(int numberClass, int directBits) {
        int above = numberClass - (1 << directBits);
        return above < 0 ? 1 : 1L << (above / 4 + directBits - 2);
    }

    private static long first(int numberClass, int directBits) {
        int above = numberClass - (1 << directBits);
        return 1 + (above < 0 ? numberClass : (4 + above % 4) * width(numberClass, directBits));
    }
}
