package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import io.dhuff.netty.DhuffCoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainAndEvalTest {
    private static final List<String> MESSAGES = IntStream.range(0, 301)
            .mapToObj(i -> "pump " + i % 7 + " runs at " + i * 7919 % 1000 + " turns a minute")
            .toList();

    @TempDir
    Path folder;

    private String input;
    private String book;

    @BeforeEach
    void writeMessages() throws IOException {
        input = Files.writeString(folder.resolve("in"), String.join("\n", MESSAGES))
                .toString();
        book = folder.resolve("book.dhc").toString();
    }

    private static Codebook trainedOn(List<String> messages) {
        CodebookTrainer trainer = new CodebookTrainer();
        messages.forEach(message -> trainer.add(message.getBytes(UTF_8)));
        return trainer.train();
    }

    private static JsonObject json(Run run) {
        assertEquals(0, run.status(), run.err());
        return JsonParser.parseString(run.out()).getAsJsonObject();
    }

    private static void assertFails(int status, String cause, Run run) {
        assertEquals(status, run.status(), run.err());
        assertTrue(run.err().contains(cause) && run.err().lines().count() == 1, run.err());
    }

    @Test
    void trainWritesWhatTheLibraryTrains() throws IOException {
        Run run = Run.dhuff("train", input, "-o", book);
        assertEquals(trainedOn(MESSAGES), Codebook.read(Path.of(book)));
        assertTrue(run.err().startsWith("trained on 301 messages"), run.err());
        Run piped = Run.dhuffWithInput(Files.readAllBytes(Path.of(input)), "train", "-", "-o", "-");
        assertArrayEquals(Files.readAllBytes(Path.of(book)), piped.outBytes());
    }

    @Test
    void trainingOptionsApply() {
        assertEquals(
                0,
                Codebook.parse(Run.dhuff("train", input, "-o", "-", "--bytes-only")
                                .outBytes())
                        .phraseCount());
        assertTrue(Codebook.parse(Run.dhuff("train", input, "-o", "-", "--max-phrases", "3")
                                .outBytes())
                        .phraseCount()
                <= 3);
        assertFails(2, "must be 0 to 65279", Run.dhuff("train", input, "-o", book, "--max-phrases", "70000"));
    }

    @Test
    void aFailedTrainingLeavesNoFile() {
        assertFails(1, "nothing to train on", Run.dhuff("train", "-", "-o", book));
        assertFails(
                1,
                "is cut short",
                Run.dhuffWithInput(new byte[] {5, 1}, "train", "--split", "delimited", "-", "-o", book));
        assertFails(1, "no such file", Run.dhuff("train", input + "x", "-o", book));
        assertFails(2, "would overwrite the input", Run.dhuff("train", input, "-o", input));
        assertArrayEquals(new String[] {"in"}, folder.toFile().list());
    }

    @Test
    void evalTrainsOnTheFirstHalfAndGivesExactWireSizesForTheSecond() {
        JsonObject json = json(Run.dhuff("eval", "--json", "--arity", "3,2", input));
        DhuffCoder coder = DhuffCoder.of(trainedOn(MESSAGES.subList(0, 150)), 3);
        int wireBytes = MESSAGES.subList(150, 301).stream()
                .mapToInt(message -> coder.encode(message.getBytes(UTF_8)).length)
                .sum();
        JsonObject first = json.getAsJsonArray("arities").get(0).getAsJsonObject();
        assertEquals(150, json.get("trained_messages").getAsInt());
        assertEquals(151, json.get("messages").getAsInt());
        assertEquals(3, first.get("arity").getAsInt());
        assertEquals(wireBytes, first.get("bytes").getAsInt());
    }

    @Test
    void evalRecommendsHistoryOnlyWhereItPays() {
        SplittableRandom random = new SplittableRandom(1);
        List<String> fresh = random.longs(200).mapToObj(Long::toString).toList();
        String once = String.join("\n", fresh);
        String repeated = String.join(
                "\n",
                fresh.stream().flatMap(line -> Stream.of(line, line, line)).toList());
        assertEquals("--codebook BOOK", recommended(once, "1"));
        assertTrue(recommended(repeated, "1K").endsWith("--history 1024"));
        assertEquals("--codebook BOOK", recommended(repeated, "0"));
    }

    private static String recommended(String messages, String history) {
        return json(Run.dhuffWithInput(
                        messages.getBytes(UTF_8), "eval", "--json", "--arity", "2", "--history", history, "-"))
                .getAsJsonObject("recommended")
                .get("options")
                .getAsString();
    }

    @Test
    void evalOfAPipeAgreesWithEvalOfAFile() throws IOException {
        Run piped = Run.dhuffWithInput(Files.readAllBytes(Path.of(input)), "eval", "--arity", "3", "-");
        assertEquals(Run.dhuff("eval", "--arity", "3", input).out(), piped.out());
        assertTrue(piped.out().contains("dhuff, D = 3"), piped.out());
    }

    @Test
    void evalGivesKnownEntropies() throws IOException {
        Codebook.of(new byte[][] {"ab".getBytes(UTF_8), "cd".getBytes(UTF_8)}, new long[] {1 << 20, 1 << 20})
                .write(Path.of(book));
        JsonObject json = json(Run.dhuffWithInput(
                "abcdabcd\ncdcdabab\n".getBytes(UTF_8), "eval", "--json", "--arity", "3", "--codebook", book, "-"));
        assertEquals(4, json.getAsJsonObject("byte_entropy").get("bytes").getAsDouble(), 1e-9);
        assertEquals(1, json.getAsJsonObject("phrase_entropy").get("bytes").getAsDouble(), 1e-9);
        assertEquals(
                4,
                json.getAsJsonArray("arities")
                        .get(0)
                        .getAsJsonObject()
                        .get("digits_per_message")
                        .getAsDouble());
    }

    @Test
    void evalSaysWhyItCannotMeasure() throws IOException {
        Codebook.builtIn().write(Path.of(book));
        assertFails(1, "it takes 2 messages", Run.dhuff("eval", "--split", "file", input));
        assertFails(1, "nothing to measure", Run.dhuff("eval", "--codebook", book, "-"));
        assertFails(1, "is not a dhuff codebook", Run.dhuff("eval", "--codebook", input, input));
        assertFails(2, "no training", Run.dhuff("eval", "--codebook", book, "--bytes-only", input));
    }
}
