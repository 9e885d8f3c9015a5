package io.dhuff.internal.modem;

import java.util.stream.IntStream;

/** The extended Golay code: 12 bits in 24, any two codewords at least 8 bits apart. */
final class Golay {
    static final int DATA_BITS = 12;
    static final int CODE_BITS = 24;

    /** x^11 + x^10 + x^6 + x^5 + x^4 + x^2 + 1. */
    private static final int GENERATOR = 0xC75;

    private static final int[] CODEWORDS =
            IntStream.range(0, 1 << DATA_BITS).map(Golay::encode).toArray();

    private Golay() {}

    /** The data times the generator, as polynomials over GF(2), and then a bit that makes the parity even. */
    static int encode(int data) {
        int product = 0;
        for (int power = 0; power < DATA_BITS; power++) {
            product ^= (data >>> power & 1) * (GENERATOR << power);
        }
        return product << 1 | Integer.bitCount(product) % 2;
    }

    /** Whether a bit of a codeword is set, counting from the highest. */
    static boolean bit(int codeword, int index) {
        return (codeword >>> (CODE_BITS - 1 - index) & 1) != 0;
    }

    /** The data whose codeword agrees best with 24 values, in which a one is positive and a zero negative. */
    static int decode(float[] values) {
        // A codeword scores the sum of the values at its ones. Three tables hold that sum for each of its bytes.
        float[][] sums = new float[3][256];
        for (int part = 0; part < 3; part++) {
            for (int bits = 1; bits < 256; bits++) {
                int lowest = Integer.numberOfTrailingZeros(bits);
                sums[part][bits] = sums[part][bits - (1 << lowest)] + values[8 * part + 7 - lowest];
            }
        }
        int best = 0;
        float bestScore = 0;
        for (int data = 1; data < CODEWORDS.length; data++) {
            int word = CODEWORDS[data];
            float score = sums[0][word >>> 16] + sums[1][word >>> 8 & 0xFF] + sums[2][word & 0xFF];
            if (score > bestScore) {
                bestScore = score;
                best = data;
            }
        }
        return best;
    }
}
