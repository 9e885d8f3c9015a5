package io.dhuff.bench.coding;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.util.Statistics;

/** Runs one benchmark over some files with JMH, and prints each coder's speed as a ratio to the first peer's. */
public final class Compare {
    private static final String USAGE =
            "usage: Compare streams|stream-pipelines|messages|pipelines|bulk FILE... [JMH options]";

    /** A benchmark, and the parameters that differ from its own defaults. */
    private record Contest(Class<?> benchmark, Map<String, String> parameters) {}

    private static final Map<String, Contest> CONTESTS = Map.of(
            "streams",
            new Contest(
                    MessageBenchmark.class,
                    Map.of("coder", "zstd-stream,history-2,history-3,adaptive-2", "buffers", "direct")),
            "stream-pipelines",
            new Contest(PipelineBenchmark.class, Map.of("coder", "zstd-stream,history-2,history-3,adaptive-2")),
            "messages",
            new Contest(MessageBenchmark.class, Map.of()),
            "pipelines",
            new Contest(PipelineBenchmark.class, Map.of()),
            "bulk",
            new Contest(BulkBenchmark.class, Map.of()));

    private Compare() {}

    public static void main(String[] args) throws RunnerException, CommandLineOptionException {
        Locale.setDefault(Locale.ROOT);
        Contest contest = CONTESTS.get(args.length < 2 ? "" : args[0]);
        if (contest == null) {
            System.err.println(USAGE);
            System.exit(2);
            return;
        }
        String[] files =
                Stream.of(args).skip(1).takeWhile(arg -> !arg.startsWith("-")).toArray(String[]::new);
        CommandLineOptions given = new CommandLineOptions(Arrays.copyOfRange(args, 1 + files.length, args.length));
        ChainedOptionsBuilder options = new OptionsBuilder()
                .parent(given)
                .include(contest.benchmark().getName())
                .param("file", files)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(given.getForkCount().orElse(1))
                .warmupIterations(given.getWarmupIterations().orElse(4))
                .warmupTime(given.getWarmupTime().orElse(TimeValue.milliseconds(400)))
                .measurementIterations(given.getMeasurementIterations().orElse(4))
                .measurementTime(given.getMeasurementTime().orElse(TimeValue.milliseconds(300)))
                .shouldFailOnError(true);
        contest.parameters().forEach((name, values) -> {
            if (!given.getParameter(name).hasValue()) {
                options.param(name, values.split(","));
            }
        });

        // Table, then row, then column.
        Map<String, Map<String, Map<String, Statistics>>> tables = new LinkedHashMap<>();
        for (RunResult result : new Runner(options.build()).run()) {
            Result<?> time = result.getPrimaryResult();
            String buffers = result.getParams().getParam("buffers");
            tables.computeIfAbsent(
                            time.getLabel() + (buffers == null ? "" : ", " + buffers), key -> new LinkedHashMap<>())
                    .computeIfAbsent(
                            MessageSet.nameOf(Path.of(result.getParams().getParam("file"))),
                            key -> new LinkedHashMap<>())
                    .put(result.getParams().getParam("coder"), time.getStatistics());
        }
        tables.forEach(Compare::print);
    }

    /** Cells come from the median iteration. The last row says how far iterations were apart. */
    private static void print(String title, Map<String, Map<String, Statistics>> rows) {
        List<String> coders = List.copyOf(rows.values().iterator().next().keySet());
        System.out.printf("%n| %s | %s, ns |", title, coders.get(0));
        coders.stream()
                .skip(1)
                .forEach(coder -> System.out.printf(" %s |", coder.matches("\\d+") ? "D=" + coder : coder));
        System.out.printf("%n|---%s|%n", "|--:".repeat(coders.size()));
        double[] logSums = new double[coders.size()];
        double[] deviationSums = new double[coders.size()];
        rows.forEach((name, row) -> {
            List<Statistics> cells = List.copyOf(row.values());
            double[] nanos =
                    cells.stream().mapToDouble(cell -> cell.getPercentile(50)).toArray();
            for (int column = 0; column < nanos.length; column++) {
                logSums[column] += Math.log(nanos[column]);
                deviationSums[column] += cells.get(column).getStandardDeviation() / nanos[column];
            }
            printRow(name, nanos);
        });
        printRow(
                "**geometric mean**",
                Arrays.stream(logSums).map(sum -> Math.exp(sum / rows.size())).toArray());
        System.out.print("| spread |");
        Arrays.stream(deviationSums).forEach(sum -> System.out.printf(" ±%.0f%% |", 100 * sum / rows.size()));
        System.out.println();
    }

    private static void printRow(String name, double[] nanos) {
        System.out.printf("| %s | %,.0f |", name, nanos[0]);
        Arrays.stream(nanos).skip(1).forEach(each -> System.out.printf(" %.2f× |", nanos[0] / each));
        System.out.println();
    }
}
