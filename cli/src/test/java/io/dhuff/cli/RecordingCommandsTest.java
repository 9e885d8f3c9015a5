package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.dhuff.codebook.Codebook;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class RecordingCommandsTest {
    private static final List<String> LINES = IntStream.range(0, 600)
            .mapToObj(i ->
                    i % 97 == 50 ? ("long " + i * i).repeat(400) : i % 41 == 7 ? "" : "reading " + i + " of the meter")
            .toList();
    private static final String TEXT = String.join("\n", LINES) + "\n";

    @TempDir
    Path folder;

    private static Run encode(byte[] input, String options) {
        return Run.dhuffWithInput(input, ("encode - " + options).trim().split(" "));
    }

    private static float[] record(String options) {
        Run run = encode(TEXT.getBytes(UTF_8), "-o - " + options);
        assertEquals(0, run.status(), run.err());
        float[] samples = new float[run.outBytes().length / Float.BYTES];
        ByteBuffer.wrap(run.outBytes())
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer()
                .get(samples);
        return samples;
    }

    private static Run decode(float[]... parts) {
        ByteBuffer bytes = ByteBuffer.allocate(
                Float.BYTES * Stream.of(parts).mapToInt(part -> part.length).sum());
        Stream.of(parts).forEach(bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer()::put);
        return Run.dhuffWithInput(bytes.array(), "decode", "-");
    }

    private static void assertWhole(Run run) {
        assertEquals(0, run.status(), run.err());
        assertEquals(TEXT, run.out());
    }

    private String codebook() throws IOException {
        Path file = folder.resolve("meter.dhc");
        Codebook.of(new byte[][] {"reading ".getBytes(UTF_8), " of the meter".getBytes(UTF_8)}, new long[] {500, 500})
                .write(file);
        return "--codebook " + file;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "--arity 2",
                "--arity 3 --digits",
                "--arity 256 --digits",
                "--arity 32 --sample-format i8",
                "--arity 255 --sample-format i16",
                "--arity 3 --history 1K",
                "--snr 3",
                "--snr 10 --no-soft-decisions",
                "--snr 22 --digits",
                "--arity 16 --snr 28"
            })
    void everyFormIsReadBackWithNoOptions(String options) {
        assertWhole(Run.dhuffWithInput(
                encode(TEXT.getBytes(UTF_8), "-o - " + options).outBytes(), "decode", "-"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void digitsSavedOnWindowsAreReadBack(String charset) {
        byte[] digits = encode(TEXT.getBytes(UTF_8), "-o - --arity 16 --digits").outBytes();
        String saved = "\uFEFF" + new String(digits, UTF_8).replace("\n", "\r\n");
        assertWhole(Run.dhuffWithInput(saved.getBytes(Charset.forName(charset)), "decode", "-"));
    }

    @Test
    void historyShortensARecordingWithOrWithoutACodebook() throws IOException {
        for (String codebook : List.of("", codebook())) {
            float[] samples = record("--history 32768 " + codebook);
            assertWhole(decode(samples));
            assertTrue(samples.length < 0.5 * record(codebook).length);
        }
    }

    @Test
    void withHistoryADamagedBlockCostsTheMessagesUpToTheNextRestart() {
        SplittableRandom random = new SplittableRandom(2);
        List<String> lines = IntStream.range(0, 2000)
                .mapToObj(i -> "reading %04d of the meter: %08d".formatted(i, random.nextInt(100_000_000)))
                .toList();
        byte[] samples = encode(String.join("\n", lines).getBytes(UTF_8), "-o - --history 1K")
                .outBytes();
        Arrays.fill(samples, samples.length / 12 * 4, samples.length / 12 * 4 + 4000, (byte) 0);
        Run run = Run.dhuffWithInput(samples, "decode", "-");
        List<String> read = run.out().lines().toList();
        int first = Arrays.mismatch(read.toArray(), lines.toArray());
        int lost = lines.size() - read.size();
        assertEquals(1, run.status());
        assertEquals(lines.subList(first + lost, lines.size()), read.subList(first, read.size()));
        assertTrue(lost > 0 && lost < lines.size() / 2, lost + " lost");
        assertTrue(run.err().contains((first + 1) + "-" + (first + lost)), run.err());
    }

    @Test
    void aBinaryFileComesBackAsItWasHeld() {
        byte[] bytes = new byte[30_000];
        new SplittableRandom(1).nextBytes(bytes);
        assertArrayEquals(
                bytes,
                Run.dhuffWithInput(encode(bytes, "-o - --split file").outBytes(), "decode", "-")
                        .outBytes());
    }

    @Test
    void aRecordingOfNothingIsValid() {
        Run run = Run.dhuffWithInput(encode(new byte[0], "-o -").outBytes(), "decode", "-");
        assertEquals(0, run.status(), run.err());
        assertEquals("", run.out());
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 18, 30})
    void aRecordingSurvivesItsSnrWithAnyGainAfterALeadIn(double snrDb) throws IOException {
        float[] samples = record(codebook() + " --snr " + snrDb);
        SplittableRandom random = new SplittableRandom(2);
        float[] noise = new float[20_001];
        for (float[] part : List.of(noise, samples)) {
            for (int i = 0; i < part.length; i++) {
                part[i] = (float) (-0.4 * (part[i] + Math.pow(10, -snrDb / 20) * random.nextGaussian()) + 0.15);
            }
        }
        assertWhole(decode(new float[50_000], noise, samples, noise));
    }

    @Test
    void damageLosesExactlyTheMessagesThatAreNamed() {
        float[] clean = record("--arity 3");
        for (int start = 0; start < clean.length - 12_000; start += 9001) {
            float[] samples = clean.clone();
            Arrays.fill(samples, start, start + 5000, Float.NaN);
            Run run = decode(samples);
            assertEquals(1, run.status());
            Matcher range = Pattern.compile(".*lost \\d+ \\(number (\\d+)-?(\\d*)\\)\\R")
                    .matcher(run.err());
            assertTrue(range.matches(), run.err());
            List<String> expected = new ArrayList<>(LINES);
            expected.subList(
                            Integer.parseInt(range.group(1)) - 1,
                            Integer.parseInt(range.group(range.group(2).isEmpty() ? 1 : 2)))
                    .clear();
            assertEquals(expected, run.out().lines().toList());
            assertTrue(expected.size() > LINES.size() / 2);
        }
    }

    @Test
    void aCutRecordingGivesItsStartAndSaysSo() {
        float[] samples = record("");
        Run run = decode(Arrays.copyOf(samples, samples.length / 2));
        assertEquals(1, run.status());
        assertTrue(TEXT.startsWith(run.out()) && !run.out().isEmpty());
        assertTrue(
                run.err()
                        .contains("the end is missing, and with it any from number "
                                + (run.out().lines().count() + 1)),
                run.err());
    }

    @Test
    void oneCopyOfTheCodebookIsEnoughAndNoneIsReported() throws IOException {
        float[] samples = record(codebook());
        assertWhole(decode(Arrays.copyOfRange(samples, 200, samples.length)));
        Run run = decode(Arrays.copyOfRange(samples, 10_000, samples.length));
        assertEquals(1, run.status());
        assertEquals("", run.out());
        assertTrue(run.err().contains("the codebook is damaged or missing; lost 600 (number 1-600)"), run.err());
    }

    @Test
    void recordingsThatFollowOneAnotherAreAllRead() throws IOException {
        float[] first = record("");
        assertEquals(
                TEXT.repeat(3),
                decode(first, first, record(codebook() + " --arity 7")).out());
    }

    @ParameterizedTest
    @ValueSource(strings = {"wave.sigmf-data", "wave.bin"})
    void theMetadataDescribesAndFindsTheSamples(String name) throws IOException {
        assertEquals(
                0,
                encode(TEXT.getBytes(UTF_8), "--sample-format i16 --symbol-rate 48000 -o " + folder.resolve(name))
                        .status());
        Path meta = folder.resolve("wave.sigmf-meta");
        JsonObject global =
                JsonParser.parseString(Files.readString(meta)).getAsJsonObject().getAsJsonObject("global");
        assertEquals("ri16_le", global.get("core:datatype").getAsString());
        assertEquals(48_000, global.get("core:sample_rate").getAsDouble());
        assertEquals(name.endsWith(".bin"), global.has("core:dataset"));
        assertWhole(Run.dhuff("decode", meta.toString()));
    }

    @Test
    void whatIsNoRecordingLeavesNoFile() {
        Path out = folder.resolve("out");
        Run run = Run.dhuffWithInput(TEXT.getBytes(UTF_8), "decode", "-", "-o", out.toString());
        assertEquals(1, run.status());
        assertTrue(run.err().contains("no recording found"), run.err());
        assertFalse(Files.exists(out));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--arity 64 --sample-format i8",
                "--arity 16 --snr 15",
                "--snr 2",
                "--snr 9 --no-soft-decisions",
                "--snr 9 --digits",
                "--snr NaN",
                "--symbol-rate 0",
                "--centre 1800",
                "--modem --snr 20",
                "--modem --symbol-rate 48000",
                "--modem --sample-rate 44100.5"
            })
    void settingsThatCannotWorkAreWrongUsage(String options) {
        assertEquals(2, encode(new byte[0], "-o - " + options).status());
    }
}
