package io.dhuff.cli;

import static io.dhuff.cli.Run.dhuff;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands, given files in the forms in which people keep them. */
class MessageFilesTest {
    private static final String CAPTURES = "src/test/resources/captures/";
    private static final Path LINES = Path.of(CAPTURES, "messages.txt");

    @TempDir
    private Path folder;

    private String write(String name, byte[] content) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.write(folder.resolve(name), content).toString();
    }

    private String gzip(String name, byte[] content) throws IOException {
        Path file = Path.of(write(name, new byte[0]));
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(content);
        }
        return file.toString();
    }

    private static String eval(String... arguments) {
        Run run = dhuff(Stream.concat(Stream.of("eval", "--json", "--bytes-only", "--arity=2"), Stream.of(arguments))
                .toArray(String[]::new));
        assertEquals("", run.err());
        return run.out();
    }

    @Test
    void everyFormOfTheSameMessagesGivesTheSameEvaluation() throws IOException {
        byte[] lines = Files.readAllBytes(LINES);
        String pretty =
                Files.readAllLines(LINES).toString().replace("{", "\n  {\n    ").replace("\":", "\": ");
        byte[] capture = Files.readAllBytes(Path.of(CAPTURES, "tcpdump-cooked2.pcap"));
        String wanted = eval(LINES.toString());
        assertEquals(wanted, eval(gzip("gzip", lines)));
        assertEquals(wanted, eval(write("zstd", Zstd.compress(lines))));
        assertEquals(wanted, eval("--split=json", write("array", pretty.getBytes(UTF_8))));
        assertEquals(wanted, eval("--capture-port=5001", gzip("pcap", capture)));
        assertEquals(wanted, eval("--capture-port=5003", CAPTURES + "tshark.pcapng"));
    }

    @Test
    void aFolderGivesEachOfItsVisibleFilesOnceInOrderOfName() throws IOException {
        List<String> lines = Files.readAllLines(LINES);
        write("logs/a", (lines.get(0) + "\n" + lines.get(1)).getBytes(UTF_8));
        gzip("logs/b/old.gz", lines.get(2).getBytes(UTF_8));
        String last = write("logs/c", lines.get(3).getBytes(UTF_8));
        write("logs/.hidden/d", "no message".getBytes(UTF_8));
        Path logs = folder.resolve("logs");
        Files.createSymbolicLink(logs.resolve("current"), Path.of("c"));
        Files.createSymbolicLink(logs.resolve("loop"), Path.of("."));
        assertEquals(eval(LINES.toString()), eval(logs.toString()));
        assertTrue(dhuff("train", logs.toString(), "-o", last).err().contains("would overwrite the input"));
    }

    @Test
    void aWarningComesOnceThoughEvalReadsTwice() throws IOException {
        String file = write("pretty", "{\n \"a\": 1\n}\n".getBytes(UTF_8));
        assertEquals(
                List.of("dhuff: warning: " + file
                        + " looks like JSON that is not one message a line; if so, give --split json"),
                dhuff("eval", "--bytes-only", "--arity=2", file).err().lines().toList());
    }

    @Test
    void trainAndPerfReadCapturesToo() {
        String capture = CAPTURES + "tshark.pcapng";
        Run train = dhuff("train", "--bytes-only", "--capture-port=5002", capture, "-o", "-");
        assertTrue(train.err().startsWith("trained on 4 messages of 393 bytes"), train.err());
        Run perf = dhuff("perf", "--loopback", "--payload", capture, "--capture-port=9");
        assertTrue(perf.err().contains("has no UDP or TCP payload that matches --capture-port"), perf.err());
    }

    @Test
    void sendAndEncodeWarnOfAnArchiveAndCarryItUnaltered() throws IOException {
        String file = gzip("log.gz", Files.readAllBytes(LINES));
        Run send = dhuff("send", "--loopback", "--no-learn", file);
        assertEquals(0, send.status());
        assertTrue(send.err().contains("log.gz is gzip, and is not unpacked"), send.err());
        assertTrue(dhuff("encode", file, "-o", "-").err().contains("'gzip -dc FILE'"));
        Run whole = dhuff("encode", "--split=file", file, "-o", "-");
        assertEquals(1, whole.err().lines().count(), whole.err());
        assertArrayEquals(Files.readAllBytes(Path.of(file)), decode(whole).outBytes());
    }

    @Test
    void aRecordingGivesBackCarriageReturnsAndWritesJsonAsLines() throws IOException {
        String cr = write("cr", "a\rb\r".getBytes(UTF_8));
        assertEquals(
                "a\rb\r", decode(dhuff("encode", "--split=cr", cr, "-o", "-")).out());
        String json = write("json", "[ {}, 2 ]".getBytes(UTF_8));
        assertEquals(
                "{}\n2\n",
                decode(dhuff("encode", "--split=json", json, "-o", "-")).out());
    }

    private static Run decode(Run encoded) {
        return Run.dhuffWithInput(encoded.outBytes(), "decode", "-");
    }
}
