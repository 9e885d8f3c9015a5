package io.dhuff.cli.perf.output;

import io.dhuff.cli.perf.result.Flow;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Point;
import io.dhuff.cli.perf.result.Start;
import io.dhuff.cli.report.Json;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One line of JSON for each event as it happens, as {@code iperf3 --json-stream} gives. */
public final class JsonEvents implements Observer {
    private final PrintWriter out;
    private @Nullable Start start;

    public JsonEvents(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void started(Start started) {
        start = started;
        event("start", JsonParts.start(started));
    }

    @Override
    public void interval(List<Flow> flows) {
        event("interval", JsonParts.interval(Objects.requireNonNull(start).plan(), flows));
    }

    @Override
    public void ended(Outcome outcome) {
        JsonParts.serverOutput(outcome).object.asMap().forEach(this::event);
        end(outcome.error(), JsonParts.end(outcome));
    }

    /** Ends a sweep. */
    public void end(@Nullable String error) {
        end(error, new Json());
    }

    private void end(@Nullable String error, Json totals) {
        if (error != null) {
            event("error", error);
        }
        event("end", totals);
    }

    public void point(Point point) {
        event("point", SweepOutput.json(point));
    }

    private void event(String name, Object data) {
        out.println(new Json().put("event", name).put("data", data).compact());
        out.flush();
    }
}
