package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK's own WAV reader and writer stand for other tools. */
final class WavRecordingsTest {
    private static final String TEXT =
            IntStream.range(0, 100).mapToObj(i -> "reading " + i * i + "\n").collect(joining());

    private final SplittableRandom random = new SplittableRandom(1);

    @TempDir
    Path folder;

    private Path encode(String options) {
        Path file = folder.resolve("x.wav");
        Run run = Run.dhuffWithInput(
                TEXT.getBytes(UTF_8),
                ("encode - -o " + file + " " + options).trim().split(" "));
        assertEquals(0, run.status(), run.err());
        return file;
    }

    private double[] record(String options) throws IOException, UnsupportedAudioFileException {
        try (AudioInputStream in =
                AudioSystem.getAudioInputStream(encode(options).toFile())) {
            assertTrue(in.getFormat().matches(new AudioFormat(48_000, 16, 1, true, false)));
            ByteBuffer bytes = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
            return IntStream.range(0, bytes.limit() / 2)
                    .mapToDouble(i -> bytes.getShort(2 * i) / 32_768.0)
                    .toArray();
        }
    }

    /** Each channel is a function of the one signal. */
    private static Run decode(double[] signal, DoubleUnaryOperator... channels) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(2 * signal.length * channels.length);
        for (double sample : signal) {
            for (DoubleUnaryOperator channel : channels) {
                bytes.putShort((short)
                        Math.max(-32_768, Math.min(32_767, Math.rint(32_768 * channel.applyAsDouble(sample)))));
            }
        }
        ByteArrayOutputStream wav = new ByteArrayOutputStream();
        AudioFormat format = new AudioFormat(44_100, 16, channels.length, true, true);
        AudioSystem.write(
                new AudioInputStream(new ByteArrayInputStream(bytes.array()), format, signal.length),
                AudioFileFormat.Type.WAVE,
                wav);
        return Run.dhuffWithInput(wav.toByteArray(), "decode", "-");
    }

    @ParameterizedTest
    @CsvSource({"i8, 8, PCM_UNSIGNED", "i16, 16, PCM_SIGNED", "f32, 32, PCM_FLOAT"})
    void aWavFileHasATrueHeaderAndNoMetadata(String format, int bits, String encoding) throws Exception {
        Path file = encode("--symbol-rate 8000 --sample-format " + format);
        try (AudioInputStream in = AudioSystem.getAudioInputStream(file.toFile())) {
            assertEquals(encoding, in.getFormat().getEncoding().toString());
            assertEquals(bits, in.getFormat().getSampleSizeInBits());
            assertEquals(8000, in.getFormat().getSampleRate());
            assertEquals(in.getFrameLength() * bits / 8, in.readAllBytes().length);
        }
        assertEquals(TEXT, Run.dhuff("decode", file.toString()).out());
        assertArrayEquals(new String[] {"x.wav"}, folder.toFile().list());
    }

    @Test
    void theModemStaysWithinHalfOfFullScale() throws Exception {
        assertEquals(
                0.5,
                Arrays.stream(record("--modem --level=-9")).map(Math::abs).max().orElseThrow(),
                1 / 32_768.0);
    }

    @Test
    void theModemPipesAsWav() {
        byte[] wav = Run.dhuffWithInput(TEXT.getBytes(UTF_8), "encode", "--modem", "-", "-o", "-")
                .outBytes();
        assertEquals("RIFF", new String(wav, 0, 4, UTF_8));
        assertEquals(TEXT, Run.dhuffWithInput(wav, "decode", "-").out());
        assertEquals(
                TEXT,
                Run.dhuffWithInput(Arrays.copyOfRange(wav, 44, wav.length), "decode", "-")
                        .out());
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 3.3, 4, 10.001, 41.7})
    void levelsAreReadWithSeveralSamplesToASymbol(double samplesPerSymbol) throws Exception {
        double[] symbols = record("--arity 5");
        double[] capture = new double[(int) ((symbols.length - 11_000) * samplesPerSymbol)];
        Arrays.setAll(capture, i -> symbols[11_000 + (int) (i / samplesPerSymbol)]);
        Run run = decode(capture, x -> 0.1 - x + 0.02 * random.nextGaussian());
        assertEquals(TEXT, run.out(), run.err());
    }

    @Test
    void theLeadInMayBeLost() throws Exception {
        double[] signal = record("");
        assertEquals(
                TEXT,
                decode(Arrays.copyOfRange(signal, 10_000, signal.length), x -> x)
                        .out());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void aTableThatStartsLateAndHasLostSomeTimesIsRead(int missedSymbols) throws Exception {
        double[] signal = record("");
        StringBuilder table = new StringBuilder("Record Length,10000\nTime (s),Volt\n");
        for (int i = 12_000 + missedSymbols; i < signal.length; i++) {
            table.append(i % 500 == 499 ? "#N/A" : i / 48_000.0)
                    .append(',')
                    .append(2 + signal[i])
                    .append('\n');
        }
        Run run = Run.dhuffWithInput(table.toString().getBytes(UTF_8), "decode", "-");
        assertEquals(TEXT, run.out(), run.err());
    }

    @Test
    void bareSamplesUnderTheNameOfAWavFileAreRead() throws IOException {
        byte[] bare = Run.dhuffWithInput(TEXT.getBytes(UTF_8), "encode", "-", "-o", "-")
                .outBytes();
        assertEquals(
                TEXT,
                Run.dhuff("decode", Files.write(folder.resolve("x.wav"), bare).toString())
                        .out());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--modem --symbol-rate 20000"})
    void theCleanerChannelIsChosen(String options) throws Exception {
        double[] signal = record(options);
        DoubleUnaryOperator noise = x -> 0.25 * random.nextGaussian();
        DoubleUnaryOperator crosstalk = x -> 0.01 * x + 1e-4 * random.nextGaussian();
        for (DoubleUnaryOperator other : List.of(noise, crosstalk)) {
            Run run = decode(signal, other, x -> -0.5 * x);
            assertEquals(TEXT, run.out());
            assertTrue(run.err().contains("on channel 2"), run.err());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--arity 16", "--modem --symbol-rate 20000 --arity 32"})
    void aFailureNamesItsCause(String options) throws Exception {
        double[] signal = record(options);
        assertCause("only silence", decode(signal, x -> 3e-5 * random.nextGaussian()));
        assertCause("clipping", decode(signal, x -> 12 * x));
        assertCause("too much noise", decode(signal, x -> 0.7 * x + 0.04 * random.nextGaussian()));
        assertCause("holds no dhuff signal", decode(signal, x -> 0.1 * random.nextGaussian()));
    }

    @Test
    void plainLevelsThatWereResampledOrClippedEarlierAreRecognised() throws Exception {
        double[] signal = record("");
        double[] resampled = new double[signal.length * 44_100 / 48_000 - 1];
        Arrays.setAll(resampled, i -> {
            double at = i * 48_000.0 / 44_100;
            return signal[(int) at] * (1 - at % 1) + signal[(int) at + 1] * (at % 1);
        });
        assertCause("resampling, a filter or noise", decode(resampled, x -> 0.1 - 0.5 * x));
        assertCause("clipping", decode(signal, x -> Math.max(-0.1, Math.min(0.1, x))));
    }

    private static void assertCause(String cause, Run run) {
        assertEquals(1, run.status());
        assertEquals("", run.out());
        assertTrue(run.err().contains(cause), run.err());
    }
}
