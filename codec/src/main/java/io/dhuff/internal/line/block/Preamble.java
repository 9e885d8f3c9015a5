package io.dhuff.internal.line.block;

import io.dhuff.internal.line.rs.Corrector;
import io.dhuff.internal.line.rs.ReedSolomon;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes and finds the sync word and header that start a block. Finding them needs no knowledge of gain or offset. */
final class Preamble {
    /** Sixteen ones and sixteen zeros, with 18 edges, and no side lobe of its autocorrelation above 5. */
    private static final int SYNC = 0x86B246AF;

    static final int SYNC_SAMPLES = 32;

    /** A one at each bit of the sync word that differs from the bit sent before it. The first has none before it. */
    private static final int EDGES = (SYNC ^ SYNC >>> 1) & 0x7FFFFFFF;

    private static final int MAX_WRONG_EDGES = 3;
    private static final int MAX_WRONG_SYNC_BITS = 5;
    private static final int SYMBOL_BITS = ReedSolomon.SYMBOL_BITS;
    private static final int HEADER_SYMBOLS = BlockHeader.BITS / SYMBOL_BITS;
    private static final ReedSolomon CODE = ReedSolomon.correcting(2);

    private final char[] symbols = new char[2 * HEADER_SYMBOLS];
    private final long[] register = new long[ReedSolomon.REGISTER_WORDS];
    private final float[] highs = new float[SYNC_SAMPLES / 2];
    private final float[] lows = new float[SYNC_SAMPLES / 2];
    private int position;

    /** Writes the first {@link BlockHeader#SAMPLES} samples of a block. */
    void write(BlockHeader header, float[] samples) {
        for (int i = 0; i < SYNC_SAMPLES; i++) {
            samples[i] = 2 * syncBit(i) - 1;
        }
        long bits = header.bits();
        for (int i = 0; i < HEADER_SYMBOLS; i++) {
            symbols[i] = (char) (bits >>> (BlockHeader.BITS - SYMBOL_BITS * (i + 1)) & ReedSolomon.MAX_SYMBOLS);
        }
        CODE.encode(symbols, 0, 1, symbols.length, register);
        byte[] key = Scrambler.key(2);
        int at = 0;
        for (char symbol : symbols) {
            for (int shift = SYMBOL_BITS - 1; shift >= 0; shift--, at++) {
                samples[SYNC_SAMPLES + at] = 2 * ((symbol >> shift & 1) ^ key[at]) - 1;
            }
        }
    }

    /** Finds the first header that lies wholly between two indexes. */
    @Nullable
    BlockHeader find(float[] samples, int from, int to, Corrector corrector) {
        int lastSyncSample = to - BlockHeader.SAMPLES + SYNC_SAMPLES - 1;
        int rises = 0;
        for (int i = from + 1; i <= lastSyncSample; i++) {
            // Whether the signal rose or fell at the word's edges tells at any gain, and rules out 99% of places.
            rises = rises << 1 | above(samples[i], samples[i - 1]);
            int wrong = Integer.bitCount((rises ^ SYNC) & EDGES);
            boolean inverted = wrong >= Integer.bitCount(EDGES) - MAX_WRONG_EDGES;
            if ((wrong <= MAX_WRONG_EDGES || inverted) && i - from >= SYNC_SAMPLES - 1) {
                position = i - SYNC_SAMPLES + 1;
                BlockHeader header = read(samples, position, inverted ? 1 : 0, corrector);
                if (header != null) {
                    return header;
                }
            }
        }
        return null;
    }

    /** Where the block that {@link #find} last found starts. */
    int position() {
        return position;
    }

    private @Nullable BlockHeader read(float[] samples, int start, int inversion, Corrector corrector) {
        float threshold = threshold(samples, start);
        int sync = 0;
        for (int i = 0; i < SYNC_SAMPLES; i++) {
            sync = sync << 1 | (above(samples[start + i], threshold) ^ inversion);
        }
        if (Integer.bitCount(sync ^ SYNC) > MAX_WRONG_SYNC_BITS) {
            return null;
        }
        byte[] key = Scrambler.key(2);
        for (int i = 0, at = 0; i < symbols.length; i++) {
            int symbol = 0;
            for (int bit = 0; bit < SYMBOL_BITS; bit++, at++) {
                symbol = symbol << 1 | (above(samples[start + SYNC_SAMPLES + at], threshold) ^ inversion ^ key[at]);
            }
            symbols[i] = (char) symbol;
        }
        if (corrector.correct(CODE, symbols, 0, 1, symbols.length) == Corrector.FAILED) {
            return null;
        }
        long bits = 0;
        for (int i = 0; i < HEADER_SYMBOLS; i++) {
            bits = bits << SYMBOL_BITS | symbols[i];
        }
        return BlockHeader.parse(bits);
    }

    /** The sync word goes highest bit first. */
    private static int syncBit(int index) {
        return SYNC >>> (SYNC_SAMPLES - 1 - index) & 1;
    }

    /** 1 or 0, from the sign bit of the difference. On random data, a branch would be mispredicted half the time. */
    private static int above(float sample, float threshold) {
        return Float.floatToRawIntBits(threshold - sample) >>> 31;
    }

    /** Halfway between the medians of the two levels, which a few wild samples cannot move. */
    private float threshold(float[] samples, int start) {
        for (int i = 0, high = 0, low = 0; i < SYNC_SAMPLES; i++) {
            if (syncBit(i) == 1) {
                highs[high++] = samples[start + i];
            } else {
                lows[low++] = samples[start + i];
            }
        }
        Arrays.sort(highs);
        Arrays.sort(lows);
        int middle = highs.length / 2;
        return (highs[middle - 1] + highs[middle] + lows[middle - 1] + lows[middle]) / 4;
    }
}
