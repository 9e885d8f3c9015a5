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
    private static final CodeShapes SHAPES = new CodeShapes(IntStream.rangeClosed(1, PIECE_BITS)
            .mapToObj(bits -> CodeShapes.naturalOrder(1 << bits))
            .toArray(int[][]::new));

    private final int[] codewords;
    final DecodingTables decoding;

    private RestCodes(int arity) {
        int[][] values = new int[PIECE_BITS][];
        Arrays.fill(
                values,
                IntStream.range(0, 1 << PIECE_BITS)
                        .map(piece -> Entries.of(piece, 0, 0))
                        .toArray());
        EncodingTables encoding = new EncodingTables(SHAPES, arity);
        decoding = new DecodingTables(SHAPES, values, arity);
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
        int symbols = 1 << bits;
        return codewords[symbols - 2 + (piece & (symbols - 1))];
    }
}
