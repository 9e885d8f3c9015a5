package io.dhuff.cli.perf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.channel.ChannelTheory;
import io.dhuff.cli.Main;
import io.dhuff.cli.Run;
import io.dhuff.cli.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class PerfCommandTest {
    @TempDir
    Path folder;

    @Test
    void textHasIntervalsThenTheSendersAndReceiversTotals() {
        String out = succeeded(perf("--loopback -n 1M -P 2 -f k --arity 3 --payload text"))
                .out();

        assertTrue(out.contains("Payload: text"), out);
        assertTrue(
                out.matches("(?s).*\\[SUM] +0.00-[\\d.]+ +sec +1.00 MBytes +[\\d.]+ Kbits/sec +\\d+ +sender.*"), out);
        assertTrue(
                out.matches("(?s).*\\[SUM] +0.00-[\\d.]+ +sec +1.00 MBytes +[\\d.]+ Kbits/sec +\\d+ +receiver.*"), out);
        assertTrue(out.contains("arity 3, compression"), out);
    }

    @Test
    void historyServesEitherDirection() throws IOException {
        StrictJson json = json(perf("--loopback -R -k 200 --payload text --history 8K -J"));

        assertEquals(8192, json.number("start.test_start.history_bytes"));
        assertNull(json.at("error"));
    }

    @Test
    void jsonWithIdleIntervalsInBothDirectionsIsOneStrictDocument() throws IOException {
        StrictJson json = json(perf("--loopback --bidir -t 1.5 -i 0.1 -b 1K -l 1K -J"));

        assertEquals(0, json.number("intervals.1.sum.bits_per_second"));
        assertEquals(0, json.number("intervals.1.sum_bidir_reverse.bytes"));
        assertEquals(2, json.size("intervals.0.streams"));
        assertEquals(2, json.size("start.connected"));
        for (String sum : List.of("sum_sent", "sum_received", "sum_sent_bidir_reverse", "sum_received_bidir_reverse")) {
            assertEquals(1024, json.number("end." + sum + ".bytes"));
            assertEquals(
                    !sum.endsWith("reverse"), json.at("end." + sum + ".sender").getAsBoolean());
        }
        assertEquals(1000, json.number("start.test_start.target_bitrate"));
        assertEquals(1024, json.number("end.streams.1.receiver.bytes"));
        assertNotNull(json.at("end.cpu_utilization_percent.remote_total"));
        assertNull(json.at("error"));
    }

    @Test
    void jsonOnLevelsGivesTheLineBesideTheory() throws IOException {
        StrictJson json = json(perf("--loopback --carrier levels --arity 4 --snr 19 -n 256K --json"));

        assertEquals(4, json.number("end.line.arity"));
        assertEquals(19, json.number("end.line.snr_db"), 0.3);
        assertEquals(ChannelTheory.symbolErrorRate(4, 19), json.number("end.line.symbol_error_rate_theory"), 1e-9);
        assertEquals(1, json.number("end.line.symbol_error_rate") / ChannelTheory.symbolErrorRate(4, 19), 0.1);
        assertEquals(3, json.size("end.line.levels.thresholds"));
    }

    @Test
    void aJsonStreamIsOneEventALine() throws IOException {
        List<String> events = new ArrayList<>();
        StrictJson last = null;
        for (String line : succeeded(perf("--loopback --latency -k 50 -i 0 --json-stream"))
                .out()
                .lines()
                .toList()) {
            last = StrictJson.parse(line);
            events.add(last.text("event"));
        }

        assertEquals(List.of("start", "interval", "end"), events);
        assertEquals(50, last.number("data.latency.round_trips"));
        assertTrue(last.number("data.latency.p50_ms") > 0);
    }

    @Test
    void aRefusedConnectionGivesADocumentWithTheErrorAndNoReport() throws IOException {
        try (Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
            Run run = perf(
                    "-c 127.0.0.1 -J -p " + notListening.getLocalPort(),
                    "--report",
                    folder.resolve("r.html").toString());

            assertEquals(1, run.status());
            String error = StrictJson.parse(run.out()).text("error");
            assertTrue(error.startsWith("cannot connect to 127.0.0.1:" + notListening.getLocalPort()), error);
            assertEquals("dhuff: " + error, run.err().strip());
        }
        try (Stream<Path> left = Files.list(folder)) {
            assertEquals(List.of(), left.toList());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--payload, none.txt, no such file",
        "--payload, empty, has no bytes",
        "--codebook, empty, empty",
        "--report, none/r.html, none"
    })
    void aBadFileGivesADocumentWithTheError(String option, String name, String words) throws IOException {
        Files.createFile(folder.resolve("empty"));
        Run run = perf("--loopback -J", option, folder.resolve(name).toString());

        assertEquals(1, run.status());
        assertTrue(StrictJson.parse(run.out()).text("error").contains(words), run.out());
    }

    @ParameterizedTest
    @CsvSource({
        "'', bytes",
        "--snr 25, levels",
        "--sample-format i16 -R, levels",
        "--sample-format i8 --arity 5 -P 2, levels"
    })
    void aServerFollowsItsClientsCarrierAndTakesItsPayloadFile(String options, String carrier) throws Exception {
        Path file = Files.writeString(folder.resolve("lines"), "some words\nand more\n".repeat(3000));
        CompletableFuture<String> listening = new CompletableFuture<>();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        PrintStream err = new PrintStream(new ByteArrayOutputStream(), true, UTF_8) {
            @Override
            public void println(String line) {
                listening.complete(line);
            }
        };
        CompletableFuture<Integer> status = CompletableFuture.supplyAsync(
                () -> Main.run(
                        new Streams(InputStream.nullInputStream(), out, err), "perf", "-s", "-1", "-p", "0", "-J"),
                task -> new Thread(task).start());
        String port = listening.get().replace("listening on 127.0.0.1:", "");
        StrictJson client =
                json(perf("-c 127.0.0.1 -k 100 -J -p " + port + " " + options, "--payload", file.toString()));

        assertEquals(0, status.get());
        StrictJson server = StrictJson.parse(out.toString(UTF_8));
        assertEquals(carrier, server.text("start.test_start.carrier"));
        assertEquals(900, client.number("end.sum_received.bytes"));
        assertEquals(client.at("end.line"), server.at("end.line"));
    }

    @Test
    void aSweepShowsHopelessPointsAsFailedAndAddsTheAutomaticChoice() throws IOException {
        StrictJson json = json(perf("--loopback --snr 10-22:12 --arity 2,6 -t 0.2 -J"));

        assertEquals(6, json.size("points"));
        assertEquals(0.93, json.number("points.0.bits_per_sample"), 0.07);
        assertNull(json.at("points.1.bits_per_sample"));
        assertTrue(json.text("points.1.error").startsWith("nothing got through"));
        assertEquals("auto", json.text("points.5.arity_asked"));
        assertTrue(json.number("points.5.bits_per_sample") > 2);
        assertTrue(json.number("points.5.bits_per_sample") < json.number("points.5.peak_limited_capacity"));
        assertEquals(2.82, json.number("points.5.peak_limited_capacity"), 0.005);
        assertEquals(2.72, json.number("points.5.capacity"), 0.005);
    }

    @Test
    void aHopelessTestIsRefusedWithTheErrorRate() {
        Run run = perf("--loopback --snr 10 --arity 16");

        assertEquals(1, run.status());
        assertTrue(run.err().contains("78% of symbols would be wrong"), run.err());
    }

    @Test
    void onlyTheStartOfAHugeFileIsUsedAndTheOutputSaysSo() {
        byte[] lines = "x\n".repeat(1_100_000).getBytes(UTF_8);
        String out = succeeded(Run.dhuffWithInput(lines, "perf", "--loopback", "-k", "5", "--payload", "-"))
                .out();

        assertTrue(out.contains("Payload: the first 2.0 MiB of the file -"), out);
    }

    @Test
    void aSweepIsAGridAndFailsOnlyIfEveryTestDoes() {
        String grid =
                succeeded(perf("--loopback --snr -10,20 --arity 2,16 -t 0.05")).out();
        assertTrue(grid.matches("(?s).*\n +-10 +- +- +- +- +0.07 +0.04\\s+20 +0.9\\d +- +\\d.\\d\\d +[67] .*"), grid);

        Run hopeless = perf("--loopback --snr -20,-10");
        assertEquals(1, hopeless.status());
        assertTrue(hopeless.err().contains("every test failed"), hopeless.err());
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aNameStaysTextInThePage() throws IOException {
        Path file = Files.createDirectories(folder.resolve("<!--<")).resolve("script><b onclick='x'>{{script}}$1\\");
        Files.writeString(file, "words");
        Path report = folder.resolve("r.html");
        succeeded(perf("--loopback -k 10", "--payload", file.toString(), "--report", report.toString()));

        String page = Files.readString(report);
        Matcher data =
                Pattern.compile("type=\"application/json\">([^<]*)</script>").matcher(page);
        assertTrue(data.find());
        StrictJson json = StrictJson.parse(data.group(1));
        assertEquals(file.toString(), json.text("start.test_start.payload_file"));
        assertEquals("idle", json.text("end.latency.mode"));
        assertFalse(page.contains("<b onclick"));
        String markup = page.replaceAll("(?s)<script>.*?</script>", "");
        assertFalse(markup.contains("src=") || markup.contains("href="));
        assertTrue(page.contains("Apache ECharts") && page.contains("Apache License"));
    }

    @Test
    void aSweepOfAritiesOnBytesGivesARowOfCsvEach() {
        List<String> rows = succeeded(perf("--loopback --arity 2,16 -k 200 --payload text --csv"))
                .out()
                .lines()
                .toList();

        assertEquals(3, rows.size());
        assertTrue(rows.get(0).startsWith("snr_db,arity_asked,arity,bits_per_second,"), rows.get(0));
        assertTrue(rows.get(2).startsWith(",16,16,") && rows.get(2).endsWith(",text,,"), rows.get(2));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-t 1|give one of -s, -c HOST and --loopback",
                "-s --loopback|give one of",
                "-s -R|--reverse is for the client",
                "--loopback -1|go with -s",
                "--loopback -t 1 -n 5|exclude each other",
                "--loopback -R --bidir|exclude each other",
                "--loopback -t -1|not a number of seconds",
                "--loopback -n 0|less than 1",
                "--loopback -b fast|not an amount",
                "--loopback -l 2M|the limit is 1M",
                "--loopback -P 0|it must be 1 to 128",
                "--loopback -i 0.01|0.1 s or more",
                "--loopback --snr 30-10|rise",
                "--loopback --snr 0-100:0.001|over 1000 values",
                "--loopback --snr NaN|not a number",
                "--loopback --snr 10-12 --bidir|no --bidir",
                "--loopback --carrier bytes --snr 10|need --carrier levels",
                "--loopback --sample-format i8 --arity 33|up to 32",
                "--loopback -u|does not run over UDP",
                "--loopback -4 -6|exclude each other",
                "--loopback -w 1G|the limit is 512M",
                "-s -w 1M|--window is for the client",
                "--loopback --csv --get-server-output|no place",
                "--loopback --revrese|did you mean '--reverse'?",
                "--loopback -f x|one of kmgtKMGT"
            })
    void wrongUsageSaysWhatIsWrong(String options, String words) {
        Run run = perf(options);

        assertEquals(2, run.status());
        assertTrue(run.err().contains(words), run.err());
    }

    @Test
    void suffixesAndRangesMeanWhatTheyDoInIperf3() {
        assertEquals(3 << 19, new Amounts.Size().convert("1.5m"));
        assertEquals(1.5e6, new Amounts.Rate().convert("1.5M"));
        assertEquals(List.of(-3.0, -2.0, 0.1, 0.2, 0.3, 7.0), Amounts.snrs("7,-3--2,0.1:0.3:0.1"));
    }

    private static Run perf(String options, String... more) {
        return Run.dhuff(Stream.concat(Stream.of(("perf " + options).strip().split(" +")), Stream.of(more))
                .toArray(String[]::new));
    }

    private static Run succeeded(Run run) {
        assertEquals(0, run.status(), run.err());
        return run;
    }

    private static StrictJson json(Run run) throws IOException {
        return StrictJson.parse(succeeded(run).out());
    }
}
