package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A signal needs a process of its own. SIGTERM reaches Java as Ctrl-C does. */
@Timeout(120)
@DisabledOnOs(OS.WINDOWS)
class InterruptionTest {
    @Test
    void sendSaysWhatWasConfirmedAndTheServerKnowsThatMoreWasToCome() throws Exception {
        ByteArrayOutputStream served = new ByteArrayOutputStream();
        try (Background server = Background.serve(served, "--one-off")) {
            Process send = start("send", "--no-learn", server.address(), "-");
            send.getOutputStream().write("one\ntwo\nthree\n".getBytes(UTF_8));
            send.getOutputStream().flush();
            Background.waitUntil(() -> served.toString(UTF_8).endsWith("three\n"));
            send.toHandle().destroy();

            assertEquals(
                    List.of("dhuff: interrupted; " + server.address() + " confirmed the first 3 messages, of 11 bytes"),
                    send.errorReader().lines().toList());
            assertEquals(1, server.status.get());
            assertTrue(server.errLines().get(1).endsWith("the sender was interrupted"), server.errLines()::toString);
        }
    }

    @Test
    void aSweepKeepsItsFinishedPointsInItsOutputAndItsReport(@TempDir Path folder) throws Exception {
        Path report = folder.resolve("sweep.html");
        Process perf = start(
                "perf",
                "--loopback",
                "--snr",
                "20-21:0.002",
                "-t",
                "0.02",
                "--json-stream",
                "--report",
                report.toString());
        BufferedReader out = perf.inputReader();
        assertTrue(out.readLine().startsWith("{\"event\":\"point\""));
        perf.toHandle().destroy();

        List<String> rest = out.lines().toList();
        assertTrue(rest.get(rest.size() - 1).startsWith("{\"event\":\"end\""));
        assertEquals(
                List.of("interrupted after " + rest.size() + " of 501 tests", "wrote " + report),
                perf.errorReader().lines().toList());
        assertTrue(Files.readString(report).contains("\"points\":[{\"snr_db\":20"));
    }

    private static Process start(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).start();
    }
}
