package io.dhuff.cli.samples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files are built here as strings with one character a byte. */
final class SampleInputTest {
    private record Read(List<Float> lastChannel, int channels, double sampleRate) {}

    private static final String MONO_16 = format(1, 1, 8000, 2, 16);
    private static final String SAMPLES = hex("0040 00c0");
    private static final Read HALVES = new Read(List.of(0.5f, -0.5f), 1, 8000);

    @TempDir
    Path folder;

    private static String hex(String digits) {
        return new String(HexFormat.of().parseHex(digits.replace(" ", "")), ISO_8859_1);
    }

    private static String number(long value, int bytes) {
        return new String(
                ByteBuffer.allocate(8)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(value)
                        .array(),
                0,
                bytes,
                ISO_8859_1);
    }

    private static String chunk(String name, String content) {
        return name + number(content.length(), 4) + content;
    }

    private static String format(int codec, int channels, long rate, int frameBytes, int bits) {
        return number(codec, 2)
                + number(channels, 2)
                + number(rate, 4)
                + number(0, 4)
                + number(frameBytes, 2)
                + number(bits, 2);
    }

    private static String wav(String format, String rest) {
        return chunk("RIFF", "WAVE" + chunk("fmt ", format) + rest);
    }

    /** Through a pipe that gives one byte at a time. */
    private static Read read(String file) throws IOException {
        return read("-", new ByteArrayInputStream(file.getBytes(ISO_8859_1)) {
            @Override
            public synchronized int read(byte[] bytes, int offset, int length) {
                return super.read(bytes, offset, Math.min(1, length));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        });
    }

    private static Read read(String name, InputStream in) throws IOException {
        try (SampleInput input = SampleInput.open(name, in, null)) {
            List<Track> tracks = input.likelyTracks();
            Track last = tracks.get(tracks.size() - 1);
            List<Float> samples = new ArrayList<>();
            while (input.advance()) {
                IntStream.range(0, last.count()).forEach(i -> samples.add(last.samples()[i]));
            }
            return new Read(samples, tracks.size(), input.sampleRate(last));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1, 8, c040, 0.5",
        "1, 12, 0040 00c0, 0.5",
        "1, 24, 010040 ffffbf, 0.5000001",
        "1, 32, 00000040 000000c0, 0.5",
        "3, 32, 0000003f 000000bf, 0.5",
        "3, 64, 000000000000e03f 000000000000e0bf, 0.5",
        // From the tables of G.711: 32,124, 132 and 32,256, 8 of 32,768.
        "7, 8, 8000, 0.98034668",
        "7, 8, ef6f, 0.0040283203",
        "6, 8, aa2a, 0.984375",
        "6, 8, d555, 0.00024414062"
    })
    void eachCodecIsReadPlainAndExtensible(int codec, int bits, String data, float size) throws IOException {
        Read expected = new Read(List.of(size, -size), 1, 44_100);
        int bytes = (bits + 7) / 8;
        assertEquals(expected, read(wav(format(codec, 1, 44_100, bytes, bits), chunk("data", hex(data)))));
        String extensible = format(0xFFFE, 1, 44_100, bytes, 8 * bytes)
                + number(22, 2)
                + number(bits, 6)
                + number(codec, 4)
                + hex("00001000800000aa00389b71");
        assertEquals(expected, read(wav(extensible, chunk("data", hex(data)))));
    }

    @Test
    void bigEndianStereoIsRead() throws IOException {
        assertEquals(
                new Read(List.of(0.5000001f, -0.5f), 2, 8000),
                read("RIFX....WAVEfmt " + hex("00000010 0001 0002 00001f40 0000bb80 0006 0018") + "data"
                        + hex("0000000c 111111 400001 222222 c00000")));
    }

    static Stream<String> oddFiles() {
        String data = chunk("data", SAMPLES);
        return Stream.of(
                wav(MONO_16, chunk("LIST", "odd") + "\0" + data),
                wav(MONO_16, chunk("LIST", "odd") + data),
                wav(MONO_16, data + chunk("id3 ", "odd") + "\0" + chunk("LIST", "even")),
                wav(MONO_16, chunk("data", hex("0040"))) + wav(MONO_16, chunk("data", hex("00c0"))),
                "RF64" + number(-1, 4) + "WAVE"
                        + chunk("ds64", number(0, 8) + number(4, 8) + number(2, 8) + number(0, 4))
                        + chunk("fmt ", MONO_16) + "data" + number(-1, 4) + SAMPLES + chunk("LIST", "even"));
    }

    @ParameterizedTest
    @MethodSource("oddFiles")
    void onlyTheSamplesAreRead(String file) throws IOException {
        assertEquals(HALVES, read(file));
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 400, 0x7FFF_F000L, 0xFFFF_FFFFL})
    void aWrongLengthLosesNothing(long length) throws IOException {
        assertEquals(HALVES, read(wav(MONO_16, "data" + number(length, 4) + SAMPLES)));
    }

    static Stream<Arguments> refusals() {
        String data = chunk("data", SAMPLES);
        return Stream.of(
                Arguments.of("0 channels", wav(format(1, 0, 8000, 2, 16), data)),
                Arguments.of("30000 channels", wav(format(1, 30_000, 8000, 60_000, 16), data)),
                Arguments.of("rate of 0 Hz", wav(format(1, 1, 0, 2, 16), data)),
                Arguments.of("rate of 4294967295 Hz", wav(format(1, 1, -1, 2, 16), data)),
                Arguments.of("0 bits", wav(format(1, 1, 8000, 2, 0), data)),
                Arguments.of("frames of 0 bytes", wav(format(1, 1, 8000, 0, 16), data)),
                Arguments.of("2 bytes a sample, with codec 3", wav(format(3, 1, 8000, 2, 16), data)),
                Arguments.of("names no codec", wav(format(0xFFFE, 1, 8000, 2, 16), data)),
                Arguments.of("'fmt' chunk declares 4294967295", "RIFF....WAVEfmt " + number(-1, 4)),
                Arguments.of("'JUNK' chunk declares", wav(MONO_16, "JUNK" + number(1L << 31, 4))),
                Arguments.of("no fmt chunk", "RIFF....WAVE" + data),
                Arguments.of("no data chunk", wav(MONO_16, number(0, 8))),
                Arguments.of("ends before its samples", wav(MONO_16, "")),
                Arguments.of("another format follows", wav(MONO_16, data) + wav(format(1, 1, 8000, 1, 8), data)),
                Arguments.of("codec IMA ADPCM", wav(format(0x11, 1, 8000, 256, 4), data)),
                Arguments.of("codec MP3", wav(format(0x55, 1, 8000, 1, 0), data)),
                Arguments.of("codec MP3", "ID3\4\0\0"),
                Arguments.of("codec FLAC", "fLaC\0\0"),
                Arguments.of("Vorbis in Ogg", "OggS" + "\0".repeat(24) + "\1vorbis"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("refusals")
    void aRefusalNamesItsCause(String cause, String file) {
        String message =
                assertThrows(BadSamplesException.class, () -> read(file)).getMessage();
        assertTrue(message.startsWith("standard input: ") && message.contains(cause), message);
    }

    private Read readSigMf(String global, String data, String name) throws IOException {
        Files.writeString(
                folder.resolve("r.sigmf-meta"), "\uFEFF{\"annotations\": [{}], \"global\": {" + global + "}}");
        Files.writeString(folder.resolve("r.sigmf-data"), hex(data), ISO_8859_1);
        return read(folder.resolve(name).toString(), InputStream.nullInputStream());
    }

    @ParameterizedTest
    @CsvSource({
        "ri16_be, 4000 c000, r.sigmf-data",
        "ri16_le, 0040 00c0, r.sigmf-meta",
        "rf32_be, 3f000000 bf000000, r",
        "rf64_be, 3fe0000000000000 bfe0000000000000, r",
        "ru16_be, c000 4000, r",
        "ru32_le, 000000c0 00000040, r",
        "ri8, 40 c0, r"
    })
    void sigMfIsReadAsItsMetadataSays(String type, String data, String name) throws IOException {
        assertEquals(HALVES, readSigMf("\"core:datatype\": \"" + type + "\", \"core:sample_rate\": 8e3", data, name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"core:datatype\": \"rf9\"", "\"core:num_channels\": 1e9", "\"core:sample_rate\": -1"})
    void absurdMetadataIsRefusedByItsKey(String field) {
        String message = assertThrows(
                        BadSamplesException.class, () -> readSigMf(field + ", \"core:datatype\": \"ri8\"", "00", "r"))
                .getMessage();
        assertTrue(message.contains(field.split("\"", -1)[1]), message);
    }

    /** A header, and the format of a row from its number, time in seconds, voltage, and time in milliseconds. */
    static Stream<Arguments> oscilloscopes() {
        return Stream.of(
                Arguments.of("x-axis,1\nsecond,Volt\n", "%2$+.6E,%3$+.3E\n", Locale.ROOT, 1),
                Arguments.of(
                        "X,CH1,Start,Increment,\r\nSequence,Volt,-1e-2,1.25e-04\r\n",
                        "%1$d,%3$.2e,\r\n",
                        Locale.ROOT,
                        1),
                Arguments.of("Model,MSO54\nRecord Length,300\n\nTIME,CH1,CH2\n", "%2$e,0.02,%3$f\n", Locale.ROOT, 2),
                Arguments.of("Record Length,3e2,,,,\n", ",,,%2$.9f,  %3$.5f,\n", Locale.ROOT, 1),
                Arguments.of(
                        "LECROYWS,1,Waveform\nSegments,1,SegmentSize,300\n#1,01-Jan-2024 10:00:00,0\nTime,Ampl\n",
                        "%2$g,%3$g\n",
                        Locale.ROOT,
                        1),
                Arguments.of("\uFEFFZeit;Kanal A\r\n(ms);(V)\r\n\r\n", "%4$.5f;%3$.4f\r\n", Locale.GERMANY, 1),
                Arguments.of("\"Time (s)\",\"Volt\"\r", "\"%2$.6f\",\"%3$.2f\"\r", Locale.GERMANY, 1),
                Arguments.of("Index\tTime [ms]\tCH1\n", "%1$d\t%4$.3f\t%3$.2f\n", Locale.GERMANY, 1),
                Arguments.of("; Sample Rate 8000\n; Channels 1\n", "  %2$14.8f  %3$10.4f \n", Locale.ROOT, 1));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("oscilloscopes")
    void aTableIsReadUnderItsHeader(String header, String row, Locale locale, int channels) throws IOException {
        List<Float> volts =
                IntStream.range(0, 300).mapToObj(i -> (i * i % 7 - 2) / 4f).toList();
        StringBuilder text = new StringBuilder(header);
        for (int i = 0; i < volts.size(); i++) {
            text.append(String.format(locale, row, i, (i - 80) / 8000.0, volts.get(i), (i - 80) / 8.0));
        }
        for (byte[] bytes :
                List.of(text.toString().getBytes(UTF_8), text.toString().getBytes(UTF_16LE))) {
            Read read = read("-", new ByteArrayInputStream(bytes));
            assertEquals(volts, read.lastChannel());
            assertEquals(channels, read.channels());
            assertEquals(8000, read.sampleRate(), 1e-6);
        }
    }
}
