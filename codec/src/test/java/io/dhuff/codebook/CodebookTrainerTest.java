package io.dhuff.codebook;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.internal.training.Traffic;
import io.dhuff.netty.DhuffCoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CodebookTrainerTest {
    private final SplittableRandom random = new SplittableRandom(1);

    private static CodebookTrainer trainerOn(int count, Supplier<byte[]> messages) {
        CodebookTrainer trainer = new CodebookTrainer();
        Stream.generate(messages).limit(count).forEach(trainer::add);
        return trainer;
    }

    private static double meanWireBytes(Codebook codebook, Supplier<byte[]> messages) {
        DhuffCoder coder = DhuffCoder.of(codebook, 2);
        return Stream.generate(messages)
                .limit(300)
                .mapToInt(message -> coder.encode(message).length)
                .average()
                .orElseThrow();
    }

    private static void assertBelow(double limit, double actual) {
        assertTrue(actual < limit, actual + " is not below " + limit);
    }

    private static boolean mentions(Codebook codebook, String text) {
        return Arrays.stream(codebook.phrases()).anyMatch(phrase -> new String(phrase, ISO_8859_1).contains(text));
    }

    @Test
    void newMessagesCostLittleMoreThanTheirChance() {
        Codebook codebook = trainerOn(1000, () -> Traffic.trade(random)).train();
        // 3 bytes of chance, the header, and half a byte of padding.
        assertBelow(6.5, meanWireBytes(codebook, () -> Traffic.trade(random)));
    }

    @Test
    void sameMessagesGiveTheSameCodebookOnEveryJdk() {
        CodebookTrainer trainer = new CodebookTrainer();
        for (int i = 0; i < 3000; i++) {
            trainer.add(("sensor " + i * i % 37 + " reads " + i * 7919 % 1009 + " millibar").getBytes(ISO_8859_1));
        }
        assertEquals(
                "b8e55f3a6a175667ae10c9996fd81ee5114154ed8b48997d3bf3f001dd91a2cc",
                trainer.train().hash());
        assertEquals(trainer.train(), trainer.train());
    }

    @Test
    void aDateThatMovesOnCostsOnlyAFewBytes() {
        Codebook codebook = trainerOn(1000, () -> Traffic.trade(random)).train();
        assertBelow(14, meanWireBytes(codebook, () -> Traffic.trade(random, "2031-05-18")));
    }

    @Test
    void aPassingPhraseIsLeftOutAndALastingOneKept() {
        CodebookTrainer trainer = new CodebookTrainer();
        for (int i = 0; i < 4000; i++) {
            String note = i >= 2000 && i < 2020 ? "QUICKBURST" : i % 200 == 0 ? "SLOWDRIP" : "";
            trainer.add(("reading " + random.nextInt(100_000) + note).getBytes(ISO_8859_1));
        }
        Codebook codebook = trainer.train();
        assertEquals(List.of(false, true), List.of(mentions(codebook, "QUICK"), mentions(codebook, "SLOWDRIP")));
    }

    @Test
    void trainingOnNothingIsRefused() {
        CodebookTrainer trainer = new CodebookTrainer();
        assertThrows(IllegalStateException.class, trainer::train);
        trainer.add(new byte[0]);
        assertTrue(assertThrows(IllegalStateException.class, trainer::train)
                .getMessage()
                .contains("only empty ones"));
    }

    @Test
    void degenerateSamplesGiveCodebooksThatCodeBytesNeverSeen() {
        byte[] trade = Traffic.trade(random);
        List<CodebookTrainer> trainers = List.of(
                trainerOn(1, () -> new byte[] {7}),
                trainerOn(1, () -> trade),
                trainerOn(2, () -> trade),
                trainerOn(500, () -> trade),
                trainerOn(5000, () -> Traffic.noise(random, 1)),
                trainerOn(1, () -> new byte[40_000]),
                trainerOn(1, () -> Traffic.noise(random, 40_000)));
        byte[] unseen = Arrays.copyOf(trade, trade.length + 256);
        for (int value = 0; value < 256; value++) {
            unseen[trade.length + value] = (byte) value;
        }
        for (CodebookTrainer trainer : trainers) {
            DhuffCoder coder = DhuffCoder.of(trainer.train(), 3);
            assertArrayEquals(unseen, coder.decode(coder.encode(unseen)));
            assertArrayEquals(trade, coder.decode(coder.encode(trade)));
        }
    }

    @Test
    void noiseGetsNoPhrases() {
        assertEquals(0, trainerOn(200, () -> Traffic.noise(random, 500)).train().phraseCount());
    }

    @Test
    void identicalMessagesBecomeOnePhrase() {
        byte[] trade = Traffic.trade(random);
        assertEquals(2, meanWireBytes(trainerOn(500, () -> trade).train(), () -> trade));
    }

    @Test
    void oneHugeMessageTeachesPhrases() {
        StringBuilder text = new StringBuilder();
        while (text.length() < 100_000) {
            text.append(new String(Traffic.trade(random), ISO_8859_1));
        }
        Codebook codebook =
                trainerOn(1, () -> text.toString().getBytes(ISO_8859_1)).train();
        assertBelow(15, meanWireBytes(codebook, () -> Traffic.trade(random)));
    }

    @Test
    void bytesOnlyWeighsEachByteByItsCount() {
        Codebook codebook =
                trainerOn(4, () -> "aaaab".getBytes(ISO_8859_1)).bytesOnly(true).train();
        long[] weights = codebook.weights();
        assertArrayEquals(
                new long[] {256, 128, 32, 2}, new long[] {weights.length, weights['a'], weights['b'], weights['c']});
    }

    @Test
    void limitsHoldAndTheBestPhrasesStay() {
        CodebookTrainer trainer = trainerOn(500, () -> Traffic.trade(random));
        Codebook few = trainer.maxPhrases(16).train();
        assertBelow(17, few.phraseCount());
        assertBelow(12, meanWireBytes(few, () -> Traffic.trade(random)));
        Codebook brief = trainer.maxPhrases(1000).maxPhraseBytes(200).train();
        assertBelow(201, brief.phraseBytes());
        assertBelow(20, meanWireBytes(brief, () -> Traffic.trade(random)));
        assertEquals(0, trainer.maxPhraseBytes(0).train().phraseCount());
    }

    @Test
    void limitsOutOfRangeAreRefused() {
        CodebookTrainer trainer = new CodebookTrainer().maxPhrases(65_279);
        assertThrows(IllegalArgumentException.class, () -> trainer.maxPhrases(65_280));
        assertThrows(IllegalArgumentException.class, () -> trainer.maxPhrases(-1));
        assertThrows(IllegalArgumentException.class, () -> trainer.maxPhraseBytes(-1));
        assertThrows(IndexOutOfBoundsException.class, () -> trainer.add(new byte[4], 2, 3));
    }

    @Test
    void progressRisesToOne() {
        List<Double> shares = new ArrayList<>();
        trainerOn(50, () -> Traffic.trade(random)).train(shares::add);
        assertEquals(shares.stream().sorted().distinct().toList(), shares);
        assertEquals(1.0, shares.get(shares.size() - 1));
    }
}
