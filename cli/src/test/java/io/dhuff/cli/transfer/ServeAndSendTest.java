package io.dhuff.cli.transfer;

import static io.dhuff.cli.Background.serve;
import static io.dhuff.cli.Background.waitUntil;
import static io.dhuff.cli.Run.dhuff;
import static io.dhuff.cli.Run.dhuffWithInput;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.cli.Background;
import io.dhuff.cli.Main;
import io.dhuff.cli.Run;
import io.dhuff.client.DhuffClient;
import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class ServeAndSendTest {
    private static final byte[] LINES = IntStream.range(0, 200)
            .mapToObj(i -> i % 50 == 7 ? "\n" : "sensor=boiler-" + i % 7 + ";celsius=" + i * 37 % 100 + "\r\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8);

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"--arity=3", "--arity=256", "--snr=20"})
    void linesArriveExactlyAndTheOneOffServerEnds(String option) {
        try (Background server = serve(out, "--one-off", option)) {
            Run send = dhuffWithInput(LINES, "send", option, server.address(), "-");
            assertEquals(0, send.status(), send.err());
            assertArrayEquals(LINES, out.toByteArray());
            assertTrue(send.err().contains("messages      200, all confirmed"), send.err());
            assertTrue(send.err().contains("bytes before  " + (LINES.length - 200)), send.err());
            assertEquals(option.startsWith("--snr"), send.err().contains("samples"), send.err());
            assertEquals(0, server.status.join(), server.errLines()::toString);
            assertEquals(List.of("listening on 127.0.0.1:" + server.port()), server.errLines());
        }
    }

    @Test
    void codebookIsSharedUnlessItIsKept() throws IOException {
        Codebook codebook = new CodebookTrainer().add(LINES).train();
        String book = folder.resolve("book.dhc").toString();
        codebook.write(Path.of(book));
        String hash = codebook.hash().substring(0, 12);
        try (Background server = serve(out)) {
            assertFalse(dhuffWithInput(LINES, "send", "--codebook", book, "--no-share-codebook", server.address(), "-")
                    .err()
                    .contains(hash));
            assertTrue(dhuffWithInput(LINES, "send", "--codebook", book, server.address(), "-")
                    .err()
                    .contains(hash));
        }
        try (Background server = serve(out, "--codebook", book)) {
            assertTrue(dhuffWithInput(LINES, "send", "--no-learn", server.address(), "-")
                    .err()
                    .contains(hash));
        }
    }

    @Test
    void historyIsOnWhereNothingElseIsAskedFor() {
        String byDefault = dhuffWithInput(LINES, "send", "--loopback", "-").err();
        assertTrue(byDefault.contains("history       131072 bytes") && byDefault.contains("verified"), byDefault);
        String plain =
                dhuffWithInput(LINES, "send", "--loopback", "--no-learn", "-").err();
        assertTrue(plain.contains("built-in") && !plain.contains("history"), plain);
        String asked = dhuffWithInput(LINES, "send", "--loopback", "--no-learn", "--history", "2k", "--stream", "-")
                .err();
        assertTrue(asked.contains("history       2048 bytes") && asked.contains("verified"), asked);
        assertEquals(
                2,
                dhuffWithInput(LINES, "send", "--loopback", "--history", "2M", "-")
                        .status());
    }

    @Test
    void sendLearnsIfItIsAskedToOrIfTheServerRefusesHistory() {
        byte[] many = new String(LINES, UTF_8).repeat(8).getBytes(UTF_8);
        assertTrue(
                dhuffWithInput(many, "send", "--loopback", "--learn", "-").err().contains("learned"));
        try (Background server = serve(new ByteArrayOutputStream(), "--history", "0")) {
            String refused = dhuffWithInput(many, "send", "--history", "4096", server.address(), "-")
                    .err();
            assertTrue(refused.contains("learned") && refused.contains("the server refused it"), refused);
        }
    }

    @Test
    void everyEchoComesBackBeforeSendEnds() {
        byte[] large = noise(1 << 20);
        byte[] records = new byte[3 + large.length + 1];
        records[0] = records[1] = (byte) 0x80;
        records[2] = 0x40;
        System.arraycopy(large, 0, records, 3, large.length);
        try (Background server = serve(out, "--one-off", "--echo", "--split", "delimited")) {
            Run send = dhuffWithInput(
                    records, "send", "--split", "delimited", "--no-learn", "--print", server.address(), "-");
            assertEquals(0, send.status(), send.err());
            assertArrayEquals(records, send.outBytes());
            assertArrayEquals(records, out.toByteArray());
            assertEquals(0, server.status.join(), server.errLines()::toString);
        }
    }

    @ParameterizedTest
    @CsvSource({"--stream,--stream", "--stream,--split=file", "--split=file,--split=file", "--split=file,--stream"})
    void fileOverTheMessageLimitPassesAsAStream(String serveOption, String sendOption) {
        byte[] file = noise(200_000);
        try (Background server = serve(out, serveOption, "--max-message-bytes", "1000")) {
            assertEquals(
                    0,
                    dhuffWithInput(file, "send", sendOption, "--no-learn", server.address(), "-")
                            .status());
            assertArrayEquals(file, out.toByteArray());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--stream", "--split=file", "--split=lines"})
    void whatAServerOfMessagesCannotTakeSaysToStream(String option) {
        try (Background server = serve(out, "--max-message-bytes", "1000")) {
            assertFailure(dhuffWithInput(new byte[1001], "send", option, server.address(), "-"), "--stream");
            assertEquals(0, out.size());
        }
    }

    @Test
    void anEchoOverTheClientsLimitFailsTheSend() {
        try (Background server = serve(out, "--one-off", "--echo")) {
            byte[] lines = bytes("short\n" + "long ".repeat(20) + "\nshort\n");
            assertFailure(
                    dhuffWithInput(lines, "send", "--max-message-bytes", "64", server.address(), "-"), "cannot echo");
        }
    }

    @Test
    void linesSentToAServerOfStreamsBringAWarning() {
        try (Background server = serve(out, "--one-off", "--stream")) {
            Run send = dhuffWithInput(bytes("a\nb\n"), "send", server.address(), "-");
            assertEquals(0, send.status(), send.err());
            assertTrue(send.err().contains("give --stream"), send.err());
        }
    }

    @Test
    void streamsOfTwoClientsAreNotMixed() {
        try (Background server = serve(out, "--stream");
                DhuffClient second = connect(server)) {
            try (DhuffClient first = connect(server)) {
                first.send(bytes("a1 "));
                first.connection().confirm().join();
                second.send(bytes("b1")).join();
                first.send(bytes("a2 "));
            }
            second.connection().confirm().join();
            assertEquals("a1 a2 b1", out.toString(UTF_8));
        }
    }

    @Test
    void lineOfASlowPipeGoesAtOnceAndALostServerIsNoticed() throws IOException {
        PipedOutputStream pipe = new PipedOutputStream();
        Background server = serve(out);
        try (Background send = new Background(new PipedInputStream(pipe), out, "send", server.address(), "-")) {
            pipe.write(bytes("first\nunfinished"));
            pipe.flush();
            waitUntil(() -> out.toString(UTF_8).equals("first\n"));
            server.close();
            assertEquals(1, send.status.join());
            assertEquals(1, send.errLines().size(), send.errLines()::toString);
        } finally {
            pipe.close();
        }
    }

    @Test
    void badClientGetsOneLineAndTheServerGoesOn() throws IOException {
        try (Background server = serve(out)) {
            speakHttp(server);
            waitUntil(() -> server.errLines().size() == 2);
            assertEquals(0, dhuffWithInput(LINES, "send", server.address(), "-").status());
            assertEquals(2, server.errLines().size());
            assertTrue(server.errLines().get(1).startsWith("dhuff: client 127.0.0.1:"));
        }
        try (Background server = serve(out, "--one-off", "--arity", "2")) {
            assertFailure(dhuffWithInput(LINES, "send", "--arity", "3", server.address(), "-"), "no common arity");
            assertEquals(1, server.status.join());
            assertEquals(2, server.errLines().size());
        }
    }

    @ParameterizedTest
    @CsvSource({"--carrier=bytes,--snr=20", "--carrier=levels,--carrier=bytes"})
    void differentCarriersAreSuggestedAsTheCause(String serveOption, String sendOption) {
        try (Background server = serve(out, serveOption)) {
            assertFailure(dhuffWithInput(LINES, "send", sendOption, server.address(), "-"), "carrier");
        }
    }

    @Test
    void portInUseAndPortNotInUseAreNamedPlainly() {
        String address;
        try (Background server = serve(out)) {
            address = server.address();
            assertFailure(dhuff("serve", "--port", "" + server.port()), address + ": Address already in use");
        }
        assertEquals(
                "dhuff: cannot connect to " + address + ": Connection refused",
                dhuff("send", address, "-").err().strip());
    }

    @Test
    void nothingIsConfirmedAfterAFailedWrite() {
        OutputStream full = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("No space left on device");
            }
        };
        try (Background server = serve(full)) {
            assertFailure(dhuffWithInput(LINES, "send", server.address(), "-"), server.address());
            assertEquals(1, server.status.join());
            assertEquals(
                    List.of("dhuff: cannot write to standard output: No space left on device"),
                    server.errLines().subList(1, server.errLines().size()));
        }
    }

    @Test
    void blockedOutputDelaysTheConfirmationButNotHeartbeats() {
        CompletableFuture<Void> unblocked = new CompletableFuture<>();
        OutputStream blocked = new ByteArrayOutputStream() {
            @Override
            public void flush() {
                unblocked.join();
            }
        };
        try (Background server = serve(blocked, "--heartbeat", "0.25");
                DhuffClient client = DhuffClient.builder()
                        .heartbeat(Duration.ofMillis(250))
                        .connect("127.0.0.1", server.port())
                        .join()) {
            client.send(bytes("one"));
            CompletableFuture<Void> confirmed = client.connection().confirm();
            long heardBytes = client.connection().received().wireBytes();
            // A heartbeat takes 4 bytes.
            waitUntil(() -> confirmed.isDone() || client.connection().received().wireBytes() >= heardBytes + 4 * 4);
            assertFalse(confirmed.isDone());
            unblocked.complete(null);
            confirmed.join();
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void sigtermDrainsAndSucceeds() throws Exception {
        Process server = process("serve", "--port", "0");
        try (BufferedReader err = server.errorReader()) {
            String listening = err.lines()
                    .filter(line -> line.startsWith("listening"))
                    .findFirst()
                    .orElseThrow();
            DhuffClient client = DhuffClient.builder()
                    .connect("127.0.0.1", Integer.parseInt(listening.replaceAll(".*:", "")))
                    .join();
            client.send(bytes("last words")).join();
            server.toHandle().destroy();
            client.closed().join();
            client.connection().confirm().join();
            assertEquals("last words\n", new String(server.getInputStream().readAllBytes(), UTF_8));
            assertEquals(0, server.waitFor());
        } finally {
            server.destroyForcibly();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "send",
                "send file.txt",
                "send 127.0.0.1:0 -",
                "send --loopback",
                "send --loopback --stream --split lines -",
                "send --loopback --tls -",
                "send --loopback --heartbeat 0.01 -",
                "serve --port 65536",
                "serve --tls-cert a.pem",
                "serve --tls-ca a.pem",
                "serve --grace -1",
                "serve --max-message-bytes 0",
                "serve --snr 20 --carrier bytes"
            })
    void wrongUsageIsOneLineAndStatusTwo(String command) {
        Run run = dhuff(command.split(" "));
        assertEquals(2, run.status(), run.err());
        assertEquals(1, run.err().lines().count());
    }

    @Test
    void killedSenderDoesNotPassForOneThatFinished() throws IOException {
        try (Background server = serve(out, "--stream", "--one-off")) {
            Process send = process("send", "--stream", server.address(), "-");
            try {
                send.getOutputStream().write(bytes("half"));
                send.getOutputStream().flush();
                waitUntil(() -> out.size() == 4);
                send.toHandle().destroyForcibly();
                assertEquals(1, server.status.join());
            } finally {
                send.destroyForcibly();
            }
        }
    }

    @Test
    void missingFileIsFoundBeforeAnythingIsSent() {
        try (Background server = serve(out)) {
            assertFailure(
                    dhuffWithInput(LINES, "send", server.address(), "-", "missing.txt"), "missing.txt: no such file");
            assertEquals(0, out.size());
        }
    }

    @Test
    void fingerprintsTellMovedBoundariesApart() {
        Fingerprint one = new Fingerprint(true);
        Fingerprint other = new Fingerprint(true);
        Stream.of("ab", "c").forEach(message -> one.add(bytes(message)));
        Stream.of("a", "bc").forEach(message -> other.add(bytes(message)));
        assertFalse(Arrays.equals(one.finish(), other.finish()));
    }

    static void assertFailure(Run run, String words) {
        assertEquals(1, run.status(), run.err());
        assertEquals(1, run.err().lines().count(), run.err());
        assertTrue(run.err().contains(words), run.err());
    }

    private static Process process(String... args) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Stream<String> launch = Stream.of(java, "-cp", System.getProperty("java.class.path"), Main.class.getName());
        return new ProcessBuilder(Stream.concat(launch, Stream.of(args)).toList()).start();
    }

    private static void speakHttp(Background server) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.getOutputStream().write(bytes("GET / HTTP/1.1\r\n\r\n"));
            socket.getInputStream().readAllBytes();
        }
    }

    private static DhuffClient connect(Background server) {
        return DhuffClient.builder().connect("127.0.0.1", server.port()).join();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(length).nextBytes(bytes);
        return bytes;
    }
}
