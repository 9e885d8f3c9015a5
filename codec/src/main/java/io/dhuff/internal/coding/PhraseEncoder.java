package io.dhuff.internal.coding;

/** Codes the longest phrase at each position. */
final class PhraseEncoder implements FieldEncoder {
    private final PhraseMatcher matcher;
    private final int[] codewords;

    PhraseEncoder(PhraseMatcher matcher, int[] codewords) {
        this.matcher = matcher;
        this.codewords = codewords;
    }

    @Override
    public int encode(byte[] input, int from, int to, byte[] fields, int fieldIndex) {
        int bit = 8 * fieldIndex;
        long pending = 0;
        for (int position = from; position < to; ) {
            int match = matcher.match(input, position, to);
            position += PhraseMatcher.lengthBytes(match);
            int codeword = codewords[PhraseMatcher.symbol(match)];
            pending = pending << codeword | Codewords.fields(codeword);
            Words.putBits(fields, bit, pending, Codewords.bits(codeword));
            bit += Codewords.bits(codeword);
        }
        return bit;
    }
}
