package io.dhuff.cli.perf.output;

import static io.dhuff.cli.perf.output.Units.text;

import io.dhuff.channel.ChannelTheory;
import io.dhuff.cli.io.Waveforms;
import io.dhuff.cli.perf.result.Counts;
import io.dhuff.cli.perf.result.Cpu;
import io.dhuff.cli.perf.result.Flow;
import io.dhuff.cli.perf.result.Latency;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Reception;
import io.dhuff.cli.perf.result.Sent;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.cli.perf.result.Start;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A line for each interval, then a summary, in iperf3's layout. */
public final class TextOutput implements Observer {
    private static final String RULE = "- ".repeat(24) + "-";

    private final PrintWriter out;
    private final Units units;
    private final boolean bothEnds;
    private @Nullable Start start;

    /** {@code bothEnds} says that this process runs the server too. */
    public TextOutput(PrintWriter out, Units units, boolean bothEnds) {
        this.out = out;
        this.units = units;
        this.bothEnds = bothEnds;
    }

    @Override
    public void started(Start started) {
        start = started;
        Plan plan = started.plan();
        Start.Stream first = started.first();
        String host = first.remote().host();
        out.println(text(
                started.isClient() ? "Connecting to host %s, port %d" : "Accepted connection from %s, port %d",
                host,
                first.remote().port()));
        if (plan.direction() == Plan.Direction.REVERSE && started.isClient()) {
            out.println("Reverse mode, remote host " + host + " is sending");
        }
        out.println("Payload: " + Units.printable(plan.payload().describe()));
        String format = started.isLevels() ? " (" + first.sampleFormat() + ")" : "";
        String history = first.historyBytes() == 0 ? "" : "; history: " + first.historyBytes() + " bytes";
        out.println(text(
                "Carrier: %s; codebook: %s%s",
                (first.carrier() + format).toLowerCase(Locale.ROOT), first.codebook(), history));
        for (Start.Stream stream : started.streams()) {
            out.println(text(
                    "[%3d] local %s port %d connected to %s port %d",
                    stream.id(),
                    stream.local().host(),
                    stream.local().port(),
                    stream.remote().host(),
                    stream.remote().port()));
        }
        if (plan.intervalNanos() > 0) {
            out.println(heading() + (started.isLevels() ? "  Arity  SNR dB  Errors    Bits/sample" : "  Compression"));
        }
        out.flush();
    }

    @Override
    public void interval(List<Flow> flows) {
        if (start().plan().intervalNanos() == 0) {
            return;
        }
        for (Flow flow : flows) {
            flow.parts().forEach(part -> out.println(intervalLine(label(part.stream(), false), part.received())));
            if (start().plan().streams() > 1) {
                out.println(intervalLine(label(flow.first().stream(), true), flow.received()));
            }
        }
        if (start().plan().streams() > 1) {
            out.println(RULE);
        }
        out.flush();
    }

    private String intervalLine(String label, Span span) {
        Double snrDb = span.snrDb();
        String more = start().isLevels()
                ? text(
                        "  %5d  %6s  %-8s  %11.3f",
                        span.arity(),
                        snrDb == null ? "-" : text("%.1f", snrDb),
                        Units.errorRate(span.symbolErrorRate()),
                        span.bitsPerSample())
                : text("  %10.2fx", span.compression());
        return line(label, span) + more + (span.omitted() ? "  (omitted)" : "");
    }

    @Override
    public void ended(Outcome outcome) {
        if (outcome.error() != null) {
            return;
        }
        if (start().plan().streams() == 1) {
            out.println(RULE);
        }
        out.println(heading());
        for (Flow flow : outcome.flows()) {
            flow.parts().forEach(part -> totals(label(part.stream(), false), part.sent(), part.received()));
            if (flow.parts().size() > 1) {
                totals(label(flow.first().stream(), true), flow.sent(), flow.received());
            }
        }
        outcome.flows().forEach(this::summary);
        if (isBidirectional()) {
            out.println();
        }
        Latency latency = outcome.latency();
        if (latency != null) {
            latency(latency);
        }
        fact(
                "CPU",
                bothEnds
                        ? cpu(outcome.localCpu()) + " for both ends"
                        : cpu(outcome.localCpu()) + " here, " + cpu(outcome.remoteCpu()) + " at the peer");
        String serverOutput = outcome.serverOutput();
        if (serverOutput != null) {
            out.println();
            out.println("Server output:");
            serverOutput.lines().map(Units::printable).forEach(out::println);
        }
        out.flush();
    }

    private void totals(String label, Sent sent, Span received) {
        Counts counts = new Counts(sent.bytes(), sent.messages(), 0, 0, 0, 0, 0, 0, 0, 0);
        out.println(line(label, new Span(0, sent.nanos(), false, counts, 0, null, 0)) + "  sender");
        out.println(line(label, received) + "  receiver");
    }

    private void summary(Flow flow) {
        Span span = flow.received();
        Counts counts = span.counts();
        out.println();
        fact(
                "Goodput",
                text(
                        "%s %s, every byte verified",
                        units.rate(span.bitsPerSecond()).strip(),
                        flow.first().stream().reverse() ? "from server to client" : "from client to server"));
        fact("Messages", text("%,d, or %,.0f a second", counts.messages(), span.messagesPerSecond()));
        fact("Coding", text("arity %d, compression %.2fx", span.arity(), span.compression()));
        Double snrDb = span.snrDb();
        if (!start().isLevels()) {
            fact(
                    "Wire",
                    text(
                            "%s, or %s",
                            Units.bytes(counts.wireBytes()).strip(),
                            units.rate(span.seconds() > 0 ? 8 * (double) counts.wireBytes() / span.seconds() : 0)
                                    .strip()));
        } else if (snrDb != null) {
            Double simulatedDb = start().plan().simulation().snrDb();
            double theoryDb = simulatedDb == null ? snrDb : simulatedDb;
            Reception reception = flow.first().reception();
            Reception.Tuning modem = reception == null ? null : reception.modem();
            if (modem != null) {
                fact(
                        "Modem",
                        Waveforms.describe(modem.symbolRate(), modem.centreHz()) + "; below, a sample is one digit");
            }
            fact(
                    "Samples",
                    text(
                            "%,d, at %.3f bits a sample%s",
                            counts.samples(),
                            span.bitsPerSample(),
                            span.compression() < 1.01
                                    ? ""
                                    : text(" (%.3f as coded)", span.bitsPerSample() / span.compression())));
            fact(
                    "Capacity",
                    text(
                            "%.3f under the peak limit; with hard decisions, %.3f at this arity and %.3f at the best",
                            ChannelTheory.peakLimitedCapacity(theoryDb),
                            ChannelTheory.capacity(span.arity(), theoryDb),
                            ChannelTheory.capacity(theoryDb)));
            fact(
                    "SNR",
                    text("%.1f dB estimated", snrDb)
                            + (simulatedDb == null ? "" : ", " + Units.plain(simulatedDb) + " dB simulated"));
            fact(
                    "Errors",
                    text(
                            "%s of symbols before correction; %s in theory",
                            Units.errorRate(span.symbolErrorRate()), Units.errorRate(span.symbolErrorRateInTheory())));
            fact(
                    "Blocks",
                    text(
                            "%,d received, %,d of them corrected; %,d lost, %,d resent",
                            counts.blocksReceived(),
                            counts.blocksCorrected(),
                            counts.blocksLost(),
                            flow.sent().blocksResent()));
        }
    }

    private void latency(Latency latency) {
        String how = switch (latency.mode()) {
            case ONE_AT_A_TIME -> "one at a time";
            case PACED -> "each timed from when it was due";
            case IDLE -> "on the idle link, after the test";
        };
        fact("Latency", text("%,d round trips, %s", latency.roundTrips().getTotalCount() - latency.unsent(), how));
        fact(
                "",
                text(
                        "min %.3f  p50 %.3f  p90 %.3f  p99 %.3f  p99.9 %.3f  max %.3f ms",
                        latency.millisAt(0),
                        latency.millisAt(50),
                        latency.millisAt(90),
                        latency.millisAt(99),
                        latency.millisAt(99.9),
                        latency.millisAt(100)));
        if (latency.unsent() > 0) {
            fact(
                    "",
                    text(
                            "%,d more were due but not yet sent at the end; each counts with its wait until then",
                            latency.unsent()));
        }
    }

    private void fact(String name, String words) {
        out.println(text("%-9s %s", name, words));
    }

    private static String cpu(Cpu cpu) {
        return text("%.0f%% of a core", cpu.totalPercent());
    }

    private String heading() {
        return "[ ID]" + (isBidirectional() ? "[Role]" : "")
                + " Interval           Transfer     Bitrate          Msgs/sec";
    }

    private String line(String label, Span span) {
        return text(
                "%s %6.2f-%-6.2f sec  %-11s  %-15s %9.0f",
                label,
                span.startNanos() / 1e9,
                span.endNanos() / 1e9,
                Units.bytes(span.counts().bytes()),
                units.rate(span.bitsPerSecond()),
                span.messagesPerSecond());
    }

    private String label(Start.Stream stream, boolean sum) {
        String role = text("[%s-%s]", stream.sender() ? "TX" : "RX", start().isClient() ? "C" : "S");
        return (sum ? "[SUM]" : text("[%3d]", stream.id())) + (isBidirectional() ? role : "");
    }

    private boolean isBidirectional() {
        return start().plan().direction() == Plan.Direction.BOTH;
    }

    private Start start() {
        return Objects.requireNonNull(start);
    }
}
