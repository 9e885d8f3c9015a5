package io.dhuff.internal.history;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Allocations;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.CodebookTrainer;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import io.dhuff.internal.alphabet.CodebookContent;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.coding.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryCoderTest {
    private static final CodeFamily ADAPTING = new CodeFamily(BuiltInAlphabet.get());
    private static final CodeFamily TRAINED = new CodeFamily(train());
    private static final CodeFamily WEIGHTLESS =
            new CodeFamily(TRAINED.alphabet().withoutHistoryWeights());
    private static final List<CodeFamily> FAMILIES = List.of(ADAPTING, TRAINED, WEIGHTLESS);
    private static final int MAX_BYTES = HistoryEncoder.MAX_FRAME_BYTES;

    private final Workspace workspace = Workspace.get();

    private static Alphabet train() {
        CodebookTrainer trainer = new CodebookTrainer();
        TokenTraffic.records(1, 600).forEach(trainer::add);
        return CodebookContent.of(trainer.train());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 7, 10, 15, 16, 17, 31, 65, 129, 255, 256})
    void bothDecodersGiveBackEveryFrame(int arity) {
        for (CodeFamily family : FAMILIES) {
            Direction direction = new Direction(1 << (6 + arity % 7), family.code(arity));
            int index = 0;
            for (byte[] frame : TokenTraffic.mixed(arity, 70, 3000)) {
                direction.carry(frame, index++ % 2 == 0);
            }
        }
    }

    @Test
    void historyOutlastsChangesOfCodebookAndArity() {
        Random random = new Random(5);
        Direction direction = new Direction(4096, ADAPTING.code(2));
        for (byte[] frame : TokenTraffic.mixed(5, 400, 500)) {
            if (random.nextInt(25) == 0) {
                direction.use(
                        FAMILIES.get(random.nextInt(5) % 3 * random.nextInt(2)).code(2 + random.nextInt(4)));
            }
            direction.carry(frame, true);
        }
        byte[] noise = TokenTraffic.noise(random, 300);
        direction.carry(noise, true);
        direction.use(TRAINED.code(5));
        assertTrue(direction.carry(noise, true) < 8);
    }

    @Test
    void aCopyReachesExactlyAsFarAsTheWindow() {
        for (int window : new int[] {1, 1000, 1 << 20}) {
            for (int beyond = 0; beyond <= 1; beyond++) {
                Direction direction = new Direction(window, TRAINED.code(2));
                byte[] noise = TokenTraffic.noise(new Random(1), Math.min(window, 40));
                direction.carry(noise, true);
                for (int left = window - noise.length + beyond; left > 0; left -= MAX_BYTES) {
                    direction.carry(new byte[Math.min(left, MAX_BYTES)], true);
                }
                int size = direction.carry(noise, true);
                assertTrue(window == 1 || (beyond == 0 ? size < 12 : size > 30), window + ": " + size);
            }
        }
    }

    @Test
    void countsAreHalvedAlikeOnALongConnection() {
        Random random = new Random(2);
        Direction direction = new Direction(1024, ADAPTING.code(3));
        for (int i = 0; i < 40; i++) {
            direction.carry(
                    HexFormat.of().formatHex(TokenTraffic.noise(random, 700)).getBytes(US_ASCII), true);
        }
    }

    @Test
    void codesThatSendEverythingPlainAtFirstStillAdapt() {
        Random random = new Random(3);
        Direction direction = new Direction(1024, ADAPTING.code(2));
        int size = 0;
        for (int i = 0; i < 60; i++) {
            byte[] frame = TokenTraffic.noise(random, 50);
            for (int j = 0; j < frame.length; j++) {
                frame[j] |= (byte) 0xC0;
            }
            size = direction.carry(frame, true);
            assertTrue(i > 0 || size == 50);
        }
        assertTrue(size < 42, size + " bytes, for 6 bits in each of 50");
    }

    @Test
    void historyBeatsPhrasesAloneAndTrainedWeightsBeatDefaultOnes() {
        List<byte[]> later = TokenTraffic.records(2, 600);
        int[] sizes = FAMILIES.stream()
                .map(family -> new Direction(32 << 10, family.code(2)))
                .mapToInt(direction -> later.stream()
                        .mapToInt(frame -> direction.carry(frame, true))
                        .sum())
                .toArray();
        Code alone = TRAINED.code(2);
        int phrasesAlone = later.stream()
                .mapToInt(frame -> alone.packedBytes(
                        alone.encode(workspace, Arrays.copyOf(frame, 200), 0, frame.length, new byte[400], 0)))
                .sum();
        String all = Arrays.toString(sizes) + " against " + phrasesAlone;
        assertTrue(sizes[0] < phrasesAlone && sizes[1] < 0.8 * sizes[2] && sizes[2] < phrasesAlone, all);
    }

    @Test
    void bothDecodersAgreeOnDamagedAndRandomFrames() {
        Random random = new Random(7);
        Set<String> seen = new TreeSet<>();
        for (int round = 0; round < 330; round++) {
            int arity = new int[] {2, 2, 3, 4, 5, 8, 15, 40, 129, 256}[round % 10];
            Code code = FAMILIES.get(round % 3).code(arity);
            Direction direction = new Direction(1 + random.nextInt(300), code);
            List<byte[]> frames = TokenTraffic.records(round, 1 + random.nextInt(6));
            frames.subList(1, frames.size()).forEach(frame -> direction.carry(frame, true));
            byte[] sound = direction.encode(frames.get(0));
            // Damage that still decodes leaves both decoders usable, so go on until one frame is refused.
            for (String outcome = ""; !Direction.isRefusal(outcome); ) {
                List<Integer> digits = damaged(sound == null ? List.of() : Direction.boxed(sound), arity, random);
                int maxBytes = random.nextInt(4) == 0 ? random.nextInt(60) : 5000;
                if (random.nextBoolean()) {
                    outcome = direction.compareOnDigits(digits, maxBytes);
                } else {
                    byte[] body = random.nextInt(4) == 0
                            ? TokenTraffic.noise(random, random.nextInt(9))
                            : direction.packer().pack(digits);
                    outcome = direction.compareOnBody(body, maxBytes);
                }
                seen.add(outcome);
            }
        }
        EnumSet.of(
                        ErrorCode.MALFORMED_FRAME,
                        ErrorCode.FRAME_TOO_LARGE,
                        ErrorCode.BAD_PADDING,
                        ErrorCode.INVALID_DIGITS,
                        ErrorCode.UNUSED_CODEWORD)
                .forEach(error -> assertTrue(seen.contains(error.name()), error + " was never reached"));
    }

    private static List<Integer> damaged(List<Integer> sound, int arity, Random random) {
        List<Integer> digits = new ArrayList<>(sound);
        int at = random.nextInt(digits.size() + 1);
        switch (random.nextInt(4)) {
            case 0 -> digits.subList(at, digits.size()).clear();
            case 1 -> digits.add(at, random.nextInt(arity));
            case 2 -> IntStream.range(0, random.nextInt(26)).forEach(i -> digits.add(at, arity - 1));
            default -> digits.replaceAll(digit -> random.nextInt(30) == 0 ? random.nextInt(arity) : digit);
        }
        return digits;
    }

    @Test
    void everySeedOfTheFuzzTargetIsDecodedToItsEnd() {
        HistoryTarget.seeds().forEach(seed -> assertEquals(4, HistoryTarget.run(seed)));
    }

    @Test
    void aFrameOfAnotherDirectionCannotBeCopiedFrom() {
        Code code = TRAINED.code(2);
        byte[] secret = TokenTraffic.noise(new Random(4), 5000);
        Direction first = new Direction(8192, code);
        first.carry(secret, true);
        byte[] copyOfIt = first.encode(secret);

        Direction second = new Direction(8192, code);
        second.carry(new byte[0], true);
        assertEquals("MALFORMED_FRAME", Direction.outcome(() -> second.fastDigits(copyOfIt, MAX_BYTES)));
    }

    @Test
    void lengthsKeepTheLimitAndMatchTheGeneralBuilder() {
        Random random = new Random(6);
        for (int arity = 2; arity <= 256; arity += 1 + arity / 8) {
            int spread = 1 + random.nextInt(64);
            int[] classes = random.ints(2 + random.nextInt(300), 0, spread).toArray();
            byte[] asBytes = new byte[classes.length];
            IntStream.range(0, classes.length).forEach(i -> asBytes[i] = (byte) classes[i]);
            byte[] lengths = Derivation.of(asBytes, 0, classes.length, arity).lengths;
            assertArrayEquals(
                    PlainCodes.lengths(classes, arity),
                    IntStream.range(0, classes.length).map(i -> lengths[i]).toArray());
        }
    }

    @Test
    void aFrameAllocatesNothingEvenWhileCodesAdapt() {
        List<byte[]> frames = TokenTraffic.records(8, 2000);
        byte[] body = new byte[256];
        for (CodeFamily family : FAMILIES) {
            HistoryCode code = HistoryCode.of(family.code(3));
            HistoryEncoder encoder = new HistoryEncoder(4096, code);
            HistoryDecoder decoder = new HistoryDecoder(4096, code);
            Runnable pass = () -> frames.forEach(frame -> {
                int digits = encoder.encode(workspace, frame, frame.length, 1000);
                decoder.decodePacked(workspace, body, code.packing.toBytes(workspace.fields(0), digits, body), 200);
            });
            pass.run();
            assertTrue(Allocations.bytesTakenBy(pass) < frames.size());
        }
    }

    @Test
    void aDirectionTakesNoMoreHeapThanTheBudgetCounts() {
        for (CodeFamily family : List.of(ADAPTING, TRAINED)) {
            HistoryCode code = HistoryCode.of(family.code(2));
            code.prepareDecoding();
            code.prepareEncoding();
            List<Object> kept = new ArrayList<>(List.of(new HistoryDecoder(64, code), new HistoryEncoder(64, code)));
            long decoder = Allocations.bytesTakenBy(() -> kept.add(new HistoryDecoder(32 << 10, code)));
            long encoder = Allocations.bytesTakenBy(() -> kept.add(new HistoryEncoder(32 << 10, code)));
            assertEquals(HistoryDecoder.heapBytes(32 << 10, code.adapts), (double) decoder, 0.03 * decoder);
            assertTrue(Math.max(encoder, decoder) < (code.adapts ? 140 : 60) * 1024L, encoder + " and " + decoder);
        }
    }
}
