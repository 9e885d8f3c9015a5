package io.dhuff.cli.perf.output;

import io.dhuff.channel.ChannelTheory;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Point;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.cli.perf.result.Sweep;
import io.dhuff.cli.report.ChartPage;
import io.dhuff.cli.report.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The report of a test or a sweep, as a page of charts. */
public final class Page {
    private static final int CURVE_STEPS = 96;

    /** A single test is shown on a curve of theory that reaches this far to each side. */
    private static final double CURVE_REACH_DB = 5;

    private Json data = new Json();

    /** Takes one test. */
    public Observer observer() {
        return new JsonDocument(document -> data = document).and(outcome -> {
            Span span = outcome.flows().isEmpty()
                    ? Span.EMPTY
                    : outcome.flows().get(0).received();
            Double snrDb = span.snrDb();
            if (snrDb != null) {
                data.put(
                        "theory",
                        theory(
                                List.of(span.arity()),
                                Math.rint(snrDb) - CURVE_REACH_DB,
                                Math.rint(snrDb) + CURVE_REACH_DB));
            }
        });
    }

    /** Takes a sweep. */
    public void show(Sweep sweep) {
        data = SweepOutput.json(sweep);
        DoubleSummaryStatistics snrs = sweep.points().stream()
                .map(Point::snrDb)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .summaryStatistics();
        TreeSet<Integer> arities = new TreeSet<>();
        sweep.points().stream().map(Point::arity).filter(Objects::nonNull).forEach(arities::add);
        if (snrs.getMin() < snrs.getMax()) {
            data.put("theory", theory(arities, snrs.getMin(), snrs.getMax()));
        }
    }

    public void write(OutputStream out) throws IOException {
        ChartPage.write(out, "dhuff perf", data, Page.class, "charts.js", "report.js");
    }

    private static Json theory(Iterable<Integer> arities, double fromDb, double toDb) {
        double[] snrs = IntStream.rangeClosed(0, CURVE_STEPS)
                .mapToDouble(step -> fromDb + (toDb - fromDb) * step / CURVE_STEPS)
                .toArray();
        Json errorRates = new Json();
        for (int arity : arities) {
            errorRates.put(
                    Integer.toString(arity),
                    Arrays.stream(snrs).mapToObj(snrDb -> ChannelTheory.symbolErrorRate(arity, snrDb)));
        }
        return new Json().put("snr_db", Arrays.stream(snrs).boxed()).put("symbol_error_rate", errorRates);
    }
}
