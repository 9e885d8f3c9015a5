package io.dhuff.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.Channel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each example runs in a process of its own, which also shows that no thread outlives it. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class ManualTest {
    @TempDir
    Path folder;

    @Test
    void theReadmesExampleRunsAndEnds() throws Exception {
        assumeTrue(Channel.class.getResource("IoHandler.class") != null, "the example is for Netty 4.2");
        List<String> blocks = javaBlocks("README.md");
        assertEquals(List.of("hello"), run(blocks.get(1) + blocks.get(0)));
    }

    @Test
    void theMessagingExampleRunsAndEnds() throws Exception {
        assertEquals(
                List.of("one way", "hello, world"),
                run(javaBlocks("docs/messaging.md").get(0)));
    }

    private static List<String> javaBlocks(String page) throws Exception {
        return Pattern.compile("(?s)```java(.*?)```")
                .matcher(Files.readString(Path.of("..", page)))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private List<String> run(String program) throws Exception {
        Path source = Files.writeString(folder.resolve("Example.java"), program);
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process example = new ProcessBuilder(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString())
                .start();
        try {
            String out = new String(example.getInputStream().readAllBytes(), UTF_8);
            assertEquals(
                    0, example.waitFor(), new String(example.getErrorStream().readAllBytes(), UTF_8));
            return out.lines().toList();
        } finally {
            example.destroyForcibly();
        }
    }
}
