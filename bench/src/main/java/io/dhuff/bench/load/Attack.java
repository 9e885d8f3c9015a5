package io.dhuff.bench.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dhuff.Carrier;
import io.dhuff.codebook.Codebook;
import java.util.Random;

/** The ways in which {@link HostilePeer} makes work for a server, all within the protocol and the default limits. */
enum Attack {
    NONE(Carrier.BYTES),
    EXPANDING_FRAMES(Carrier.BYTES),
    EMPTY_FRAMES(Carrier.BYTES),
    TINY_FRAMES(Carrier.BYTES),
    CONTROL_FRAMES(Carrier.BYTES),
    CODEBOOK_CHANGES(Carrier.BYTES),
    LEVELS_EXPANDING_FRAMES(Carrier.LEVELS),
    LEVELS_EMPTY_FRAMES(Carrier.LEVELS),
    LEVELS_ARITY_CHANGES(Carrier.LEVELS),
    LEVELS_HOPELESS_BLOCKS(Carrier.LEVELS),
    LEVELS_NEW_CODES(Carrier.LEVELS),
    LEVELS_NOISE(Carrier.LEVELS);

    /** The phrase that outweighs all others, so that at arity 2 its codeword is the one digit 0. */
    static final String LONGEST_PHRASE = "a".repeat(255);

    final Carrier carrier;

    Attack(Carrier carrier) {
        this.carrier = carrier;
    }

    /** As many phrases, and nearly as many bytes, as the default limits allow. */
    static Codebook largestCodebook(long seed) {
        Random random = new Random(seed);
        byte[][] phrases = new byte[16_384][31];
        long[] weights = new long[phrases.length];
        for (int i = 1; i < phrases.length; i++) {
            random.nextBytes(phrases[i]);
            // Weights so uneven make codewords meet the limit on length, which is the slow way to build a code.
            weights[i] = (long) Math.pow(2, 1 + random.nextInt(18));
        }
        phrases[0] = LONGEST_PHRASE.getBytes(US_ASCII);
        weights[0] = Integer.MAX_VALUE;
        return Codebook.of(phrases, weights);
    }
}
