package io.dhuff.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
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

    private static void write(Path file, String text) throws IOException {
        try (AtomicOutput output = new AtomicOutput(file)) {
            output.stream().write(text.getBytes(UTF_8));
            output.commit();
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aReplacedFileKeepsItsOwnerGroupAndMode() throws IOException {
        Path file = Files.writeString(folder.resolve("out"), "old");
        assumeTrue(Files.getAttribute(file, "unix:uid").equals(0), "only root can give a file away");
        Files.setAttribute(file, "unix:uid", 1234);
        Files.setAttribute(file, "unix:gid", 5678);
        Files.setAttribute(file, "unix:mode", 02750);
        Map<String, Object> before = Files.readAttributes(file, "unix:uid,gid,mode");
        write(file, "new");
        assertEquals(before, Files.readAttributes(file, "unix:uid,gid,mode"));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aChainOfLinksThatDanglesGetsItsFile() throws IOException {
        Files.createDirectory(folder.resolve("deep"));
        Path first = Files.createSymbolicLink(folder.resolve("first"), Path.of("deep/second"));
        Path second = Files.createSymbolicLink(folder.resolve("deep/second"), Path.of("../out"));
        write(first, "new");
        assertEquals("new", Files.readString(folder.resolve("out")));
        assertTrue(Files.isSymbolicLink(first) && Files.isSymbolicLink(second));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLoopOfLinksIsRefusedAndStays() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop"));
        assertThrows(FileSystemException.class, () -> write(link, "new"));
        assertTrue(Files.isSymbolicLink(link));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void hardLinksStayOneFile() throws IOException {
        Path file = Files.writeString(folder.resolve("out"), "old");
        Path other = Files.createLink(folder.resolve("other"), file);
        try (AtomicOutput output = new AtomicOutput(file)) {
            output.stream().write(new byte[200_000]);
        }
        assertEquals("old", Files.readString(other));
        for (String text : List.of("a longer one", "short", "")) {
            write(file, text);
            assertEquals(text, Files.readString(other));
        }
        assertEquals(Set.of("out", "other"), Set.of(folder.toFile().list()));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aDescriptorIsAppendedToUnderEachOfItsNames() throws IOException {
        Path log = Files.writeString(folder.resolve("log"), "old");
        try (OutputStream held = Files.newOutputStream(log, StandardOpenOption.APPEND)) {
            String number = descriptorOf(log);
            write(Path.of("/dev/fd", number), " a");
            write(Path.of("/proc/self/fd", number), " b");
            write(Files.createSymbolicLink(folder.resolve("link"), Path.of("/proc/thread-self/fd", number)), " c");
            held.write('!');
        }
        assertEquals("old a b c!", Files.readString(log));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aDescriptorThatIsBeingReadIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("library"), "old");
        try (InputStream held = Files.newInputStream(file)) {
            Path name = Path.of("/dev/fd", descriptorOf(file));
            assertEquals(
                    name + ": is not open for writing",
                    assertThrows(IOException.class, () -> write(name, "new")).getMessage());
            assertEquals("old", new String(held.readAllBytes(), UTF_8));
        }
    }

    private static String descriptorOf(Path file) throws IOException {
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            if (descriptor.getCanonicalFile().equals(file.toFile().getCanonicalFile())) {
                return descriptor.getName();
            }
        }
        throw new AssertionError(file + " is not open");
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
