package io.dhuff.cli.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
    private static String drawn(boolean terminal) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        AtomicLong nanos = new AtomicLong();
        try (ProgressBar bar = new ProgressBar(new PrintStream(err, true, UTF_8), "go", terminal, nanos::get)) {
            bar.update(1, 10);
            nanos.set(200_000_000);
            bar.update(5, 10);
            bar.update(6, 10);
        }
        return err.toString(UTF_8);
    }

    @Test
    void aTerminalGetsAFewRedrawsAndThenACleanLine() {
        String line = "go [###############---------------]  50%";
        assertEquals("\r" + line + "\r" + " ".repeat(line.length()) + "\r", drawn(true));
    }

    @Test
    void aPipeGetsNothing() {
        assertEquals("", drawn(false));
    }
}
