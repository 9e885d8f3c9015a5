package io.dhuff.bench.coding;

import java.nio.file.Path;
import java.util.ArrayList;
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
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs one benchmark over some files with JMH, and prints each coder's speed as a ratio to the first peer's. */
public final class Compare {
    private static final String USAGE = "usage: Compare bulk|messages|pipelines FILE... [JMH options]";

    private Compare() {}

    public static void main(String[] args) throws RunnerException, CommandLineOptionException {
        Locale.setDefault(Locale.ROOT);
        Class<?> benchmark = Map.of(
                        "bulk",
                        BulkBenchmark.class,
                        "messages",
                        MessageBenchmark.class,
                        "pipelines",
                        PipelineBenchmark.class)
                .get(args.length < 2 ? "" : args[0]);
        if (benchmark == null) {
            System.err.println(USAGE);
            System.exit(2);
            return;
        }
        String[] files =
                Stream.of(args).skip(1).takeWhile(arg -> !arg.startsWith("-")).toArray(String[]::new);
        CommandLineOptions given = new CommandLineOptions(Arrays.copyOfRange(args, 1 + files.length, args.length));
        Runner runner = new Runner(new OptionsBuilder()
                .parent(given)
                .include(benchmark.getName())
                .param("file", files)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(given.getForkCount().orElse(1))
                .warmupIterations(given.getWarmupIterations().orElse(4))
                .warmupTime(given.getWarmupTime().orElse(TimeValue.milliseconds(400)))
                .measurementIterations(given.getMeasurementIterations().orElse(4))
                .measurementTime(given.getMeasurementTime().orElse(TimeValue.milliseconds(300)))
                .shouldFailOnError(true)
                .build());
        List<RunResult> results = new ArrayList<>(runner.run());

        // Table, then row, then column.
        Map<String, Map<String, Map<String, Double>>> tables = new LinkedHashMap<>();
        for (RunResult result : results) {
            Result<?> time = result.getPrimaryResult();
            String buffers = result.getParams().getParam("buffers");
            tables.computeIfAbsent(
                            time.getLabel() + (buffers == null ? "" : ", " + buffers), key -> new LinkedHashMap<>())
                    .computeIfAbsent(name(result.getParams().getParam("file")), key -> new LinkedHashMap<>())
                    .put(result.getParams().getParam("coder"), time.getScore());
        }
        tables.forEach(Compare::print);
    }

    private static String name(String file) {
        return String.valueOf(Path.of(file).getFileName()).replaceAll("\\.(lines|delimited)$", "");
    }

    private static void print(String title, Map<String, Map<String, Double>> rows) {
        List<String> coders = List.copyOf(rows.values().iterator().next().keySet());
        System.out.printf("%n| %s | %s, ns |", title, coders.get(0));
        coders.stream()
                .skip(1)
                .forEach(coder -> System.out.printf(" %s |", coder.matches("\\d+") ? "D=" + coder : coder));
        System.out.printf("%n|---%s|%n", "|--:".repeat(coders.size()));
        double[] logSums = new double[coders.size()];
        rows.forEach((name, row) -> {
            double[] nanos =
                    row.values().stream().mapToDouble(Double::doubleValue).toArray();
            Arrays.setAll(logSums, column -> logSums[column] + Math.log(nanos[column]));
            printRow(name, nanos);
        });
        printRow(
                "**geometric mean**",
                Arrays.stream(logSums).map(sum -> Math.exp(sum / rows.size())).toArray());
    }

    private static void printRow(String name, double[] nanos) {
        System.out.printf("| %s | %,.0f |", name, nanos[0]);
        Arrays.stream(nanos).skip(1).forEach(each -> System.out.printf(" %.2f× |", nanos[0] / each));
        System.out.println();
    }
}
