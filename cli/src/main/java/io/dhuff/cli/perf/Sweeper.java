package io.dhuff.cli.perf;

import io.dhuff.Carrier;
import io.dhuff.channel.ChannelTheory;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.result.Flow;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Point;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.cli.perf.result.Sweep;
import io.dhuff.cli.perf.run.Client;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a test for each SNR and arity, and on levels one more at each SNR with the arity left to the peers.
 *
 * <p>With both ends here, on levels, the line is all simulated. The tests then run in virtual time, on every core, so
 * that each costs only its computing and none is disturbed by the others. Otherwise they run in turn, over sockets.
 */
final class Sweeper {
    private static final double VIRTUAL_SYMBOL_RATE = 1e6;

    /** Enough for some hundred blocks, and to see an error rate of 1e-4 within about 10%. */
    private static final double VIRTUAL_SAMPLES = 800_000;

    /** A modem sets its own pace. On a telephone's band this is a few full blocks, and on a wide one some forty. */
    private static final double MODEM_SECONDS = 8;

    /** Time to train again, and then for a long block. */
    private static final double MODEM_PATIENCE_SECONDS = 15;

    private static final int INTERVALS = 10;

    /** A test is given up when nothing has arrived in the longest of these: a time, samples, and round trips. */
    private static final double PATIENCE_SECONDS = 2;

    private static final double PATIENCE_SAMPLES = 100_000;
    private static final double PATIENCE_ROUND_TRIPS = 20;

    /** The share of samples that pass any one threshold: well past what the strongest correction mends. In real time, such a test is not worth waiting for. */
    private static final double HOPELESS_CROSSING_RATE = 0.2;

    private final Endpoints endpoints;
    private final TestOptions test;
    private final LinkOptions links;
    private final @Nullable Corpus corpus;
    private final boolean withLatency;
    private final boolean virtual;
    private final List<@Nullable Double> snrs = new ArrayList<>();
    private final List<@Nullable Integer> arities = new ArrayList<>();

    private final CompletableFuture<Void> stopped = new CompletableFuture<>();

    Sweeper(Endpoints endpoints, TestOptions test, LinkOptions links, @Nullable Corpus corpus, boolean withLatency) {
        this.endpoints = endpoints;
        this.test = test;
        this.links = links;
        this.corpus = corpus;
        this.withLatency = withLatency;
        virtual = endpoints.loopback && links.carrier() == Carrier.LEVELS;
        snrs.addAll(links.snrs());
        if (snrs.isEmpty()) {
            snrs.add(null);
        }
        arities.addAll(links.arities());
        if (links.carrier() == Carrier.LEVELS) {
            arities.add(null);
        }
    }

    int size() {
        return snrs.size() * arities.size();
    }

    /** From any thread: ends the sweep with the tests that have finished. */
    void stop() {
        stopped.complete(null);
    }

    /** {@code progress} gets each finished point, in order. */
    Sweep run(Consumer<Point> progress) throws InterruptedException, ExecutionException {
        Link server = links.link(true, List.of());
        List<Link> clients = arities.stream()
                .map(arity -> links.link(false, arity == null ? List.of() : List.of(arity)))
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(
                virtual ? Runtime.getRuntime().availableProcessors() : 1,
                new DefaultThreadFactory("dhuff-sweep", true));
        try {
            if (!virtual && !links.usesModem()) {
                // One test is thrown away, or the first would pay for the compiling that the others enjoy.
                threads.submit(() -> measure(snrs.get(snrs.size() - 1), arities.get(0), clients.get(0), server));
            }
            List<Future<Point>> running = new ArrayList<>();
            for (Double snrDb : snrs) {
                for (int i = 0; i < arities.size(); i++) {
                    Integer arity = arities.get(i);
                    Link client = clients.get(i);
                    running.add(threads.submit(() -> measure(snrDb, arity, client, server)));
                }
            }
            stopped.thenRun(() -> running.forEach(future -> future.cancel(false)));
            List<Point> points = collect(running, progress);
            SimulatedChannel common =
                    snrs.size() > 1 ? withRate(links.simulatedWithoutSnr()) : simulatedAt(snrs.get(0));
            return new Sweep(plan(common), links.carrier(), virtual, points);
        } finally {
            threads.shutdownNow();
        }
    }

    /** After a stop, the last row that has a result is kept whole, so that the points still make a grid. */
    private List<Point> collect(List<Future<Point>> running, Consumer<Point> progress)
            throws InterruptedException, ExecutionException {
        List<Point> points = new ArrayList<>();
        int rows = 1;
        for (Future<Point> future : running) {
            int row = points.size() / arities.size();
            try {
                points.add(future.get());
                progress.accept(future.get());
                rows = row + 1;
            } catch (CancellationException stop) {
                points.add(Point.interrupted(
                        snrs.get(row), arities.get(points.size() % arities.size()), links.usesModem()));
            }
        }
        return points.subList(0, rows * arities.size());
    }

    private Point measure(@Nullable Double snrDb, @Nullable Integer arity, Link client, Link server)
            throws IOException, InterruptedException {
        String hopeless = virtual || links.usesModem() ? null : whyHopeless(snrDb, arity);
        if (hopeless != null) {
            return new Point(snrDb, arity, List.of(), Outcome.failure(hopeless));
        }
        SimulatedChannel simulated = simulatedAt(snrDb);
        Plan plan = plan(simulated);
        long cookie = virtual ? 0 : ThreadLocalRandom.current().nextLong();
        boolean ping = withLatency && (arity == null || snrs.size() == 1);
        Client.Order order = new Client.Order(plan, corpus, cookie, ping, patienceNanos(plan));
        List<Span> intervals = new ArrayList<>();
        Observer observer = new Observer() {
            @Override
            public void interval(List<Flow> flows) {
                intervals.add(flows.get(0).received());
            }

            @Override
            public void ended(Outcome outcome) {}
        };
        Link farEnd = server.through(simulated);
        try (Network network =
                virtual ? Endpoints.virtual(farEnd, corpus) : endpoints.sockets(farEnd, corpus, links.device())) {
            Outcome outcome = new Client(network, client.through(simulated), order, observer, note -> {}).run();
            return new Point(snrDb, arity, links.usesModem(), intervals, outcome);
        }
    }

    /** Null if the test is worth running. */
    static @Nullable String whyHopeless(@Nullable Double snrDb, @Nullable Integer arity) {
        double errorRate = snrDb == null || arity == null ? 0 : ChannelTheory.symbolErrorRate(arity, snrDb);
        double thresholdsPerLevel = arity == null ? 1 : 2.0 * (arity - 1) / arity;
        return errorRate <= HOPELESS_CROSSING_RATE * thresholdsPerLevel
                ? null
                : String.format(
                        Locale.ROOT,
                        "not run: at arity %d and %.1f dB, %.0f%% of symbols would be wrong, which no correction mends",
                        arity,
                        snrDb,
                        100 * errorRate);
    }

    private @Nullable SimulatedChannel simulatedAt(@Nullable Double snrDb) {
        if (!virtual) {
            return links.simulatedAt(snrDb);
        }
        return withRate(links.simulatedWithoutSnr().snrDb(Objects.requireNonNullElse(snrDb, Double.POSITIVE_INFINITY)));
    }

    private SimulatedChannel withRate(SimulatedChannel.Builder builder) {
        boolean needsRate = virtual
                && !links.usesModem()
                && Double.isInfinite(builder.build().symbolRate());
        return (needsRate ? builder.symbolRate(VIRTUAL_SYMBOL_RATE) : builder).build();
    }

    private Plan plan(@Nullable SimulatedChannel simulated) {
        double seconds = virtual && simulated != null ? VIRTUAL_SAMPLES / simulated.symbolRate() : 1;
        seconds = links.usesModem() ? MODEM_SECONDS : seconds;
        seconds = Math.min(3600, Math.max(seconds, 2 * PATIENCE_ROUND_TRIPS * links.delaySeconds()));
        long nanos = Math.round(seconds * 1e9);

        return test.plan(
                links.carrier(), corpus, links.known(simulated), new TestOptions.Defaults(nanos, nanos / INTERVALS));
    }

    private long patienceNanos(Plan plan) {
        Double symbolRate = plan.simulation().symbolRate();
        long messageBytes = Math.max(4 * 1024, plan.payload().messageBytes());
        double samples = PATIENCE_SAMPLES + 32.0 * messageBytes;
        double seconds = Math.max(
                symbolRate == null ? 0 : samples / symbolRate, 2 * PATIENCE_ROUND_TRIPS * links.delaySeconds());
        return Math.round(Math.max(links.usesModem() ? MODEM_PATIENCE_SECONDS : PATIENCE_SECONDS, seconds) * 1e9)
                + plan.pace().dueNanos(2 * messageBytes, 64);
    }
}
