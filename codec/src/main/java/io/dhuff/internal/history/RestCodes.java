package io.dhuff.internal.history;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * Codes for the rest of a number, which goes up to 8 bits at a time, highest first. Code n - 1 has 2^n symbols of equal
 * weight, so at arity 2 its codewords are the bits themselves.
 */
final class RestCodes {
    static final int PIECE_BITS = 8;

    private static final AtomicReferenceArray<RestCodes> BY_ARITY = new AtomicReferenceArray<>(257);
    private static final int[] STARTS =
            IntStream.rangeClosed(1, PIECE_BITS + 1).map(bits -> 1 << bits).toArray();

    private final int[] codewords;
    private final DecodingTables decoding;

    private RestCodes(int arity) {
        int[][] values = new int[PIECE_BITS][];
        Arrays.fill(values, IntStream.range(0, 1 << PIECE_BITS).toArray());
        EncodingTables encoding = new EncodingTables(STARTS, arity);
        decoding = new DecodingTables(STARTS, values, arity, PIECE_BITS);
        byte[] equal = new byte[1 << PIECE_BITS];
        for (int code = 0; code < PIECE_BITS; code++) {
            encoding.derive(code, equal, 0);
            decoding.derive(code, equal, 0);
        }
        codewords = encoding.codewords;
    }

    static RestCodes of(int arity) {
        RestCodes codes = BY_ARITY.get(arity);
        if (codes == null) {
            codes = new RestCodes(arity);
            BY_ARITY.set(arity, codes);
        }
        return codes;
    }

    /** The codeword for the low {@code bits} bits of {@code piece}. */
    int codeword(int bits, int piece) {
        int start = 1 << bits;
        return codewords[start + (piece & (start - 1))];
    }

    int entry(int bits, long word) {
        return decoding.entry(bits - 1, word);
    }
}
