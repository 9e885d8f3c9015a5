package io.dhuff.internal.alphabet;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class AlphabetPackerTest {
    private static final int NO_LIMIT = Integer.MAX_VALUE;

    private final SplittableRandom random = new SplittableRandom(3);

    /** From few letters, so that two of them share phrases and prefixes. */
    private Alphabet randomAlphabet() {
        byte[][] phrases = new byte[random.nextInt(1 << random.nextInt(11))][];
        for (int i = 0; i < phrases.length; i++) {
            phrases[i] = new byte[1 + random.nextInt(random.nextInt(10) == 0 ? 255 : 5)];
            for (int j = 0; j < phrases[i].length; j++) {
                phrases[i][j] = (byte) (85 * random.nextInt(4));
            }
        }
        return Alphabet.of(
                phrases, random.longs(phrases.length, 0, 34).map(n -> 1L << n).toArray());
    }

    private static Alphabet alphabet(String phrases, long... weights) {
        return Alphabet.of(
                Arrays.stream(phrases.split(",")).map(s -> s.getBytes(US_ASCII)).toArray(byte[][]::new), weights);
    }

    private static String refusal(byte[] packed, Alphabet base, int maxPhrases, int maxPhraseBytes) {
        DhuffException e = assertThrows(
                DhuffException.class, () -> AlphabetPacker.unpack(packed, base, maxPhrases, maxPhraseBytes));
        assertEquals(ErrorCode.INVALID_CODEBOOK, e.code());
        return e.getMessage();
    }

    /** The columns, with the first fate as given and the others 1, in one stored DEFLATE block. */
    private static byte[] stored(int added, int firstFate, int... rest) {
        int length = 256 + rest.length;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Arrays.stream(new int[] {added, 1, length, length >> 8, ~length, ~length >> 8, firstFate})
                .forEach(out::write);
        out.writeBytes("\1".repeat(255).getBytes(US_ASCII));
        Arrays.stream(rest).forEach(out::write);
        return out.toByteArray();
    }

    @Test
    void anyAlphabetComesBackFromAnyBase() {
        for (int i = 0; i < 200; i++) {
            Alphabet next = randomAlphabet();
            Alphabet base = i % 4 == 0 ? null : randomAlphabet();
            byte[] packed = AlphabetPacker.pack(next, base);
            assertEquals(next, AlphabetPacker.unpack(packed, base, next.phraseCount(), next.phraseBytes()));
        }
    }

    @Test
    void anUpdateCarriesOnlyWhatChanged() {
        Alphabet builtIn = BuiltInAlphabet.get();
        int wholeBytes = AlphabetPacker.pack(builtIn, null).length;
        assertTrue(wholeBytes < builtIn.phraseBytes(), wholeBytes + " bytes");
        int unchangedBytes = AlphabetPacker.pack(builtIn, builtIn).length;
        assertTrue(unchangedBytes < wholeBytes / 50, unchangedBytes + " bytes");
    }

    @Test
    void theDocumentedExamplesUnpack() throws IOException {
        String whole = "036264a403e0611cb400000000ffff63e1646560626462642cc948cd0700";
        String update = "01621ce180c18111000000ffff63666029c948cd0300";
        Alphabet first = alphabet("e,th,the,to", 96, 8, 48, 12);
        assertEquals(first, AlphabetPacker.unpack(HexFormat.of().parseHex(whole), null, 3, 7));
        assertEquals(
                alphabet("e,the,then,to", 96, 32, 6, 12),
                AlphabetPacker.unpack(HexFormat.of().parseHex(update), first, 3, 9));
        String page = Files.readString(Path.of("../docs/protocol/codebook.md"));
        assertTrue(page.contains(whole) && page.contains(update) && page.contains(first.hashHex()));
    }

    @Test
    void limitsCountKeptPhrasesToo() {
        Alphabet base = alphabet("ab,cd", 2, 2);
        byte[] packed = AlphabetPacker.pack(alphabet("ab,cd,efg", 2, 2, 2), base);
        assertEquals("the packed codebook has 3 phrases; the limit is 2", refusal(packed, base, 2, 7));
        assertEquals("the packed codebook has 7 bytes of phrases; the limit is 6", refusal(packed, base, 3, 6));
    }

    @Test
    void aHugeCountIsRefusedBeforeAnythingIsRead() {
        assertEquals(
                "the packed codebook adds 4294967295 phrases; the limit is 65279",
                refusal(HexFormat.of().parseHex("ffffffff0f"), null, NO_LIMIT, NO_LIMIT));
        assertTrue(refusal(HexFormat.of().parseHex("ffffffffffffffffff01"), null, 9, 9)
                .contains("the limit is 9"));
    }

    @Test
    void eachBrokenRuleIsNamed() {
        assertEquals(
                1,
                AlphabetPacker.unpack(stored(1, 1, 0, 0, 2, 'a', 'b'), null, 9, 99)
                        .phraseCount());
        assertNamed("drops the single byte 0", stored(0, 0));
        assertNamed("the fate 65", stored(0, 65));
        assertNamed("weight class 64", stored(1, 1, 64, 0, 2, 'a', 'b'));
        assertNamed("takes 1 bytes from a phrase of 0", stored(1, 1, 0, 1, 2, 'a', 'b'));
        assertNamed("a phrase has 1 bytes", stored(1, 1, 0, 0, 1, 'a'));
        assertNamed("repeated or out of order", stored(2, 1, 0, 0, 0, 2, 2, 0, 'a', 'b'));
        assertNamed("repeated or out of order", stored(2, 1, 0, 0, 0, 1, 2, 1, 'a', 'b', 'a'));
        assertNamed("goes on after", stored(0, 1, 0));
        assertNamed("goes on after", Arrays.copyOf(stored(0, 1), 263));
        assertNamed("cut short", stored(1, 1, 0, 0, 2, 'a'));
    }

    private static void assertNamed(String fault, byte[] packed) {
        String message = refusal(packed, null, 9, 99);
        assertTrue(message.contains(fault), message);
    }

    @Test
    void everyCutIsRefused() {
        byte[] packed = AlphabetPacker.pack(BuiltInAlphabet.get(), null);
        for (int length = 0; length < packed.length; length++) {
            refusal(Arrays.copyOf(packed, length), null, NO_LIMIT, NO_LIMIT);
        }
    }

    @Test
    void damageGivesOurOwnErrorOrAnAlphabetWithinTheLimits() {
        for (int i = 0; i < 100; i++) {
            Alphabet base = randomAlphabet();
            byte[] packed = AlphabetPacker.pack(randomAlphabet(), base);
            for (int j = 0; j < 30; j++) {
                byte[] damaged = packed.clone();
                damaged[random.nextInt(damaged.length)] ^= (byte) (1 << random.nextInt(8));
                try {
                    Alphabet result = AlphabetPacker.unpack(damaged, base, 300, 5000);
                    assertTrue(result.phraseCount() <= 300 && result.phraseBytes() <= 5000);
                } catch (DhuffException e) {
                    assertEquals(ErrorCode.INVALID_CODEBOOK, e.code());
                }
            }
        }
    }
}
