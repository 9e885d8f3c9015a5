package io.dhuff.internal.coding;

/**
 * Turns codewords, as fields, into bytes. Places are {@link Cursor}s. Both arrays need {@link Workspace#SLACK_BYTES}
 * past the end.
 */
interface FieldDecoder {
    /**
     * Decodes until the next codeword is unused, or it or its phrase would pass {@code end}. Returns where it stopped.
     */
    long decode(byte[] fields, byte[] out, long start, long end);

    /** The same for four lanes, whose outputs are neighbours in order. Moves each of {@code cursors} to its stop. */
    default void decodeLanes(byte[] fields, byte[] out, long[] cursors, long[] ends) {
        for (int lane = 0; lane < Code.LANES; lane++) {
            cursors[lane] = decode(fields, out, cursors[lane], ends[lane]);
        }
    }

    /** The length in bits of the codeword at the top of {@code word}, or 0 if it is unused. */
    int codewordBits(long word);
}
