package io.dhuff.internal.history;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.coding.PhraseMatcher;
import io.dhuff.internal.coding.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Trains a codebook's weights for history: it codes a sample as one connection, counts the symbols, and starts over with
 * the new weights.
 *
 * <p>The phrases were chosen for this very sample, and many, such as timestamps, will never come again. Counting those
 * would starve the copies that must do their work later. So the sample is coded in parts, and a part may use only the
 * phrases that also occur well away from it.
 */
public final class HistoryTrainer {
    private static final int PASSES = 4;

    /** The first passes give all nine codes the same weights, so that no early habit of the parser sets hard. */
    private static final int POOLED_PASSES = 2;

    private static final int PARTS = 10;
    private static final int PARTS_AWAY = 3;
    private static final int WINDOW_BYTES = 32 << 10;

    private final Alphabet alphabet;
    private final List<byte[]> frames;
    private final int[] starts;
    private final int[] firstPart;
    private final int[] lastPart;

    private HistoryTrainer(Alphabet alphabet, List<byte[]> frames) {
        this.alphabet = alphabet;
        this.frames = frames;
        starts = Tokens.codeStarts(alphabet.size());
        firstPart = new int[alphabet.size()];
        lastPart = new int[alphabet.size()];
    }

    /** The alphabet with weights for history. The frames are in order, and each is no longer than an encoder takes. */
    public static Alphabet train(Alphabet alphabet, List<byte[]> frames) {
        HistoryTrainer trainer = new HistoryTrainer(alphabet, frames);
        trainer.findPhrases();
        byte[] weights = DefaultWeights.of(alphabet);
        for (int pass = 0; pass < PASSES; pass++) {
            Smoothing smoothing = new Smoothing(alphabet, trainer.count(weights));
            weights = pass < POOLED_PASSES ? smoothing.pooled() : smoothing.byContext();
        }
        return alphabet.withHistoryWeights(weights);
    }

    private List<byte[]> part(int part) {
        return frames.subList(frames.size() * part / PARTS, frames.size() * (part + 1) / PARTS);
    }

    private void findPhrases() {
        Arrays.fill(firstPart, PARTS);
        Arrays.fill(lastPart, -1);
        PhraseMatcher matcher = new CodeFamily(alphabet).matcher();
        for (int part = 0; part < PARTS; part++) {
            for (byte[] frame : part(part)) {
                byte[] bytes = Arrays.copyOf(frame, frame.length + PhraseMatcher.SLACK_BYTES);
                for (int at = 0; at < frame.length; ) {
                    int node = matcher.match(bytes, at, frame.length);
                    firstPart[matcher.symbol(node)] = Math.min(part, firstPart[matcher.symbol(node)]);
                    lastPart[matcher.symbol(node)] = part;
                    at += matcher.lengthBytes(node);
                }
            }
        }
    }

    private int[] count(byte[] weights) {
        int[] counts = new int[weights.length];
        HistoryEncoder encoder = null;
        for (int part = 0; part < PARTS; part++) {
            int[] allowed = allowedIn(part);
            int[] partStarts = Tokens.codeStarts(allowed.length);
            int[] wholeIndexes = wholeIndexes(allowed, partStarts);
            HistoryCode code = new HistoryCode(new CodeFamily(narrowed(allowed, wholeIndexes, weights)), 2);
            if (encoder == null) {
                encoder = new HistoryEncoder(WINDOW_BYTES, code);
            }
            encoder.use(code);
            SymbolCounter counter = (inCode, symbol) -> counts[wholeIndexes[partStarts[inCode] + symbol]]++;
            for (byte[] frame : part(part)) {
                encoder.encode(Workspace.get(), frame, frame.length, Integer.MAX_VALUE, counter);
            }
        }
        return counts;
    }

    private int[] allowedIn(int part) {
        return IntStream.range(0, alphabet.size())
                .filter(symbol -> symbol < Alphabet.BYTE_SYMBOLS
                        || part - firstPart[symbol] >= PARTS_AWAY
                        || lastPart[symbol] - part >= PARTS_AWAY)
                .toArray();
    }

    /** For each weight of a part's codebook, where the same one is in the whole codebook's. */
    private int[] wholeIndexes(int[] allowed, int[] partStarts) {
        int[] indexes = new int[partStarts[Tokens.CODES]];
        for (int code = 0; code < Tokens.CODES; code++) {
            for (int symbol = 0; symbol < partStarts[code + 1] - partStarts[code]; symbol++) {
                int phrase = symbol - Tokens.COPY_SYMBOLS;
                indexes[partStarts[code] + symbol] =
                        starts[code] + (phrase < 0 ? symbol : Tokens.COPY_SYMBOLS + allowed[phrase]);
            }
        }
        return indexes;
    }

    private Alphabet narrowed(int[] allowed, int[] wholeIndexes, byte[] weights) {
        byte[][] phrases = Arrays.stream(allowed).mapToObj(alphabet::phrase).toArray(byte[][]::new);
        byte[] partWeights = new byte[wholeIndexes.length];
        for (int i = 0; i < partWeights.length; i++) {
            partWeights[i] = weights[wholeIndexes[i]];
        }
        return new Alphabet(phrases, new byte[phrases.length]).withHistoryWeights(partWeights);
    }
}
