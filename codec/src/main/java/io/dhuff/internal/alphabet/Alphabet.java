package io.dhuff.internal.alphabet;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;

/**
 * The content of a codebook: phrases, each with a quantised weight. Immutable.
 *
 * <p>Symbols 0 to 255 are the single bytes. The longer phrases follow in unsigned lexicographic order, so that one
 * content has one form and one hash.
 *
 * <p>It may also have weights for history. It is then another alphabet with another hash, which only peers that use
 * history know. All others, and users, know it by the hash of {@link #withoutHistoryWeights}.
 */
public final class Alphabet {
    public static final int BYTE_SYMBOLS = 256;
    public static final int MAX_PHRASE_BYTES = 255;

    /** A symbol fits 16 bits. */
    public static final int MAX_PHRASES = 0xFFFF - BYTE_SYMBOLS;

    public static final int MAX_WEIGHT_CLASS = 63;

    // The shape of the weights for history, which that package gives their meaning.
    static final int HISTORY_CONTEXTS = 9;
    private static final int HISTORY_COPY_SYMBOLS = 416;
    private static final int HISTORY_OPERAND_SYMBOLS = 80 + 44;

    /** The single bytes, all at the least weight. */
    public static final Alphabet FLAT = of(new byte[0][], new long[0]);

    private final byte[][] phrases;
    private final byte[] weightClasses;
    private final int phraseBytes;
    private final byte[] hash;
    private final String hashHex;
    private final byte[] historyWeights;
    private final Alphabet withoutHistoryWeights;

    /**
     * Takes over both arrays, which are indexed by symbol.
     *
     * @throws IllegalArgumentException if they are not in the one valid form
     */
    public Alphabet(byte[][] phrases, byte[] weightClasses) {
        if (phrases.length != weightClasses.length
                || phrases.length < BYTE_SYMBOLS
                || phrases.length > BYTE_SYMBOLS + MAX_PHRASES) {
            throw new IllegalArgumentException("%d phrases with %d weights; a codebook holds %d to %d of each"
                    .formatted(phrases.length, weightClasses.length, BYTE_SYMBOLS, BYTE_SYMBOLS + MAX_PHRASES));
        }
        MessageDigest digest = sha256();
        int total = 0;
        for (int symbol = 0; symbol < phrases.length; symbol++) {
            checkPhrase(phrases, symbol);
            if (weightClasses[symbol] < 0 || weightClasses[symbol] > MAX_WEIGHT_CLASS) {
                throw new IllegalArgumentException("phrase %d has weight class %d; the limit is %d"
                        .formatted(symbol, weightClasses[symbol] & 0xFF, MAX_WEIGHT_CLASS));
            }
            total += phrases[symbol].length;
            digest.update((byte) phrases[symbol].length);
            digest.update(phrases[symbol]);
            digest.update(weightClasses[symbol]);
        }
        this.phrases = phrases;
        this.weightClasses = weightClasses;
        this.phraseBytes = total - BYTE_SYMBOLS;
        this.hash = digest.digest();
        this.hashHex = HexFormat.of().formatHex(hash);
        this.historyWeights = new byte[0];
        this.withoutHistoryWeights = this;
    }

    private Alphabet(Alphabet base, byte[] historyWeights) {
        phrases = base.phrases;
        weightClasses = base.weightClasses;
        phraseBytes = base.phraseBytes;
        MessageDigest digest = sha256();
        digest.update(base.hash);
        hash = digest.digest(historyWeights);
        hashHex = HexFormat.of().formatHex(hash);
        this.historyWeights = historyWeights;
        withoutHistoryWeights = base;
    }

    /**
     * Takes over the weight classes of history's eleven codes, one code after another.
     *
     * @throws IllegalArgumentException if they are too many or too few, or one is no class
     */
    public Alphabet withHistoryWeights(byte[] classes) {
        if (classes.length != historyWeightCount()) {
            throw new IllegalArgumentException("%d weights for history, where %d symbols need %d"
                    .formatted(classes.length, size(), historyWeightCount()));
        }
        for (byte weightClass : classes) {
            if (weightClass < 0 || weightClass > MAX_WEIGHT_CLASS) {
                throw new IllegalArgumentException("a weight for history has the class %d; the limit is %d"
                        .formatted(weightClass & 0xFF, MAX_WEIGHT_CLASS));
            }
        }
        return new Alphabet(withoutHistoryWeights, classes);
    }

    /** How many symbols each of history's codes for tokens has. */
    int historyTokenSymbols() {
        return HISTORY_COPY_SYMBOLS + size();
    }

    public int historyWeightCount() {
        return HISTORY_CONTEXTS * historyTokenSymbols() + HISTORY_OPERAND_SYMBOLS;
    }

    /** An equal alphabet that shares this one's arrays, yet does not keep this object alive. */
    public Alphabet twin() {
        Alphabet base = new Alphabet(phrases, weightClasses);
        return hasHistoryWeights() ? new Alphabet(base, historyWeights) : base;
    }

    public boolean hasHistoryWeights() {
        return historyWeights.length > 0;
    }

    /** Not a copy: do not change it. Empty if there are none. */
    public byte[] historyWeights() {
        return historyWeights;
    }

    public Alphabet withoutHistoryWeights() {
        return withoutHistoryWeights;
    }

    /** Takes phrases in any order. Repeats add up, and a single byte that is missing gets the least weight. */
    public static Alphabet of(byte[][] phrases, long[] weights) {
        if (phrases.length != weights.length) {
            throw new IllegalArgumentException("%d phrases but %d weights".formatted(phrases.length, weights.length));
        }
        Map<byte[], Long> sorted = new TreeMap<>(
                (a, b) -> (a.length == 1) == (b.length == 1) ? Arrays.compareUnsigned(a, b) : a.length == 1 ? -1 : 1);
        for (int value = 0; value < BYTE_SYMBOLS; value++) {
            sorted.put(new byte[] {(byte) value}, 0L);
        }
        for (int i = 0; i < phrases.length; i++) {
            if (weights[i] < 0) {
                throw new IllegalArgumentException("phrase %d has the negative weight %d".formatted(i, weights[i]));
            }
            sorted.merge(phrases[i].clone(), weights[i], (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
        }
        long heaviest = sorted.values().stream().mapToLong(w -> w).max().orElseThrow();
        double scale = Math.min(1, (double) weightOfClass(MAX_WEIGHT_CLASS) / Math.max(1, heaviest));
        byte[] classes = new byte[sorted.size()];
        int symbol = 0;
        for (long weight : sorted.values()) {
            classes[symbol++] = (byte) classOfWeight(Math.round(weight * scale));
        }
        return new Alphabet(sorted.keySet().toArray(new byte[0][]), classes);
    }

    /** The weights run 2, 3, 4, 6, 8, 12 and so on: two steps an octave, which costs about 0.007 bits a phrase. */
    public static long weightOfClass(int weightClass) {
        return (2L + (weightClass & 1)) << (weightClass >> 1);
    }

    /** The class whose weight is nearest by ratio. */
    public static int classOfWeight(long weight) {
        int weightClass = 0;
        while (weightClass < MAX_WEIGHT_CLASS
                && (double) weight * weight > (double) weightOfClass(weightClass) * weightOfClass(weightClass + 1)) {
            weightClass++;
        }
        return weightClass;
    }

    /** The highest class that weighs no more than this, which is 2 to 2^32. Its top two bits are the class's weight. */
    public static int classAtOrBelow(long weight) {
        int octave = 62 - Long.numberOfLeadingZeros(weight);
        return 2 * octave + ((int) (weight >>> octave) & 1);
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }

    private static void checkPhrase(byte[][] phrases, int symbol) {
        byte[] phrase = phrases[symbol];
        if (symbol < BYTE_SYMBOLS) {
            if (phrase.length != 1 || (phrase[0] & 0xFF) != symbol) {
                throw new IllegalArgumentException("phrase %d is not the single byte of that value".formatted(symbol));
            }
        } else if (phrase.length < 2 || phrase.length > MAX_PHRASE_BYTES) {
            throw new IllegalArgumentException(
                    "a phrase has %d bytes; the limits are 2 and %d".formatted(phrase.length, MAX_PHRASE_BYTES));
        } else if (symbol > BYTE_SYMBOLS && Arrays.compareUnsigned(phrases[symbol - 1], phrase) >= 0) {
            throw new IllegalArgumentException("phrase %d is repeated or out of order".formatted(symbol));
        }
    }

    /** The number of symbols, single bytes included. */
    public int size() {
        return phrases.length;
    }

    /** The number of phrases longer than a byte. */
    public int phraseCount() {
        return phrases.length - BYTE_SYMBOLS;
    }

    /** The total length of the phrases longer than a byte. */
    public int phraseBytes() {
        return phraseBytes;
    }

    /** Not a copy: do not change it. */
    public byte[] phrase(int symbol) {
        return phrases[symbol];
    }

    /** The symbol of a phrase, or a negative number if it has none. */
    public int symbolOf(byte[] phrase) {
        return phrase.length == 1
                ? phrase[0] & 0xFF
                : Arrays.binarySearch(phrases, BYTE_SYMBOLS, phrases.length, phrase, Arrays::compareUnsigned);
    }

    public int weightClass(int symbol) {
        return weightClasses[symbol];
    }

    public long weight(int symbol) {
        return weightOfClass(weightClasses[symbol]);
    }

    /** SHA-256 over each symbol's length byte, phrase and weight class; or over that and the weights for history. */
    public byte[] hash() {
        return hash.clone();
    }

    public String hashHex() {
        return hashHex;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Alphabet that && Arrays.equals(hash, that.hash);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(hash);
    }
}
