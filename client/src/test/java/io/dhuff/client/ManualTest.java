package io.dhuff.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

final class ManualTest {
    /** In a process of its own, which also shows that no thread outlives the server and the client. */
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void firstExampleRunsAndEnds(@TempDir Path folder) throws Exception {
        String page = Files.readString(Path.of("..", "docs", "messaging.md"));
        int start = page.indexOf("```java") + "```java".length();
        Path source =
                Files.writeString(folder.resolve("Greeter.java"), page.substring(start, page.indexOf("```", start)));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process example =
                new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString()).start();
        try {
            String out = new String(example.getInputStream().readAllBytes(), UTF_8);
            assertEquals(
                    0, example.waitFor(), new String(example.getErrorStream().readAllBytes(), UTF_8));
            assertEquals(List.of("one way", "hello, world"), out.lines().toList());
        } finally {
            example.destroyForcibly();
        }
    }
}
