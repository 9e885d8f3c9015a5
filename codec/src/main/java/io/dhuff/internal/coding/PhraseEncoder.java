package io.dhuff.internal.coding;

import static io.dhuff.internal.coding.PhraseMatcher.LENGTH_BITS;
import static io.dhuff.internal.coding.PhraseMatcher.LENGTH_MASK;

/** Codes the longest phrase at each position. */
final class PhraseEncoder implements FieldEncoder {
    private final PhraseMatcher matcher;
    private final int[] codewordsByNode;

    PhraseEncoder(PhraseMatcher matcher, int[] codewords) {
        this.matcher = matcher;
        codewordsByNode = matcher.byNode(codewords);
    }

    @Override
    public int encode(byte[] input, int from, int to, byte[] fields, int fieldIndex) {
        int bit = 8 * fieldIndex;
        long pending = 0;
        for (int position = from; position < to; ) {
            int node = match(input, position, to);
            position += matcher.lengthBytes(node);
            int codeword = codewordsByNode[node];
            pending = pending << codeword | Codewords.fields(codeword);
            Words.putBits(fields, bit, pending, Codewords.bits(codeword));
            bit += Codewords.bits(codeword);
        }
        return bit;
    }

    /**
     * A copy of {@link PhraseMatcher#match}, on purpose. The JIT keeps one branch profile for a method, and with the
     * trainer's profile it compiles this loop about 30% slower.
     */
    private int match(byte[] input, int position, int end) {
        int[] links = matcher.links;
        long[] edges = matcher.edges;
        int node = input[position++] & 0xFF;
        int child = (links[node] >>> LENGTH_BITS) + (input[position] & 0xFF);
        while (true) {
            int link = links[child];
            int edgeBits = link & LENGTH_MASK;
            long word = Words.getLittle(input, position);
            position += edgeBits >>> 3;
            if (Long.numberOfTrailingZeros(word ^ edges[child]) < edgeBits || position > end) {
                return node;
            }
            node = child;
            child = (link >>> LENGTH_BITS) + ((int) (word >>> link) & 0xFF);
        }
    }
}
