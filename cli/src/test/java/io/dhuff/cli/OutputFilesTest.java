package io.dhuff.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dhuff.codebook.Codebook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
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

    @Test
    void aFailedWriteNamesItsFile() {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        Run run = Run.dhuffWithInput(new byte[] {'a'}, "train", "-", "-o", "/dev/full");
        assertEquals(1, run.status());
        assertTrue(run.err().startsWith("dhuff: cannot write to /dev/full: "), run.err());
    }
}
