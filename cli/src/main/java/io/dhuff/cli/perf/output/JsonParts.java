package io.dhuff.cli.perf.output;

import io.dhuff.channel.ChannelTheory;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Counts;
import io.dhuff.cli.perf.result.Flow;
import io.dhuff.cli.perf.result.Latency;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Reception;
import io.dhuff.cli.perf.result.Sent;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.cli.perf.result.Start;
import io.dhuff.cli.report.Json;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.HdrHistogram.HistogramIterationValue;

/** The parts of the JSON. A name that iperf3 has keeps its place and its meaning; the rest are ours. */
final class JsonParts {
    private static final int PERCENTILES_PER_HALVING = 4;

    private JsonParts() {}

    /** What {@code start} holds even if no connection was made. */
    static Json header() {
        OffsetDateTime now = OffsetDateTime.now(ZoneOffset.UTC);
        String version = JsonParts.class.getPackage().getImplementationVersion();
        return new Json()
                .put("version", "dhuff " + Objects.requireNonNullElse(version, "(not packaged)"))
                .put(
                        "system_info",
                        Units.text(
                                "%s %s %s, Java %s",
                                System.getProperty("os.name"),
                                System.getProperty("os.version"),
                                System.getProperty("os.arch"),
                                System.getProperty("java.version")))
                .put(
                        "timestamp",
                        new Json()
                                .put("time", DateTimeFormatter.RFC_1123_DATE_TIME.format(now))
                                .put("timesecs", now.toEpochSecond()));
    }

    static Json start(Start start) {
        Start.Stream first = start.first();
        return new Json()
                .put("connected", start.streams().stream().map(JsonParts::connection))
                .putAll(header())
                .put(
                        start.isClient() ? "connecting_to" : "accepted_connection",
                        new Json()
                                .put("host", first.remote().host())
                                .put("port", first.remote().port()))
                .put("sock_bufsize", start.plan().socketBufferBytes())
                .put("sndbuf_actual", first.buffers().sendBytes())
                .put("rcvbuf_actual", first.buffers().receiveBytes())
                .put("target_bitrate", start.plan().pace().bitsPerSecond())
                .put(
                        "test_start",
                        plan(start.plan())
                                .put("carrier", name(first.carrier()))
                                .put("sample_format", start.isLevels() ? name(first.sampleFormat()) : null)
                                .put("codebook", first.codebook())
                                .put("history_bytes", first.historyBytes()));
    }

    /** A server that prints one JSON document gives that, and any other gives text. */
    static Json serverOutput(Outcome outcome) {
        String output = outcome.serverOutput();
        Json document = output == null ? null : Json.parse(output);
        return document != null
                ? new Json().put("server_output_json", document)
                : new Json().put("server_output_text", output);
    }

    private static Json connection(Start.Stream stream) {
        return new Json()
                .put("socket", stream.id())
                .put("local_host", stream.local().host())
                .put("local_port", stream.local().port())
                .put("remote_host", stream.remote().host())
                .put("remote_port", stream.remote().port());
    }

    static Json plan(Plan plan) {
        PayloadSpec.FileId file = plan.payload().file();
        return new Json()
                .put("protocol", "TCP")
                .put("num_streams", plan.streams())
                .put("blksize", plan.payload().messageBytes())
                .put("omit", seconds(plan.omitNanos()))
                .put("duration", seconds(plan.extent().nanos()))
                .put("bytes", plan.extent().bytes())
                .put("blocks", plan.extent().messages())
                .put("reverse", plan.direction() == Plan.Direction.REVERSE ? 1 : 0)
                .put("bidir", plan.direction() == Plan.Direction.BOTH ? 1 : 0)
                .put("target_bitrate", plan.pace().bitsPerSecond())
                .put("target_message_rate", plan.pace().messagesPerSecond())
                .put("interval", seconds(plan.intervalNanos()))
                .put("latency", plan.latency() ? 1 : 0)
                .put("payload", name(plan.payload().kind()))
                .put("payload_file", file == null ? null : file.name())
                .put("payload_description", plan.payload().describe())
                .put("simulated_snr_db", plan.simulation().snrDb())
                .put("symbol_rate", plan.simulation().symbolRate());
    }

    /** Whole seconds stay integers, as in iperf3, for readers with types. */
    private static Number seconds(long nanos) {
        if (nanos % 1_000_000_000 == 0) {
            return nanos / 1_000_000_000;
        }
        return nanos / 1e9;
    }

    static Json interval(Plan plan, List<Flow> flows) {
        Json json = new Json()
                .put(
                        "streams",
                        flows.stream()
                                .flatMap(flow -> flow.parts().stream())
                                .map(part -> socket(part).putAll(intervalSpan(part.received(), part))));
        flows.forEach(flow -> json.put("sum" + suffix(plan, flow), intervalSpan(flow.received(), flow.first())));
        return json;
    }

    private static Json intervalSpan(Span span, Flow.Part part) {
        Json json = received(span, part).put("omitted", span.omitted()).put("arity", span.arity());
        if (span.counts().samples() > 0) {
            json.put("snr_db", span.snrDb())
                    .put("symbol_error_rate", span.symbolErrorRate())
                    .put("bits_per_sample", span.bitsPerSample());
        }
        return json;
    }

    static Json end(Outcome outcome) {
        Start start = outcome.start();
        Json json = new Json();
        if (start == null || outcome.error() != null) {
            return json;
        }
        json.put(
                "streams",
                outcome.flows().stream()
                        .flatMap(flow -> flow.parts().stream())
                        .map(part -> new Json()
                                .put("sender", socket(part).putAll(sent(part.sent(), part)))
                                .put("receiver", socket(part).putAll(received(part.received(), part)))));
        for (Flow flow : outcome.flows()) {
            String suffix = suffix(start.plan(), flow);
            json.put("sum_sent" + suffix, sent(flow.sent(), flow.first()))
                    .put("sum_received" + suffix, received(flow.received(), flow.first()))
                    .put("line" + suffix, line(start, flow));
        }
        Latency latency = outcome.latency();
        return json.put("latency", latency == null ? null : latency(latency))
                .put(
                        "cpu_utilization_percent",
                        new Json()
                                .put("host_total", outcome.localCpu().totalPercent())
                                .put("host_user", outcome.localCpu().userPercent())
                                .put("host_system", outcome.localCpu().systemPercent())
                                .put("remote_total", outcome.remoteCpu().totalPercent())
                                .put("remote_user", outcome.remoteCpu().userPercent())
                                .put("remote_system", outcome.remoteCpu().systemPercent()));
    }

    private static String suffix(Plan plan, Flow flow) {
        return plan.direction() == Plan.Direction.BOTH && flow.first().stream().reverse() ? "_bidir_reverse" : "";
    }

    private static Json socket(Flow.Part part) {
        return new Json().put("socket", part.stream().id());
    }

    private static Json sent(Sent sent, Flow.Part part) {
        return new Json()
                .put("start", 0)
                .put("end", sent.seconds())
                .put("seconds", sent.seconds())
                .put("bytes", sent.bytes())
                .put("bits_per_second", sent.bitsPerSecond())
                .put("messages", sent.messages())
                .put("messages_per_second", sent.messagesPerSecond())
                .put("retransmits", sent.blocksResent())
                .put("sender", part.stream().sender());
    }

    private static Json received(Span span, Flow.Part part) {
        return new Json()
                .put("start", span.startNanos() / 1e9)
                .put("end", span.endNanos() / 1e9)
                .put("seconds", span.seconds())
                .put("bytes", span.counts().bytes())
                .put("bits_per_second", span.bitsPerSecond())
                .put("messages", span.counts().messages())
                .put("messages_per_second", span.messagesPerSecond())
                .put("wire_bytes", span.counts().wireBytes())
                .put("sender", part.stream().sender());
    }

    static Json line(Start start, Flow flow) {
        Span span = flow.received();
        Counts counts = span.counts();
        Json json = new Json()
                .put("carrier", name(start.first().carrier()))
                .put("arity", span.arity())
                .put("wire_bytes", counts.wireBytes())
                .put("compression", span.compression());
        Reception reception = flow.first().reception();
        Double snrDb = span.snrDb();
        if (reception == null || snrDb == null) {
            return json;
        }
        double theoryDb = Objects.requireNonNullElse(start.plan().simulation().snrDb(), snrDb);
        Reception.Tuning modem = reception.modem();
        if (modem != null) {
            json.put(
                    "modem",
                    new Json()
                            .put("symbol_rate", modem.symbolRate())
                            .put("centre_hz", modem.centreHz())
                            .put("snr_db", modem.snrDb()));
        }
        return json.put("samples", counts.samples())
                .put("bits_per_sample", span.bitsPerSample())
                .put("capacity_at_arity", ChannelTheory.capacity(span.arity(), theoryDb))
                .put("capacity", ChannelTheory.capacity(theoryDb))
                .put("peak_limited_capacity", ChannelTheory.peakLimitedCapacity(theoryDb))
                .put("snr_db", snrDb)
                .put("symbol_error_rate", span.symbolErrorRate())
                .put("symbol_error_rate_theory", span.symbolErrorRateInTheory())
                .put("symbols_checked", counts.digitsChecked())
                .put("symbol_errors", counts.digitErrors())
                .put("blocks_sent", flow.sent().blocks())
                .put("blocks_resent", flow.sent().blocksResent())
                .put("blocks_received", counts.blocksReceived())
                .put("blocks_corrected", counts.blocksCorrected())
                .put("blocks_lost", counts.blocksLost())
                .put("parity_symbols", reception.paritySymbols())
                .put("ldpc_share", reception.ldpcShare())
                .put("gain", reception.gain())
                .put("offset", reception.offset())
                .put(
                        "levels",
                        new Json()
                                .put("limit", reception.histogramLimit())
                                .put("thresholds", reception.thresholds().stream())
                                .put("histogram", reception.histogram()));
    }

    static Json latency(Latency latency) {
        List<Json> curve = new ArrayList<>();
        for (HistogramIterationValue value : latency.roundTrips().percentiles(PERCENTILES_PER_HALVING)) {
            curve.add(new Json()
                    .put("percentile", value.getPercentileLevelIteratedTo())
                    .put("ms", value.getValueIteratedTo() / 1e6));
        }
        return new Json()
                .put("mode", name(latency.mode()))
                .put("round_trips", latency.roundTrips().getTotalCount() - latency.unsent())
                .put("unsent", latency.unsent())
                .put("min_ms", latency.millisAt(0))
                .put("mean_ms", latency.roundTrips().getMean() / 1e6)
                .put("p50_ms", latency.millisAt(50))
                .put("p90_ms", latency.millisAt(90))
                .put("p99_ms", latency.millisAt(99))
                .put("p999_ms", latency.millisAt(99.9))
                .put("max_ms", latency.millisAt(100))
                .put("percentiles", curve.stream());
    }

    static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
