package io.dhuff.internal.files;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicOutputTest {
    @TempDir
    Path folder;

    @Test
    void withoutACommitTheOldFileStaysAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("out"), "old");
        try (AtomicOutput output = new AtomicOutput(file)) {
            output.stream().write(new byte[200_000]);
        }
        assertEquals("old", Files.readString(file));
        assertArrayEquals(new String[] {"out"}, folder.toFile().list());
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aReplacedFileKeepsItsPermissionsAndLinks() throws IOException {
        Path file = Files.writeString(folder.resolve("out"), "old");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        try (AtomicOutput output = new AtomicOutput(link)) {
            output.stream().write('x');
            output.commit();
        }
        assertEquals("x", Files.readString(file));
        assertTrue(Files.isSymbolicLink(link));
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
    }

    @Test
    void anErrorNamesTheFileThatWasAskedFor() {
        Path file = folder.resolve("missing/out");
        assertEquals(
                file.toString(),
                assertThrows(NoSuchFileException.class, () -> new AtomicOutput(file))
                        .getMessage());
    }
}
