package io.dhuff.cli.io.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.github.luben.zstd.ZstdOutputStream;
import io.dhuff.cli.io.InputOptions;
import io.dhuff.cli.io.Read;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecompressorTest {
    private static final InputOptions OPTIONS = Read.options();

    private static byte[] compress(String format, byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out =
                format.equals("gzip") ? new GZIPOutputStream(bytes) : new ZstdOutputStream(bytes).setChecksum(true)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    private static byte[] compress(String format, String content) throws IOException {
        return compress(format, content.getBytes(UTF_8));
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd"})
    void membersAreJoinedEvenInsideALine(String format) throws IOException {
        byte[] file = join(compress(format, "one\ntw"), compress(format, ""), compress(format, "o\nthree\n"));
        assertEquals(Read.cleanly("one", "two", "three"), Read.of(file, OPTIONS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd"})
    void everyCutInsideAMemberIsAnErrorThatNamesTheFormat(String format) throws IOException {
        byte[] first = compress(format, "one\ntwo\n");
        byte[] file = join(first, compress(format, "three\n"));
        for (int length = 4; length < file.length; length++) {
            String error = Read.of(Arrays.copyOf(file, length), OPTIONS).error();
            assertEquals(
                    length != first.length, error.startsWith("standard input: the " + format), length + ": " + error);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd"})
    void damageNeverPassesForOtherMessages(String format) throws IOException {
        byte[] file = join(compress(format, "one\ntwo\n"), compress(format, "three\n"));
        for (int i = 4; i < file.length; i++) {
            byte[] damaged = file.clone();
            damaged[i] ^= 0x10;
            Read read = Read.of(damaged, OPTIONS);
            assertTrue(
                    read.equals(Read.cleanly("one", "two", "three"))
                            || read.error().contains(format),
                    i + ": " + read);
        }
    }

    @Test
    void zstdMayHaveSkippableFramesAndTheLongestWindow() throws IOException {
        byte[] skippable = HexFormat.of().parseHex("5e2a4d18" + "02000000" + "0a0a");
        // The window's byte, a8, is 2^31. The one block is the last, raw, and of 4 bytes.
        byte[] longWindow = HexFormat.of().parseHex("28b52ffd" + "00a8" + "210000" + "6f6e650a");
        byte[] file = join(skippable, longWindow, skippable, compress("zstd", "two"), skippable);
        assertEquals(Read.cleanly("one", "two"), Read.of(file, OPTIONS));
    }

    @Test
    void anArchiveInAnArchiveIsOpenedButNotForEver() throws IOException {
        byte[] file = compress("gzip", compress("zstd", "one\n"));
        assertEquals(Read.cleanly("one"), Read.of(file, OPTIONS));
        file = compress("gzip", compress("gzip", compress("gzip", file)));
        assertEquals(
                "standard input: is compressed more than 4 times over",
                Read.of(file, OPTIONS).error());
    }

    @Test
    void rawLeavesAnArchiveAsItIs() throws IOException {
        byte[] file = compress("gzip", "one\n");
        Read read = Read.of(file, Read.options("--raw", "--split=file"));
        assertEquals(file.length, read.messages().get(0).length());
        assertEquals("", read.warnings());
    }
}
