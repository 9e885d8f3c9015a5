package io.dhuff.internal.coding;

/** Decodes one phrase a look-up, with a copy of fixed width. */
final class PhraseDecoder implements FieldDecoder {
    private final CodewordTable table;

    /** Each phrase after its length byte. The table's values are indexes into this. */
    private final byte[] text;

    PhraseDecoder(PhraseText phrases, int[] codewords) {
        table = new CodewordTable(codewords, phrases.indexes);
        text = phrases.text;
    }

    @Override
    public long decode(byte[] fields, byte[] out, long start, long end) {
        int[] buckets = table.buckets;
        int[] entries = table.entries;
        byte[] text = this.text;
        int bit = Cursor.bit(start);
        int outIndex = Cursor.outIndex(start);
        int endBit = Cursor.bit(end);
        int outEnd = Cursor.outIndex(end);
        long word = Words.bitsAt(fields, bit);
        while (true) {
            int bucket = CodewordTable.bucket(buckets, word);
            int entry = CodewordTable.entry(entries, bucket, word);
            int bits = CodewordTable.indexBits(bucket);
            // A branch, seldom taken, so that the next look-up need not wait for this entry.
            if (bits != CodewordTable.bits(entry)) {
                bits = CodewordTable.bits(entry);
                if (bits == 0) {
                    break;
                }
            }
            int from = CodewordTable.value(entry);
            int length = text[from] & 0xFF;
            if (bit + bits > endBit || outIndex + length > outEnd) {
                break;
            }
            // Loaded from the old place, which is known sooner; 33 bits or more are left after the shift.
            word = Words.bitsAt(fields, bit) << bits;
            bit += bits;
            Words.putLittle(out, outIndex, Words.getLittle(text, from + 1));
            Words.putLittle(out, outIndex + 8, Words.getLittle(text, from + 9));
            if (length > 16) {
                System.arraycopy(text, from + 1, out, outIndex, length);
            }
            outIndex += length;
        }
        return Cursor.of(bit, outIndex);
    }

    @Override
    public int codewordBits(long word) {
        return CodewordTable.bits(table.entry(word));
    }
}
