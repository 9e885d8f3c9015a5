package io.dhuff.internal.coding;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodeTest {
    private static final int MAX_BYTES = 1 << 16;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Workspace workspace = Workspace.get();

    @ParameterizedTest
    @ValueSource(ints = {0, 300})
    void everyArityCodesAsTheTreeWalkDoes(int phraseCount) {
        for (int arity = 2; arity <= 256; arity++) {
            Code code = new CodeFamily(alphabet(phraseCount)).code(arity);
            PlainCoder plain = new PlainCoder(code);
            for (int phrases : new int[] {0, 1, 2, 3, 5, 8, 13, 21, 34, 120}) {
                byte[] message = message(code, phrases);
                List<Integer> digits = plain.digits(message);
                byte[] packed = encode(code, message);
                assertArrayEquals(plain.pack(digits), packed, "arity " + arity);
                assertArrayEquals(message, decode(code, packed, message.length));
                assertEquals(digits.size(), workspace.digitsDecoded());

                int count = code.encodeDigits(workspace, withSlack(message), message.length);
                byte[] spread = Arrays.copyOf(workspace.coded(count), count);
                assertEquals(
                        digits,
                        IntStream.range(0, count)
                                .mapToObj(i -> spread[i] & 0xFF)
                                .toList());
                byte[] out = workspace.plain(MAX_BYTES);
                assertArrayEquals(
                        message, Arrays.copyOf(out, code.decodeDigits(workspace, spread, 0, count, out, MAX_BYTES)));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 300})
    void damagedFramesAreJudgedAsTheTreeWalkJudgesThem(int phraseCount) {
        for (int arity = 2; arity <= 256; arity++) {
            Code code = new CodeFamily(alphabet(phraseCount)).code(arity);
            PlainCoder plain = new PlainCoder(code);
            for (int trial = 0; trial < 24; trial++) {
                byte[] packed = encode(code, message(code, 1 + random.nextInt(40)));
                packed[random.nextInt(packed.length)] = (byte) (trial % 2 == 0 ? 0xFF : random.nextInt());
                byte[] cut = Arrays.copyOf(packed, packed.length - trial % 3 / 2);
                assertSameOutcome(code, plain, cut, trial % 4 == 0 ? random.nextInt(60) : MAX_BYTES);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 7, 8, 10, 16, 17, 100, 255, 256})
    void everyLastByteIsJudgedAsTheTreeWalkJudgesIt(int arity) {
        Code code = new CodeFamily(alphabet(40)).code(arity);
        PlainCoder plain = new PlainCoder(code);
        for (int phrases = 1; phrases < 9; phrases++) {
            byte[] packed = encode(code, message(code, phrases));
            for (int last = 0; last < 256; last++) {
                packed[packed.length - 1] = (byte) last;
                assertSameOutcome(code, plain, packed, MAX_BYTES);
            }
        }
    }

    @Test
    void eachUnusedCodewordIsRefused() {
        int refused = 0;
        for (int arity : new int[] {3, 5, 7, 10, 100, 255}) {
            Code code = new CodeFamily(alphabet(0)).code(arity);
            int longest =
                    IntStream.range(0, 256).map(code::codewordDigits).max().orElseThrow();
            for (int dummy = 0; dummy < Math.floorMod(1 - 256, arity - 1); dummy++, refused++) {
                List<Integer> digits = new ArrayList<>(Collections.nCopies(longest - 1, arity - 1));
                digits.add(arity - 1 - dummy);
                digits.addAll(Collections.nCopies(8, 0));
                byte[] packed = new PlainCoder(code).pack(digits);
                assertEquals("UNUSED_CODEWORD", outcome(() -> decode(code, packed, MAX_BYTES)));
            }
        }
        assertEquals(1 + 1 + 3 + 6 + 42 + 253, refused);
    }

    @Test
    void aPackedValueThatNoDigitsProduceIsRefused() {
        Code code = new CodeFamily(alphabet(0)).code(3);
        for (int value = 243; value < 256; value++) {
            byte[] packed = {(byte) value};
            assertEquals("INVALID_DIGITS", outcome(() -> decode(code, packed, MAX_BYTES)));
        }
    }

    @Test
    void theLongestCodewordEndsAFrameAtEachAlignment() {
        long[] weights = new long[256];
        Arrays.setAll(weights, symbol -> symbol < 44 ? Math.round(Math.pow(1.618, 44 - symbol)) : 0);
        Alphabet fibonacci = Alphabet.of(singleBytes(), weights);
        assertEquals(24, new CodeFamily(fibonacci).code(2).codewordDigits(255));
        for (int arity : new int[] {2, 3, 4, 5, 16}) {
            Code code = new CodeFamily(fibonacci).code(arity);
            for (int lead = 0; lead < 64; lead++) {
                byte[] message = new byte[lead + 100];
                Arrays.fill(message, lead, message.length, (byte) 255);
                assertArrayEquals(message, decode(code, encode(code, message), MAX_BYTES));
                assertArrayEquals(message, decodeLanes(code, encodeLanes(code, message), message.length));
            }
        }
    }

    @Test
    void digitsFillAtLeast98PercentOfALongFrame() {
        for (int arity = 2; arity <= 256; arity++) {
            double fill = DigitPacking.of(arity).digitsIn(16_000) * Math.log(arity) / Math.log(2) / (8 * 16_000);
            assertTrue(fill >= 0.98 && fill <= 1 + 1e-12, "arity " + arity + " fills " + fill);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 300})
    void lanesCarryEveryArityAndRefuseDamageAsSingleFramesDo(int phraseCount) {
        for (int arity = 2; arity <= 256; arity++) {
            Code code = new CodeFamily(alphabet(phraseCount)).code(arity);
            byte[] message = message(code, arity % 10 == 0 ? arity / 10 : 3000);
            byte[][] lanes = encodeLanes(code, message);
            assertArrayEquals(message, decodeLanes(code, lanes, message.length));
            assertEquals("MALFORMED_FRAME", outcome(() -> decodeLanes(code, lanes, message.length + 1)));

            byte[] first = lanes[0];
            Arrays.fill(first, first.length / 2, Math.min(first.length, first.length / 2 + 1 + arity % 5), (byte) 0xFF);
            int laneBytes = Code.laneStart(message.length, 1);
            String alone = outcome(() -> decode(code, first, laneBytes)).replace("FRAME_TOO_LARGE", "MALFORMED_FRAME");
            String inLanes = outcome(() -> Arrays.copyOf(decodeLanes(code, lanes, message.length), laneBytes));
            assertEquals(alone.contains("_") || alone.length() == 2 * laneBytes ? alone : "MALFORMED_FRAME", inLanes);
        }
    }

    @Test
    void lengthsThatMakeNoPrefixCodeAreRefused() {
        for (int[] lengths : new int[][] {{1, 1, 1}, {0, 0}, {1, 25}, {1, 2, 2, 24}, {-1}}) {
            DhuffException refusal = assertThrows(DhuffException.class, () -> Codewords.canonical(lengths, 2));
            assertEquals(ErrorCode.INVALID_CODE, refusal.code());
        }
    }

    @Test
    void theLargestAlphabetFindsEachOfItsPhrases() {
        byte[][] phrases = new byte[Alphabet.MAX_PHRASES][];
        Arrays.setAll(phrases, i -> randomBytes(i % 100 == 0 ? 255 : 2 + random.nextInt(12), i % 2 == 0 ? 256 : 6));
        Alphabet alphabet = Alphabet.of(phrases, new long[phrases.length]);
        CodeFamily family = new CodeFamily(alphabet);
        for (int symbol = 0; symbol < alphabet.size(); symbol++) {
            byte[] phrase = alphabet.phrase(symbol);
            assertEquals(symbol, family.matcher().symbol(family.matcher().match(withSlack(phrase), 0, phrase.length)));
        }
        for (int arity : new int[] {2, 3, 17, 129}) {
            byte[] message = message(family.code(arity), 2000);
            assertArrayEquals(message, decode(family.code(arity), encode(family.code(arity), message), MAX_BYTES));
        }
    }

    private void assertSameOutcome(Code code, PlainCoder plain, byte[] packed, int maxBytes) {
        assertEquals(
                outcome(() -> plain.decode(packed, maxBytes)),
                outcome(() -> decode(code, packed, maxBytes)),
                () -> "arity " + code.arity() + ": " + HexFormat.of().formatHex(packed));
    }

    private static String outcome(Supplier<byte[]> decoding) {
        try {
            return HexFormat.of().formatHex(decoding.get());
        } catch (DhuffException e) {
            return e.code().name();
        }
    }

    private byte[] encode(Code code, byte[] message) {
        byte[] out = withSlack(new byte[3 + Code.MAX_EXPANSION * message.length]);
        int digits = code.encode(workspace, withSlack(message), 0, message.length, out, 3);
        return Arrays.copyOfRange(out, 3, 3 + code.packedBytes(digits));
    }

    private byte[] decode(Code code, byte[] packed, int maxBytes) {
        byte[] out = new byte[maxBytes + Workspace.SLACK_BYTES];
        return Arrays.copyOf(out, code.decode(workspace, withSlack(packed), 0, packed.length, out, maxBytes));
    }

    private byte[][] encodeLanes(Code code, byte[] message) {
        byte[][] lanes = new byte[Code.LANES][];
        Arrays.setAll(
                lanes,
                lane -> encode(
                        code,
                        Arrays.copyOfRange(
                                message,
                                Code.laneStart(message.length, lane),
                                Code.laneStart(message.length, lane + 1))));
        return lanes;
    }

    private byte[] decodeLanes(Code code, byte[][] lanes, int frameBytes) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(lanes).forEach(joined::writeBytes);
        int[] sizes = Arrays.stream(lanes).mapToInt(lane -> lane.length).toArray();
        byte[] out = withSlack(new byte[frameBytes]);
        code.decodeLanes(workspace, withSlack(joined.toByteArray()), 0, sizes, out, frameBytes);
        return Arrays.copyOf(out, frameBytes);
    }

    /** The slack is filled with what could extend a phrase or a codeword, to show that it is never used. */
    private byte[] withSlack(byte[] bytes) {
        byte[] longer = randomBytes(bytes.length + Workspace.SLACK_BYTES, random.nextBoolean() ? 3 : 256);
        System.arraycopy(bytes, 0, longer, 0, bytes.length);
        return longer;
    }

    private Alphabet alphabet(int phraseCount) {
        byte[][] phrases = Arrays.copyOf(singleBytes(), 256 + phraseCount);
        for (int i = 256; i < phrases.length; i++) {
            phrases[i] = randomBytes(2 + random.nextInt(i % 8 == 0 ? 60 : 6), 3);
        }
        long[] weights = new long[phrases.length];
        Arrays.setAll(weights, symbol -> symbol < 8 ? 1L << (26 - symbol) : 1L << random.nextInt(20));
        return Alphabet.of(phrases, weights);
    }

    private byte[] message(Code code, int phraseCount) {
        Alphabet alphabet = code.family().alphabet();
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        for (int i = 0; i < phraseCount; i++) {
            message.writeBytes(alphabet.phrase(random.nextInt(random.nextBoolean() ? 8 : alphabet.size())));
        }
        return message.toByteArray();
    }

    private byte[] randomBytes(int length, int bound) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) random.nextInt(bound);
        }
        return bytes;
    }

    private static byte[][] singleBytes() {
        return IntStream.range(0, 256)
                .mapToObj(value -> new byte[] {(byte) value})
                .toArray(byte[][]::new);
    }
}
