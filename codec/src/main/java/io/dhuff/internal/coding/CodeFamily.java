package io.dhuff.internal.coding;

import io.dhuff.huffman.HuffmanCode;
import io.dhuff.huffman.TieRule;
import io.dhuff.internal.alphabet.Alphabet;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** An alphabet, its codes at the arities in use, and the tables that those codes share. Safe for many threads. */
public final class CodeFamily {
    private final Alphabet alphabet;

    /** Soft, so that connections share a code, yet a peer cannot make us keep one for each arity. */
    private final Map<Integer, SoftReference<Code>> codes = new ConcurrentHashMap<>();

    // Built on first use. Two threads may both build one: the results are equal, and their fields are final.
    private @Nullable PhraseMatcher matcher;
    private @Nullable PhraseText text;

    public CodeFamily(Alphabet alphabet) {
        this.alphabet = alphabet;
    }

    /** About how much heap an alphabet of this size takes, with the tables for both directions at one arity. */
    public static long estimateHeapBytes(long phraseCount, long phraseBytes) {
        return (phraseCount == 0 ? 352 : 64) * 1024L + 96 * phraseCount + 5 * phraseBytes;
    }

    public Alphabet alphabet() {
        return alphabet;
    }

    /** The code at this arity, if it is at hand. */
    public @Nullable Code keptCode(int arity) {
        SoftReference<Code> kept = codes.get(arity);
        return kept == null ? null : kept.get();
    }

    /** The code at this arity, derived as the protocol fixes it. */
    public Code code(int arity) {
        Code kept = keptCode(arity);
        return kept != null ? kept : derive(arity);
    }

    private synchronized Code derive(int arity) {
        Code kept = keptCode(arity);
        if (kept != null) {
            return kept;
        }
        long[] weights = new long[alphabet.size()];
        Arrays.setAll(weights, alphabet::weight);
        int[] lengths = HuffmanCode.builder(arity)
                .ties(TieRule.SHALLOW)
                .maxLength(Codewords.maxDigits(arity))
                .build(weights)
                .lengths();
        Code code = new Code(this, arity, lengths);
        codes.put(arity, new SoftReference<>(code));
        return code;
    }

    public PhraseMatcher matcher() {
        PhraseMatcher built = matcher;
        if (built == null) {
            byte[][] phrases = new byte[alphabet.size()][];
            Arrays.setAll(phrases, alphabet::phrase);
            built = new PhraseMatcher(phrases);
            matcher = built;
        }
        return built;
    }

    public PhraseText text() {
        PhraseText built = text;
        if (built == null) {
            built = new PhraseText(alphabet);
            text = built;
        }
        return built;
    }
}
