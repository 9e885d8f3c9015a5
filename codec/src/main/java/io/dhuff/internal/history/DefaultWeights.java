package io.dhuff.internal.history;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import java.util.stream.IntStream;

/**
 * Weights for history where none were trained. They follow from a few rules of thumb, and from no set of data. They are
 * part of the protocol, so nothing here may ever change.
 */
final class DefaultWeights {
    /** What each code's weights add up to, roughly: as much as 32 symbols that have passed, where codes adapt. */
    private static final long ADAPTING_TOTAL = 32 * SymbolCounts.SYMBOL_WEIGHT;

    private static final long FIXED_TOTAL = 1 << 22;

    /** Copies' share of the tokens, in sixteenths: after a phrase, after a copy, and at the start of a frame. */
    private static final int[] COPY_SHARES = {5, 2, 10};

    // By kind of copy: its share of the copies, in sixteenths, and the least length at which it tends to pay.
    private static final int[] KIND_SHARES = {5, 2, 4, 5};
    private static final int[] SHORTEST = {1, 2, 4, 4};

    static final byte[] TO_ADAPT_FROM = weigh(builtInByteWeights(), ADAPTING_TOTAL);

    private DefaultWeights() {}

    /** For a codebook that has no weights for history. */
    static byte[] of(Alphabet alphabet) {
        return weigh(
                IntStream.range(0, alphabet.size()).mapToLong(alphabet::weight).toArray(), FIXED_TOTAL);
    }

    /** How often the built-in codebook expects each byte, with digits counted twice. */
    private static long[] builtInByteWeights() {
        Alphabet builtIn = BuiltInAlphabet.get();
        long[] weights = new long[Alphabet.BYTE_SYMBOLS];
        for (int symbol = 0; symbol < builtIn.size(); symbol++) {
            for (byte value : builtIn.phrase(symbol)) {
                weights[value & 0xFF] += builtIn.weight(symbol) * (Tokens.classOf(value) == Tokens.DIGIT ? 2 : 1);
            }
        }
        return weights;
    }

    private static byte[] weigh(long[] phraseWeights, long total) {
        int[] starts = Tokens.codeStarts(phraseWeights.length);
        byte[] classes = new byte[starts[Tokens.CODES]];
        long sum = 0;
        for (long weight : phraseWeights) {
            sum += weight;
        }
        for (int code = 0; code < Tokens.CONTEXTS; code++) {
            long copies = total * COPY_SHARES[code / 4] / 16;
            for (int symbol = 0; symbol < Tokens.COPY_SYMBOLS; symbol++) {
                classes[starts[code] + symbol] = classOf(copyWeight(symbol, copies));
            }
            for (int phrase = 0; phrase < phraseWeights.length; phrase++) {
                // Between copies, single bytes are needed more often than the codebook says.
                long extra = phrase < Alphabet.BYTE_SYMBOLS ? total / 4096 : 0;
                classes[starts[code] + Tokens.COPY_SYMBOLS + phrase] =
                        classOf((total - copies) * phraseWeights[phrase] / sum + extra);
            }
        }
        for (int distances = 0; distances < Tokens.DISTANCES.classes(); distances++) {
            int first = Tokens.DISTANCES.first(distances);
            boolean likely = first > 16 && first <= 32_768;
            classes[starts[Tokens.DISTANCE_CODE] + distances] = classOf(total / (likely ? 48 : 512));
        }
        for (int back = 0; back < Tokens.FRAMES_BACK.classes(); back++) {
            long weight = (total << Tokens.FRAMES_BACK.restBits(back)) / (6L * Tokens.FRAMES_BACK.first(back));
            classes[starts[Tokens.FRAMES_BACK_CODE] + back] = classOf(weight);
        }
        return classes;
    }

    /** A length n is taken to have the probability 6 / (n + 5)^2. */
    private static long copyWeight(int symbol, long copies) {
        int kind = symbol % Tokens.KINDS;
        int lengths = symbol / Tokens.KINDS;
        long length = Tokens.LENGTHS.first(lengths);
        if (length < SHORTEST[kind]) {
            return 0;
        }
        return ((6 * copies * KIND_SHARES[kind]) << Tokens.LENGTHS.restBits(lengths))
                / (16 * (length + 5) * (length + 5));
    }

    private static byte classOf(long weight) {
        return (byte) Alphabet.classAtOrBelow(2 + weight);
    }
}
