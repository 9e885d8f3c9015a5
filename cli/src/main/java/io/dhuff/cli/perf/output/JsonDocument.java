package io.dhuff.cli.perf.output;

import io.dhuff.cli.perf.result.Flow;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Start;
import io.dhuff.cli.report.Json;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers a test into one document, as {@code iperf3 --json} does, whether it succeeds or fails. */
public final class JsonDocument implements Observer {
    /** Bounds the memory of a long test with many streams. */
    private static final int MAX_STREAM_INTERVALS = 100_000;

    private final Consumer<Json> whenDone;
    private final List<List<Flow>> intervals = new ArrayList<>();
    private @Nullable Start start;
    private Json startJson = new Json().put("connected", Stream.empty()).putAll(JsonParts.header());
    private long leftOut;

    JsonDocument(Consumer<Json> whenDone) {
        this.whenDone = whenDone;
    }

    public static Observer printingTo(PrintWriter out, @Nullable String title) {
        return new JsonDocument(document -> {
            out.println(document.put("title", title).indented());
            out.flush();
        });
    }

    @Override
    public void started(Start started) {
        start = started;
        startJson = JsonParts.start(started);
    }

    @Override
    public void interval(List<Flow> flows) {
        if (start != null
                && intervals.size() < MAX_STREAM_INTERVALS / start.streams().size()) {
            intervals.add(flows);
        } else {
            leftOut++;
        }
    }

    @Override
    public void ended(Outcome outcome) {
        Start started = start;
        whenDone.accept(new Json()
                .put("start", startJson)
                .put(
                        "intervals",
                        started == null
                                ? Stream.empty()
                                : intervals.stream().map(flows -> JsonParts.interval(started.plan(), flows)))
                .put("intervals_left_out", leftOut == 0 ? null : leftOut)
                .put("end", JsonParts.end(outcome))
                .putAll(JsonParts.serverOutput(outcome))
                .put("error", outcome.error()));
    }
}
