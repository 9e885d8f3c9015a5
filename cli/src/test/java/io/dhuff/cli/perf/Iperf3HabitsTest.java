package io.dhuff.cli.perf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.cli.Background;
import io.dhuff.cli.Run;
import io.dhuff.cli.perf.output.Strftime;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class Iperf3HabitsTest {
    @Test
    void theWindowHoldsAtBothEndsAndTheServersJsonComesBack() throws IOException {
        try (Background server =
                Background.listening(OutputStream.nullOutputStream(), "perf", "-s", "-1", "-J", "-4")) {
            Run run = perf("-c " + server.address() + " -4 -N -w 40K -k 6 -P 2 --bidir -T run --get-server-output -J");
            StrictJson json = StrictJson.parse(run.out());

            assertEquals("", run.err());
            assertEquals("run", json.text("title"));
            for (String start : List.of("start.", "server_output_json.start.")) {
                assertEquals(40 * 1024, json.number(start + "sock_bufsize"));
                assertEquals(40 * 1024, json.number(start + "sndbuf_actual"));
                assertEquals(40 * 1024, json.number(start + "rcvbuf_actual"));
            }
            assertEquals(6, json.number("server_output_json.end.sum_received.messages"));
        }
    }

    @Test
    void aLogIsAppendedToWithTheTimeAndTitleOnEveryLine(@TempDir Path folder) throws IOException {
        Path log = Files.writeString(folder.resolve("log"), "earlier\n");
        String options = "--loopback -k 3 -R --forceflush --get-server-output --timestamps=%F_ -T run --logfile";
        Run run = Run.dhuff(("perf " + options + " LOG")
                .replace(" ", "\n")
                .replace("LOG", log.toString())
                .split("\n"));

        assertEquals("", run.out() + run.err());
        List<String> lines = Files.readAllLines(log);
        assertEquals("earlier", lines.get(0));
        lines.stream().skip(1).forEach(line -> assertTrue(line.matches("\\d{4}-\\d\\d-\\d\\d_run:  .*"), line));
        assertTrue(String.join("\n", lines)
                .matches("(?s).*Connecting to.*Server output:.*Accepted connection.*receiver.*"));
    }

    @Test
    void timestampsWithNoFormatLeaveTheNextOptionAlone() {
        String out = perf("--loopback --timestamps -k 3").out();
        assertTrue(out.matches("(?s)\\w{3} \\w{3} [ \\d]\\d [\\d:]{8} \\d{4} Connecting.*Messages +3,.*"), out);
    }

    @Test
    void timesAreWrittenAsByStrftime() {
        ZonedDateTime time = ZonedDateTime.of(2024, 3, 3, 16, 5, 9, 0, ZoneOffset.UTC);
        assertEquals(
                "Sun Mar  3 16:05:09 2024|1709481909| 4 PM|063 7 0 +0000|100% %q $1",
                Strftime.format("%c|%s|%l %p|%j %u %w %z|100%% %q $1", time));
    }

    @Test
    void anAddressOfTheOtherVersionIsRefused() {
        assertEquals(
                "dhuff: 127.0.0.1 has no IPv6 address",
                perf("-s -6 -B 127.0.0.1 -p 0").err().strip());
        assertEquals(
                "dhuff: ::1 has no IPv4 address",
                perf("-s -4 -B ::1 -p 0").err().strip());
    }

    @Test
    void bothSpellingsGiveTheVersion() {
        assertTrue(perf("-v").out().startsWith("dhuff "));
        assertEquals(perf("-V").out(), perf("-v").out());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--one-off", "--echo", "--stream"})
    void perfAgainstServeSaysSo(String option) {
        ByteArrayOutputStream served = new ByteArrayOutputStream();
        try (Background server = Background.serve(served, option)) {
            Run run = perf("-c " + server.address());

            assertEquals(1, run.status());
            assertTrue(run.err().contains("the server is 'dhuff serve'"), run.err());
            assertEquals(0, served.size());
        }
    }

    @Test
    void sendAgainstPerfSaysSo() {
        try (Background server = Background.listening(OutputStream.nullOutputStream(), "perf", "-s")) {
            Run run = Run.dhuffWithInput("a line\n".getBytes(UTF_8), "send", server.address(), "-");

            assertEquals(1, run.status());
            assertTrue(run.err().contains("the server is 'dhuff perf -s'"), run.err());
        }
    }

    private static Run perf(String options) {
        return Run.dhuff(("perf " + options).split(" "));
    }
}
