package io.dhuff.internal.coding;

import java.util.stream.IntStream;

/** Decodes with an alphabet that has no longer phrases: up to six bytes a look-up, and four lanes side by side. */
final class ByteDecoder implements FieldDecoder {
    /** Whole fields of 1 to 4 bits fill it, and its table of 32 KiB stays in the nearest cache. Four runs fit a word. */
    private static final int RUN_BITS = 12;

    private static final int RUN_BYTES = 6;

    /** A round is four runs, and one codeword more if the last run was empty. */
    private static final int ROUND_BITS = 3 * RUN_BITS + Codewords.MAX_BITS;

    private static final int ROUND_BYTES = 4 * RUN_BYTES;

    private final CodewordTable table;

    // The whole codewords that 12 bits begin with. Entry: bits 63..56 how many, bits 55..8 their bytes, little-endian,
    // bits 7..0 their length in bits, so that the entry serves as a shift count.
    // If the first codeword is longer or unused, the entry is 0 and decoding stands still.
    private final long[] runs = new long[1 << RUN_BITS];

    ByteDecoder(int[] codewords) {
        table = new CodewordTable(
                codewords, IntStream.range(0, codewords.length).toArray());
        for (int index = 0; index < runs.length; index++) {
            long bytes = 0;
            int count = 0;
            int bits = 0;
            for (; count < RUN_BYTES; count++) {
                int entry = table.entry((long) index << -RUN_BITS << bits);
                if (entry == 0 || bits + CodewordTable.bits(entry) > RUN_BITS) {
                    break;
                }
                bytes |= (long) CodewordTable.value(entry) << (8 * count);
                bits += CodewordTable.bits(entry);
            }
            runs[index] = ((long) count << 56) | (bytes << 8) | bits;
        }
    }

    @Override
    public void decodeLanes(byte[] fields, byte[] out, long[] cursors, long[] ends) {
        while (true) {
            int rounds = Integer.MAX_VALUE;
            for (int lane = 0; lane < Code.LANES; lane++) {
                rounds = Math.min(rounds, safeRounds(cursors[lane], ends[lane]));
            }
            if (rounds <= 0 || !decodeRounds(fields, out, cursors, rounds)) {
                break;
            }
        }
        FieldDecoder.super.decodeLanes(fields, out, cursors, ends);
    }

    /** Returns false if a lane is stuck at an unused codeword. */
    private boolean decodeRounds(byte[] fields, byte[] out, long[] cursors, int rounds) {
        long first = cursors[0];
        long second = cursors[1];
        long third = cursors[2];
        long fourth = cursors[3];
        for (int i = 0; i < rounds; i++) {
            first = round(fields, out, first);
            second = round(fields, out, second);
            third = round(fields, out, third);
            fourth = round(fields, out, fourth);
        }
        boolean moved = first != cursors[0] && second != cursors[1] && third != cursors[2] && fourth != cursors[3];
        cursors[0] = first;
        cursors[1] = second;
        cursors[2] = third;
        cursors[3] = fourth;
        return moved;
    }

    @Override
    public long decode(byte[] fields, byte[] out, long start, long end) {
        long cursor = start;
        while (safeRounds(cursor, end) > 0) {
            long next = round(fields, out, cursor);
            if (next == cursor) {
                break;
            }
            cursor = next;
        }
        int bit = Cursor.bit(cursor);
        int outIndex = Cursor.outIndex(cursor);
        while (outIndex < Cursor.outIndex(end)) {
            int entry = table.entry(Words.bitsAt(fields, bit));
            if (entry == 0 || bit + CodewordTable.bits(entry) > Cursor.bit(end)) {
                break;
            }
            out[outIndex++] = (byte) CodewordTable.value(entry);
            bit += CodewordTable.bits(entry);
        }
        return Cursor.of(bit, outIndex);
    }

    /** The rounds that cannot read a codeword past the end, or store over the next lane. */
    private static int safeRounds(long cursor, long end) {
        return Math.min(
                (Cursor.bit(end) - Cursor.bit(cursor)) / ROUND_BITS,
                (Cursor.outIndex(end) - Cursor.outIndex(cursor) - Long.BYTES) / ROUND_BYTES);
    }

    private long round(byte[] fields, byte[] out, long cursor) {
        long[] runs = this.runs;
        int mask = runs.length - 1; // Changes no index, but spares the bounds checks.
        int bit = Cursor.bit(cursor);
        // The low bit marks the end of the word, so its place tells afterwards how many bits were consumed.
        long word = (Words.getBig(fields, bit >>> 3) | 1) << (bit & 7);
        long first = runs[(int) (word >>> -RUN_BITS) & mask];
        word <<= (int) first;
        long second = runs[(int) (word >>> -RUN_BITS) & mask];
        word <<= (int) second;
        long third = runs[(int) (word >>> -RUN_BITS) & mask];
        word <<= (int) third;
        long fourth = runs[(int) (word >>> -RUN_BITS) & mask];
        bit = (bit & ~7) + Long.numberOfTrailingZeros(word << (int) fourth);

        int outIndex = store(out, Cursor.outIndex(cursor), first);
        outIndex = store(out, outIndex, second);
        outIndex = store(out, outIndex, third);
        outIndex = store(out, outIndex, fourth);
        return fourth == 0 ? longCodeword(fields, out, bit, outIndex) : Cursor.of(bit, outIndex);
    }

    private static int store(byte[] out, int outIndex, long run) {
        Words.putLittle(out, outIndex, run >>> 8);
        return outIndex + (int) (run >>> 56);
    }

    private long longCodeword(byte[] fields, byte[] out, int bit, int outIndex) {
        int entry = table.entry(Words.bitsAt(fields, bit));
        out[outIndex] = (byte) CodewordTable.value(entry);
        return Cursor.of(bit + CodewordTable.bits(entry), entry == 0 ? outIndex : outIndex + 1);
    }

    @Override
    public int codewordBits(long word) {
        return CodewordTable.bits(table.entry(word));
    }
}
