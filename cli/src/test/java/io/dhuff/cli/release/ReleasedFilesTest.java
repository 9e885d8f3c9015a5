package io.dhuff.cli.release;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dhuff.DhuffException;
import io.dhuff.cli.Run;
import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffCoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the files that the release wrote from {@code messages.txt}, under {@code .ci/release record}. */
class ReleasedFilesTest {
    static final Path FOLDER = Path.of("src/test/resources/release");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "built-in.sigmf-data",
                "built-in.sigmf-meta",
                "phrases.i16",
                "noise-proof.i8",
                "one-message.i8",
                "digits.txt"
            })
    void aRecordingGivesItsMessages(String name) throws IOException {
        assertHoldsTheMessages(FOLDER.resolve(name));
    }

    @ParameterizedTest
    @CsvSource({"phrases, 3", "bytes-only, 2"})
    void aCodebookKeepsItsHashAndItsCode(String name, int arity) throws IOException {
        Codebook codebook = Codebook.read(FOLDER.resolve(name + ".dhc"));
        assertEquals(Files.readString(FOLDER.resolve(name + ".hash")).strip(), codebook.hash());
        assertArrayEquals(read("messages.txt"), DhuffCoder.of(codebook, arity).decode(read(name + ".frames")));
    }

    @Test
    void aFileThatDiffersIsNoticed(@TempDir Path folder) throws IOException {
        byte[] samples = read("phrases.i16");
        Path cut = Files.write(folder.resolve("cut.i16"), Arrays.copyOf(samples, samples.length / 2));
        assertThrows(AssertionError.class, () -> assertHoldsTheMessages(cut));

        byte[] codebook = read("phrases.dhc");
        codebook[codebook.length / 2] ^= 1;
        assertThrows(DhuffException.class, () -> Codebook.parse(codebook));
    }

    private static void assertHoldsTheMessages(Path recording) throws IOException {
        Run decode = Run.dhuff("decode", recording.toString());
        assertEquals(0, decode.status(), decode.err());
        assertArrayEquals(read("messages.txt"), decode.outBytes());
    }

    private static byte[] read(String name) throws IOException {
        return Files.readAllBytes(FOLDER.resolve(name));
    }
}
