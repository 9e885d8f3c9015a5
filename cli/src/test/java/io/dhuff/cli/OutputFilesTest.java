package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dhuff.codebook.Codebook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFilesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "train F -o F",
                "encode F -o F",
                "encode --codebook F - -o F",
                "decode F -o F",
                "perf --loopback --payload F --report F",
                "perf --loopback --codebook F --report F"
            })
    void anInputIsNeverOverwritten(String command, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("precious");
        Codebook.builtIn().write(file);
        Run run = Run.dhuff(Stream.of(command.split(" "))
                .map(word -> word.equals("F") ? file.toString() : word)
                .toArray(String[]::new));
        assertEquals(2, run.status(), run.err());
        assertTrue(run.err().contains("would overwrite the input"), run.err());
        assertEquals(Codebook.builtIn(), Codebook.read(file));
    }

    private static void encode(String text, Path output) {
        Run run = Run.dhuffWithInput(text.getBytes(UTF_8), "encode", "-", "-o", output.toString());
        assertEquals(0, run.status(), run.err());
    }

    @ParameterizedTest
    @CsvSource({"r.sigmf-data, r.i16", "r.i16, r.sigmf-data", "r.f32, r.i16"})
    void eachRecordingKeepsItsOwnMetadata(String first, String second, @TempDir Path folder) {
        encode("stale\n", folder.resolve(first));
        encode("first\n", folder.resolve(first));
        encode("second\n", folder.resolve(second));
        assertEquals("first\n", Run.dhuff("decode", folder + "/r.sigmf-meta").out());
        assertEquals(
                "second\n",
                Run.dhuff("decode", folder + "/" + second + ".sigmf-meta").out());
    }

    @Test
    void decodeSparesTheMetadataOfItsInput(@TempDir Path folder) {
        encode("first\n", folder.resolve("r.sigmf-data"));
        assertEquals(
                2,
                Run.dhuff("decode", folder + "/r.sigmf-data", "-o", folder + "/r.sigmf-meta")
                        .status());
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void whatTheShellRedirectsIsRespected(@TempDir Path folder) throws IOException, InterruptedException {
        encode("new\n", folder.resolve("r"));
        String script = """
                { echo old; "$@" decode r -o /dev/stdout; echo later; } > log
                "$@" encode - -o log < log
                """;
        String java = System.getProperty("java.home") + "/bin/java";
        Process shell = new ProcessBuilder(
                        "sh",
                        "-c",
                        script,
                        "sh",
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName())
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertEquals(2, shell.waitFor());
        assertEquals("old\nnew\nlater\n", Files.readString(folder.resolve("log")));
    }

    @Test
    void aFailedWriteNamesItsFile() {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        Run run = Run.dhuffWithInput(new byte[] {'a'}, "train", "-", "-o", "/dev/full");
        assertEquals(1, run.status());
        assertTrue(run.err().startsWith("dhuff: cannot write to /dev/full: "), run.err());
    }
}
