package io.dhuff.bench.coding;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Runs the benchmarks of {@link Compare} without JMH, for a machine whose speed drifts. In each round the coders take
 * turns of some milliseconds, so a slow spell falls on all of them alike, and a ratio is taken within the round.
 */
public final class Alternate {
    private static final Duration WARM_UP = Duration.ofSeconds(8);
    private static final int ROUNDS = 21;

    /** A turn is whole passes over a set, and about this many bytes. */
    private static final int TURN_BYTES = 500_000;

    private static final int BULK_TURN_OPERATIONS = 30;

    /** The peer comes first. */
    private static final Map<String, List<String>> CODERS = Map.of(
            "streams", List.of("zstd-stream", "history-2", "history-3", "adaptive-2"),
            "stream-pipelines", List.of("zstd-stream", "history-2", "history-3", "adaptive-2", "2"),
            "messages", List.of("zstd", "2", "3", "4"),
            "bulk", List.of("aircompressor", "hpack", "deflate", "2", "3", "4", "5", "7", "10", "16"));

    /** One coder's work on one file, with its time for an operation in each round. */
    private static final class Turn {
        final double[] nanos = new double[ROUNDS];

        private final Callable<?> call;
        private final int calls;
        private final int operationsPerCall;

        Turn(Callable<?> call, int calls, int operationsPerCall) {
            this.call = call;
            this.calls = calls;
            this.operationsPerCall = operationsPerCall;
        }

        void take(int round) throws Exception {
            long start = System.nanoTime();
            for (int i = 0; i < calls; i++) {
                call.call();
            }
            nanos[round] = (System.nanoTime() - start) / ((double) calls * operationsPerCall);
        }
    }

    private Alternate() {}

    public static void main(String[] args) throws Exception {
        Locale.setDefault(Locale.ROOT);
        List<String> coders = CODERS.get(args.length < 2 ? "" : args[0]);
        if (coders == null) {
            System.err.println("usage: Alternate streams|stream-pipelines|messages|bulk FILE...");
            System.exit(2);
            return;
        }
        List<String> files = List.of(args).subList(1, args.length);
        List<String> operations = args[0].equals("stream-pipelines") ? List.of("send") : List.of("encode", "decode");
        List<Turn> turns = new ArrayList<>();
        for (String operation : operations) {
            for (String file : files) {
                for (String coder : coders) {
                    turns.add(turn(args[0], operation, file, coder));
                }
            }
        }
        long warmUntil = System.nanoTime() + WARM_UP.toNanos();
        for (int round = 0; round < ROUNDS; round += System.nanoTime() < warmUntil ? 0 : 1) {
            for (Turn turn : turns) {
                turn.take(round);
            }
        }
        int cells = files.size() * coders.size();
        for (int i = 0; i < operations.size(); i++) {
            print(operations.get(i), files, coders, turns.subList(i * cells, (i + 1) * cells));
        }
    }

    private static Turn turn(String contest, String operation, String file, String coder) throws Exception {
        boolean encodes = operation.equals("encode");
        if (contest.equals("bulk")) {
            BulkBenchmark bulk = new BulkBenchmark();
            bulk.file = file;
            bulk.coder = coder;
            bulk.setUp();
            return new Turn(encodes ? bulk::encode : bulk::decode, BULK_TURN_OPERATIONS, 1);
        }
        List<byte[]> messages = MessageSet.read(Path.of(file)).measured();
        int bytes = messages.stream().mapToInt(message -> message.length).sum();
        int count = messages.size() * Math.max(1, TURN_BYTES / bytes);
        if (operation.equals("send")) {
            PipelineBenchmark pipelines = new PipelineBenchmark();
            pipelines.file = file;
            pipelines.coder = coder;
            pipelines.setUp();
            return new Turn(
                    Executors.callable(pipelines::send), 1 + count / PipelineBenchmark.BATCH, PipelineBenchmark.BATCH);
        }
        MessageBenchmark each = new MessageBenchmark();
        each.file = file;
        each.coder = coder;
        each.buffers = contest.equals("streams") ? "direct" : "heap";
        each.setUp();
        return new Turn(Executors.callable(encodes ? (Runnable) each::encode : (Runnable) each::decode), count, 1);
    }

    /** A cell is the median round. The turns are a row of coders for each file. */
    private static void print(String operation, List<String> files, List<String> coders, List<Turn> turns) {
        int width = coders.size();
        System.out.printf(
                "%n| %s | %s, ns | %s |%n", operation, coders.get(0), String.join(" | ", coders.subList(1, width)));
        System.out.printf("|---%s|%n", "|--:".repeat(width));
        double[][] means = new double[width][ROUNDS];
        Arrays.stream(means).forEach(mean -> Arrays.fill(mean, 1));
        for (int file = 0; file < files.size(); file++) {
            double[][] row = new double[width][];
            for (int coder = 0; coder < width; coder++) {
                row[coder] = turns.get(file * width + coder).nanos;
                for (int round = 0; round < ROUNDS; round++) {
                    means[coder][round] *= Math.pow(row[coder][round], 1.0 / files.size());
                }
            }
            printRow(MessageSet.nameOf(Path.of(files.get(file))), row);
        }
        printRow("**geometric mean**", means);
        System.out.print("| its middle half of rounds | |");
        for (double[] mean : List.of(means).subList(1, width)) {
            double[] ratios = sorted(round -> means[0][round] / mean[round]);
            System.out.printf(" %.2f–%.2f |", ratios[ROUNDS / 4], ratios[ROUNDS * 3 / 4]);
        }
        System.out.println();
    }

    private static void printRow(String name, double[][] nanos) {
        System.out.printf("| %s | %,.0f |", name, sorted(round -> nanos[0][round])[ROUNDS / 2]);
        for (double[] own : List.of(nanos).subList(1, nanos.length)) {
            System.out.printf(" %.2f× |", sorted(round -> nanos[0][round] / own[round])[ROUNDS / 2]);
        }
        System.out.println();
    }

    private static double[] sorted(IntToDoubleFunction ofRound) {
        return IntStream.range(0, ROUNDS).mapToDouble(ofRound).sorted().toArray();
    }
}
