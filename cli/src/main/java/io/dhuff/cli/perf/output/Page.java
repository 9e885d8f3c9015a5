package io.dhuff.cli.perf.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.channel.ChannelTheory;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Point;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.cli.perf.result.Sweep;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The report: one HTML file that holds the results as JSON, ECharts, and the script that draws them. That script puts
 * names on the page only as text, and the page's own policy forbids it to fetch anything.
 */
public final class Page {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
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
        Map<String, String> slots = Map.of(
                "style", resource("report.css"),
                "data", data.compact(),
                "notice",
                        (resource(ECHARTS + "NOTICE")
                                        + resource(ECHARTS + "LICENSE")
                                        + resource(ECHARTS + "licenses/LICENSE-d3"))
                                .replace("&", "&amp;")
                                .replace("<", "&lt;"),
                "library", resource(ECHARTS + "dist/echarts.common.min.js"),
                "charts", resource("charts.js"),
                "script", resource("report.js"));
        // One pass, so that a name in the data is never taken for a slot.
        String page = SLOT.matcher(resource("report.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
        out.write(page.getBytes(UTF_8));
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

    private static String resource(String name) throws IOException {
        try (InputStream in = Page.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException(name + " is missing from the jar");
            }
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
