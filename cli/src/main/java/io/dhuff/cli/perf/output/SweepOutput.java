package io.dhuff.cli.perf.output;

import static io.dhuff.cli.perf.output.Units.text;

import io.dhuff.Carrier;
import io.dhuff.channel.ChannelTheory;
import io.dhuff.cli.io.Waveforms;
import io.dhuff.cli.perf.result.Flow;
import io.dhuff.cli.perf.result.Latency;
import io.dhuff.cli.perf.result.Point;
import io.dhuff.cli.perf.result.Reception;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.cli.perf.result.Start;
import io.dhuff.cli.perf.result.Sweep;
import io.dhuff.cli.report.Json;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A sweep as a table, or as JSON. */
public final class SweepOutput {
    private SweepOutput() {}

    public static void printJson(PrintWriter out, Sweep sweep, @Nullable String title) {
        out.println(json(sweep).put("title", title).indented());
        out.flush();
    }

    static Json json(Sweep sweep) {
        Json plan = JsonParts.plan(sweep.plan())
                .put("carrier", JsonParts.name(sweep.carrier()))
                .put("modem", sweep.usesModem() ? true : null)
                .put("virtual_time", sweep.virtualTime());
        return new Json()
                .put("start", JsonParts.header().put("test_start", plan))
                .put("points", sweep.points().stream().map(SweepOutput::json))
                .put("error", sweep.error());
    }

    /** A test that failed has no goodput here, and keeps what theory says of it. */
    static Json json(Point point) {
        Double snrDb = point.lineSnrDb();
        Integer arity = point.arity();
        Json json = new Json()
                .put("snr_db", point.snrDb())
                .put("arity_asked", arity == null ? "auto" : arity)
                .put("capacity", snrDb == null ? null : ChannelTheory.capacity(snrDb))
                .put("peak_limited_capacity", snrDb == null ? null : ChannelTheory.peakLimitedCapacity(snrDb));
        Flow flow = point.flow();
        Start start = point.outcome().start();
        if (flow == null || start == null) {
            return json.put(
                            "symbol_error_rate_theory",
                            snrDb == null || arity == null ? null : ChannelTheory.symbolErrorRate(arity, snrDb))
                    .put("error", point.outcome().error());
        }
        Span span = flow.received();
        Latency latency = point.outcome().latency();
        return json.put("bits_per_second", span.bitsPerSecond())
                .put("messages_per_second", span.messagesPerSecond())
                .put("bits_per_sample", start.isLevels() ? span.bitsPerSample() : null)
                .put("symbol_error_rate_theory", start.isLevels() ? span.symbolErrorRateInTheory() : null)
                .put("line", JsonParts.line(start, flow))
                .put("latency", latency == null ? null : JsonParts.latency(latency))
                .put(
                        "intervals",
                        point.intervals().stream()
                                .map(interval -> new Json()
                                        .put("start", interval.startNanos() / 1e9)
                                        .put("end", interval.endNanos() / 1e9)
                                        .put("bits_per_second", interval.bitsPerSecond())
                                        .put("omitted", interval.omitted())));
    }

    public static void printTable(PrintWriter out, Units units, Sweep sweep) {
        out.println("Payload: " + Units.printable(sweep.plan().payload().describe()));
        Double symbolRate = sweep.plan().simulation().symbolRate();
        out.println("Carrier: " + JsonParts.name(sweep.carrier())
                + (sweep.usesModem() ? ", through the modem, where a sample is one digit" : "")
                + (symbolRate == null ? "" : ", simulated at " + Units.plain(symbolRate) + " samples a second")
                + (sweep.virtualTime() ? ", in virtual time" : ""));
        Map<Double, List<Point>> rows = sweep.points().stream()
                .filter(point -> point.snrDb() != null)
                .collect(Collectors.groupingBy(Point::snrDb, LinkedHashMap::new, Collectors.toList()));
        if (rows.size() > 1
                && !sweep.usesModem()
                && sweep.points().size() > 2 * rows.size()
                && !sweep.plan().latency()) {
            printGrid(out, rows);
        } else {
            printList(out, units, sweep);
        }
        out.flush();
    }

    /** In each row the automatic choice comes last. */
    private static void printGrid(PrintWriter out, Map<Double, List<Point>> rows) {
        out.println("Verified bits a sample, by SNR and arity; - marks a test that failed\n");
        StringBuilder line = new StringBuilder("SNR dB");
        for (Point point : rows.values().iterator().next()) {
            line.append(text(" %5s", Objects.toString(point.arity(), "auto")));
        }
        out.println(line + " chose capacity  hard");
        rows.forEach((snrDb, points) -> {
            StringBuilder row = new StringBuilder(text("%6s", Units.plain(snrDb)));
            for (Point point : points) {
                Flow flow = point.flow();
                row.append(
                        flow == null
                                ? text(" %5s", point.isFinished() ? "-" : "")
                                : text(" %5.2f", flow.received().bitsPerSample()));
            }
            Point last = points.get(points.size() - 1);
            Flow automatic = last.flow();
            out.println(row
                    + text(
                            " %5s %8.2f %5.2f",
                            automatic == null
                                    ? (last.isFinished() ? "-" : "")
                                    : automatic.received().arity(),
                            ChannelTheory.peakLimitedCapacity(snrDb),
                            ChannelTheory.capacity(snrDb)));
        });
    }

    private static void printList(PrintWriter out, Units units, Sweep sweep) {
        boolean levels = sweep.carrier() == Carrier.LEVELS;
        boolean latency = sweep.plan().latency();
        out.println();
        out.println((levels ? "SNR dB  " : "") + "   Arity  Goodput          Msgs/sec  Compression"
                + (levels ? "  Bits/sample  Capacity   Hard    Errors    Theory  Resent" : "")
                + (latency ? "    p50 ms    p99 ms" : "")
                + (sweep.usesModem() ? "  Waveform" : ""));
        for (Point point : sweep.points()) {
            Double snrDb = point.snrDb();
            String row = levels ? text("%6s  ", snrDb == null ? "-" : Units.plain(snrDb)) : "";
            Flow flow = point.flow();
            if (flow == null) {
                out.println(row
                        + text(
                                "%8s  failed: %s",
                                Objects.toString(point.arity(), "auto"),
                                Units.printable(String.valueOf(point.outcome().error()))));
                continue;
            }
            Span span = flow.received();
            row += text(
                    "%8s  %-15s %9.0f  %10.2fx",
                    (point.arity() == null ? "auto " : "") + span.arity(),
                    units.rate(span.bitsPerSecond()),
                    span.messagesPerSecond(),
                    span.compression());
            if (levels) {
                Double lineSnrDb = point.lineSnrDb();
                row += text(
                        "  %11.3f  %8s  %5s  %8s  %8s  %6d",
                        span.bitsPerSample(),
                        lineSnrDb == null ? "-" : text("%.3f", ChannelTheory.peakLimitedCapacity(lineSnrDb)),
                        lineSnrDb == null ? "-" : text("%.3f", ChannelTheory.capacity(lineSnrDb)),
                        Units.errorRate(span.symbolErrorRate()),
                        Units.errorRate(span.symbolErrorRateInTheory()),
                        flow.sent().blocksResent());
            }
            Reception reception = flow.first().reception();
            Reception.Tuning modem = reception == null ? null : reception.modem();
            Latency trips = point.outcome().latency();
            out.println(row
                    + (latency && trips != null ? text("  %8.3f  %8.3f", trips.millisAt(50), trips.millisAt(99)) : "")
                    + (modem == null ? "" : "  " + Waveforms.describe(modem.symbolRate(), modem.centreHz())));
        }
    }
}
