package io.dhuff.bench.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.cli.samples.BadSamplesException;
import io.dhuff.cli.samples.SampleInput;
import io.dhuff.cli.samples.Track;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/**
 * The readers of WAV, SigMF, tables and bare samples. The input is the size of a pipe's portions and then a file; or,
 * if that size is 0, SigMF metadata.
 */
public final class SamplesTarget {
    /** A file's samples, summed up, or why it was refused. */
    record Reading(long samples, long hash, String refusal) {}

    private static final Path META = pair();

    private SamplesTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        run(data);
    }

    static Reading run(byte[] data) {
        FuzzInput input = new FuzzInput(data);
        int portion = input.nextByte();
        byte[] file = input.rest();
        try {
            if (portion == 0) {
                return read(Files.write(META, file).toString(), InputStream.nullInputStream());
            }
            Reading whole = read("-", new ByteArrayInputStream(file));
            Findings.require(whole.equals(read("-", pipe(file, portion))), "the portions changed the samples");
            Findings.require(whole.samples() <= (long) Long.SIZE * file.length, "samples came from nowhere");
            return whole;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Reading read(String name, InputStream in) throws IOException {
        try (SampleInput input = SampleInput.open(name, in, null)) {
            List<Track> tracks = input.likelyTracks();
            long[] hashes = new long[tracks.size()];
            long samples = 0;
            while (input.advance()) {
                for (int i = 0; i < tracks.size(); i++) {
                    Track track = tracks.get(i);
                    for (int at = 0; at < track.count(); at++, samples++) {
                        hashes[i] = 31 * hashes[i] + Float.floatToIntBits(track.samples()[at]);
                    }
                }
            }
            double rate = input.sampleRate(tracks.get(0));
            Findings.require(Double.isNaN(rate) || (rate > 0 && Double.isFinite(rate)), "an absurd rate was accepted");
            return new Reading(samples, Arrays.hashCode(hashes), "");
        } catch (BadSamplesException | NoSuchFileException e) {
            return new Reading(0, 0, e.toString());
        }
    }

    private static InputStream pipe(byte[] file, int portion) {
        return new ByteArrayInputStream(file) {
            @Override
            public synchronized int read(byte[] bytes, int offset, int length) {
                return super.read(bytes, offset, Math.min(portion, length));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
    }

    /** Metadata can name only a file beside it, so a folder of its own keeps the fuzzer from all others. */
    private static Path pair() {
        try {
            Path folder = Files.createTempDirectory("dhuff-fuzz");
            Path data = Files.write(folder.resolve("r.sigmf-data"), new byte[64]);
            Path meta = folder.resolve("r.sigmf-meta");
            List.of(folder, data, meta).forEach(path -> path.toFile().deleteOnExit());
            return meta;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<byte[]> seeds() {
        String samples = "0123456789abcdefghijklmn";
        String data = "data" + hex("18000000") + samples;
        String stereo = "fmt " + hex("10000000 0100 0200 401f0000 007d0000 0400 1000");
        List<String> files = new ArrayList<>(List.of(
                "RIFF....WAVE" + stereo + "LIST" + hex("03000000") + "odd\0" + data + "id3 " + hex("02000000") + "ab",
                ("RIFF....WAVE" + stereo + data).repeat(2),
                "RF64....WAVEds64" + hex("1c000000" + "1800000000000000".repeat(3) + "00000000") + stereo + data,
                "RIFX....WAVEfmt " + hex("00000010 0001 0001 00001f40 00005dc0 0003 0018") + "data" + hex("ffffffff")
                        + samples,
                "RIFF....WAVEfmt " + hex("28000000 feff 0100 401f0000 007d0000 0400 2000 1600 2000 04000000 0300")
                        + "rest of a GUID" + data,
                "RIFF....WAVEfmt " + hex("10000000 0700 0100 401f0000 401f0000 0100 0800") + data,
                hex("0000803f 000080bf").repeat(8),
                "0 1 2 3 2 1 0"));
        List<byte[]> seeds = new ArrayList<>();
        files.add(table("X,CH1,Start,Increment,\nSequence,Volt,0,1e-5\n", "%1$d,%3$.2e,\n", Locale.ROOT));
        files.add(table("Zeit;Kanal A;Kanal B\r\n(ms);(V);(V)\r\n", "%2$.3f;\"%3$.2f\";0\r\n", Locale.GERMANY));
        files.forEach(file -> seeds.add(FuzzInput.of(file.getBytes(ISO_8859_1), 3)));
        seeds.add(FuzzInput.of(
                table("\uFEFFTime (\u00B5s)\tVolt\n", "%2$.3f\t%3$.2f\n", Locale.ROOT)
                        .getBytes(UTF_16LE),
                5));
        seeds.add(FuzzInput.of("""
                {"global": {"core:datatype": "ci16_be", "core:sample_rate": 8e3, "core:num_channels": 2,
                "core:dataset": "r.sigmf-data"}, "captures": [{"core:header_bytes": 8}], "annotations": [{}]}
                """.getBytes(UTF_8), 0));
        return seeds;
    }

    private static String table(String header, String row, Locale locale) {
        StringBuilder text = new StringBuilder(header);
        for (int i = 0; i < 20; i++) {
            text.append(String.format(locale, row, i, i / 8.0, Math.sin(i)));
        }
        return text.toString();
    }

    private static String hex(String digits) {
        return new String(HexFormat.of().parseHex(digits.replace(" ", "")), ISO_8859_1);
    }
}
