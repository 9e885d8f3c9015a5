package io.dhuff.cli.transfer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.cli.Background;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
@Timeout(90)
class DevicesTest {
    private final byte[] content = new byte[5000];

    @TempDir
    Path folder;

    @BeforeEach
    void makeFiles() throws IOException, InterruptedException {
        new SplittableRandom(1).nextBytes(content);
        Files.write(folder.resolve("file"), content);
        assertEquals(
                0,
                new ProcessBuilder("mkfifo", "there", "back")
                        .directory(folder.toFile())
                        .start()
                        .waitFor());
    }

    /** An @ stands for the folder. */
    private Background start(OutputStream out, String command) {
        String[] words = command.split(" ", -1);
        for (int i = 0; i < words.length; i++) {
            words[i] = words[i].replace("@", folder + "/");
        }
        return new Background(InputStream.nullInputStream(), out, words);
    }

    @Test
    void aFileCrossesTwoFifosAndBothEndsFinish() {
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        String common = " --split file";
        try (Background client = start(
                        OutputStream.nullOutputStream(),
                        "send --samples-in @back --samples-out @there @file" + common);
                Background server =
                        start(received, "serve --one-off --samples-in @there --samples-out @back" + common)) {
            assertEquals(0, client.status.join(), client.errLines()::toString);
            assertEquals(0, server.status.join(), server.errLines()::toString);
            assertArrayEquals(content, received.toByteArray());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "send --samples-in @back @file, 2, both --samples-in and --samples-out",
        "send --samples-in @back --samples-out @file @file, 1, is not a FIFO or a device",
        "send --samples-in @back --samples-out @back @file, 1, make two",
        "send --samples-in @gone --samples-out @there @file, 1, no such file",
        "send --samples-in /dev/null --samples-out @there @file, 1, during the handshake",
        "send --audio=no-such-card @file, 1, sound device",
        "send --audio --loopback @file, 2, --loopback does not go with --audio",
        "serve --audio --port 1, 2, --port does not go with --audio",
        "perf --audio --bidir, 2, --bidir does not go with --audio",
        "serve --modem --carrier bytes, 2, --carrier bytes",
        "serve --modem --symbol-rate 9600, 2, chooses its own symbol rate",
        "serve --modem --sample-rate 5, 2, must be from 1000",
        "serve --modem --low-pass 30000, 2, below half the sample rate",
        "serve --impulse-response @gone, 2, there is no file",
    })
    void aMistakeIsNamed(String command, int status, String words) {
        try (Background run = start(OutputStream.nullOutputStream(), command)) {
            assertEquals(status, run.status.join(), run.errLines()::toString);
            assertTrue(run.errLines().toString().contains(words), run.errLines()::toString);
        }
    }
}
