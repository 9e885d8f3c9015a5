package io.dhuff.internal.line.rs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.zxing.common.reedsolomon.GenericGF;
import com.google.zxing.common.reedsolomon.ReedSolomonDecoder;
import com.google.zxing.common.reedsolomon.ReedSolomonEncoder;
import com.google.zxing.common.reedsolomon.ReedSolomonException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class ReedSolomonTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private final long[] register = new long[ReedSolomon.REGISTER_WORDS];
    private final Corrector corrector = new Corrector();

    private char[] codeword(int strength, int length) {
        char[] symbols = new char[length];
        for (int i = 0; i < length; i++) {
            symbols[i] = (char) random.nextInt(1024);
        }
        ReedSolomon.correcting(strength).encode(symbols, 0, 1, length, register);
        return symbols;
    }

    private char[] withErrors(char[] codeword, int errors) {
        char[] symbols = codeword.clone();
        random.ints(0, symbols.length)
                .distinct()
                .limit(errors)
                .forEach(i -> symbols[i] ^= (char) random.nextInt(1, 1024));
        return symbols;
    }

    private static int[] ints(char[] symbols) {
        return IntStream.range(0, symbols.length).map(i -> symbols[i]).toArray();
    }

    @Test
    void parityIsZxingsAtEveryStrength() {
        ReedSolomonEncoder zxing = new ReedSolomonEncoder(GenericGF.AZTEC_DATA_10);
        for (int strength = 1; strength <= ReedSolomon.MAX_STRENGTH; strength++) {
            int[] ours = ints(codeword(strength, strength % 25 == 0 ? 1023 : 2 * strength + random.nextInt(1, 100)));
            int[] theirs = ours.clone();
            Arrays.fill(theirs, theirs.length - 2 * strength, theirs.length, 0);
            zxing.encode(theirs, 2 * strength);
            assertArrayEquals(theirs, ours);
        }
    }

    @Test
    void anyErrorsUpToTheStrengthAreCorrected() {
        for (int strength = 1; strength <= ReedSolomon.MAX_STRENGTH; strength++) {
            for (int errors : new int[] {0, 1, random.nextInt(strength + 1), strength}) {
                char[] sent = codeword(strength, errors == strength ? 1023 : random.nextInt(2 * strength + 1, 1024));
                char[] received = withErrors(sent, errors);
                assertEquals(errors, corrector.correct(ReedSolomon.correcting(strength), received, 0, 1, sent.length));
                assertArrayEquals(sent, received);
            }
        }
    }

    @Test
    void tooManyErrorsAreRefusedUntouchedOrLeadToTheCodewordThatZxingFinds() throws ReedSolomonException {
        int miscorrected = 0;
        for (int trial = 0; trial < 600; trial++) {
            int strength = random.nextInt(1, 5);
            char[] received = withErrors(codeword(strength, random.nextInt(20, 1024)), strength + random.nextInt(1, 4));
            int[] expected = ints(received);
            if (corrector.correct(ReedSolomon.correcting(strength), received, 0, 1, received.length)
                    != Corrector.FAILED) {
                miscorrected++;
                new ReedSolomonDecoder(GenericGF.AZTEC_DATA_10).decode(expected, 2 * strength);
            }
            assertArrayEquals(expected, ints(received));
        }
        assertTrue(miscorrected > 20 && miscorrected < 300);
    }
}
