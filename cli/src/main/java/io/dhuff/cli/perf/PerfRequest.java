package io.dhuff.cli.perf;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.io.Address;
import io.dhuff.cli.io.AtomicFile;
import io.dhuff.cli.io.Interruption;
import io.dhuff.cli.io.ProgressBar;
import io.dhuff.cli.perf.network.IpVersion;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.network.SocketNetwork;
import io.dhuff.cli.perf.output.Csv;
import io.dhuff.cli.perf.output.JsonEvents;
import io.dhuff.cli.perf.output.Page;
import io.dhuff.cli.perf.output.SweepOutput;
import io.dhuff.cli.perf.output.Units;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Point;
import io.dhuff.cli.perf.result.Simulation;
import io.dhuff.cli.perf.result.Sweep;
import io.dhuff.cli.perf.run.Client;
import io.dhuff.cli.perf.run.Server;
import io.dhuff.netty.DhuffContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of {@code dhuff perf}, as a mixin, and the run that they ask for. */
public final class PerfRequest {
    /** After Ctrl-C. The theory beside hundreds of points takes a while to work out. */
    private static final Duration SWEEP_WIND_DOWN = Duration.ofMinutes(1);

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Mixin
    private Endpoints endpoints;

    @Mixin
    private TestOptions test;

    @Mixin
    private LinkOptions links;

    @Mixin
    private OutputOptions output;

    /** Whether the output has had its end, so that a failure must not add a second JSON document. */
    private boolean shown;

    private PrintWriter out = new PrintWriter(Writer.nullWriter());

    /** Throws if the test fails. {@code describe} names the cause of a failure in one line. */
    public void run(InputStream in, PrintStream err, Function<Throwable, String> describe)
            throws IOException, InterruptedException, ExecutionException {
        if (output.version) {
            command.commandLine().printVersionHelp(command.commandLine().getOut());
            return;
        }
        if (links.device().listed()) {
            return;
        }
        check();
        if (output.report != null) {
            AtomicFile.refuseToOverwrite(
                    command, output.report, Arrays.asList(test.payload, links.codebookFile, output.logFile));
        }
        if (output.logFile != null) {
            AtomicFile.refuseToOverwrite(command, output.logFile, Arrays.asList(test.payload, links.codebookFile));
        }
        try (PrintWriter opened = output.open(command.commandLine().getOut())) {
            out = opened;
            runOrShowFailure(in, err, describe);
            if (out.checkError() && output.logFile != null) {
                throw new IOException("cannot write to " + output.logFile);
            }
        }
    }

    private void runOrShowFailure(InputStream in, PrintStream err, Function<Throwable, String> describe)
            throws IOException, InterruptedException, ExecutionException {
        try (AtomicFile report = output.report == null ? null : new AtomicFile(output.report)) {
            if (links.device().isOn()) {
                links.checkDevice();
            }
            links.readCodebook();
            Corpus corpus = test.readCorpus(in, err);
            if (endpoints.server) {
                serve(corpus, err);
            } else if (isSweep()) {
                sweep(corpus, report, err);
            } else {
                runOne(corpus, report, err);
            }
        } catch (IOException | ExecutionException | RuntimeException e) {
            if (!shown) {
                observer().ended(Outcome.failure(describe.apply(e)));
            }
            log("dhuff: " + describe.apply(e));
            throw e;
        }
    }

    /** Whoever reads a log does not see standard error. JSON holds its own errors. */
    private void log(String failure) {
        if (output.logFile != null && output.isText()) {
            out.println(failure);
        }
    }

    private void check() {
        try {
            endpoints.check(links.device().isOn());
            links.check();
            output.check();
            test.plan(links.carrier(), null, Simulation.NONE, TestOptions.Defaults.ONE_TEST);
            if (endpoints.server) {
                for (String option : TestOptions.CLIENT_ONLY) {
                    TestOptions.require(
                            !command.commandLine().getParseResult().hasMatchedOption(option),
                            option + " is for the client, which tells the server");
                }
                TestOptions.require(!output.csv && output.report == null, "--csv and --report are for the client");
                TestOptions.require(links.snrs().size() <= 1, "a range of --snr is for the client");
            } else {
                TestOptions.require(
                        !test.isBidirectional() || !(isSweep() || output.csv),
                        "a sweep and CSV give one direction, so they take no --bidir");
                TestOptions.require(
                        !test.wantsServerOutput || !(isSweep() || output.csv),
                        "a sweep and CSV have no place for --get-server-output");
            }
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage());
        }
    }

    private boolean isSweep() {
        return links.snrs().size() > 1 || links.arities().size() > 1;
    }

    private void serve(@Nullable Corpus corpus, PrintStream err) throws IOException, InterruptedException {
        try (SocketNetwork network = new SocketNetwork(links.device())) {
            Observer failures = outcome -> {
                shown = true;
                if (outcome.error() != null && !endpoints.oneOff) {
                    String failure = "a test failed: " + Units.printable(outcome.error());
                    err.println(failure);
                    log(failure);
                }
            };
            Server server = new Server(
                    network,
                    new Server.Policy(
                            Objects.requireNonNullElse(endpoints.maxNanos, Plan.MAX_NANOS),
                            TestOptions.MIN_INTERVAL_NANOS,
                            corpus,
                            endpoints.oneOff,
                            () -> observer().and(failures),
                            copy -> output.observer(copy, false),
                            reason -> err.println("a connection failed: " + Units.printable(reason))));
            links.leaveHistoryToClients();
            Link named = links.link(true, links.arities()).through(links.simulatedAt(oneSnr()));
            boolean detects = !links.namesCarrier();
            Map<SampleFormat, Link> levels = new ConcurrentHashMap<>();
            InetSocketAddress address = network.listen(endpoints.bindAddress(), endpoints.ipVersion(), channel -> {
                if (detects) {
                    server.acceptAny(
                            channel,
                            (carrier, format) -> carrier == Carrier.BYTES
                                    ? named
                                    : levels.computeIfAbsent(
                                            format,
                                            unused -> links.link(
                                                    DhuffContext.forServer(), links.arities(), carrier, format)));
                } else {
                    server.accept(channel, named);
                }
            });
            err.println(
                    "listening on " + (links.device().isOn() ? links.device().name() : Address.of(address)));
            if (!links.device().isOn() && address.getAddress().isLoopbackAddress()) {
                String everywhere = endpoints.ipVersion() == IpVersion.IPV6 ? "::" : "0.0.0.0";
                err.println("only this machine can connect; -B " + everywhere + " lets others in");
            }
            // A client that starts with the server spends this time on its own warming up.
            PayloadSpec anyPayload = new PayloadSpec(PayloadSpec.Kind.RANDOM, 256, null);
            for (Carrier carrier : detects ? List.of(Carrier.values()) : List.of(links.carrier())) {
                WarmUp.run(links, carrier, links.sampleFormat(), anyPayload, null);
            }
            throwIfFailed(network.await(server.end()).error());
        }
    }

    private void runOne(@Nullable Corpus corpus, @Nullable AtomicFile report, PrintStream err)
            throws IOException, InterruptedException {
        SimulatedChannel simulated = links.simulatedAt(oneSnr());
        Plan plan = test.plan(links.carrier(), corpus, links.known(simulated), TestOptions.Defaults.ONE_TEST);
        Integer arity = links.arities().isEmpty() ? null : links.arities().get(0);
        throwIfFailed(Sweeper.whyHopeless(plan.simulation().snrDb(), arity));
        Client.Order order =
                new Client.Order(plan, corpus, ThreadLocalRandom.current().nextLong(), report != null, 0);
        Page page = new Page();
        Observer observer = report == null ? observer() : observer().and(page.observer());
        Link link = links.link(false, links.arities()).through(simulated);
        Link farEnd = links.link(true, links.arities()).through(simulated);
        try (Network network = endpoints.sockets(farEnd, corpus, links.device())) {
            WarmUp.run(links, links.carrier(), links.sampleFormat(), plan.payload(), corpus);
            Client client = new Client(network, link, order, observer, err::println);
            try (Interruption interruption = new Interruption(client::stop)) {
                Outcome outcome = client.run();
                shown = true;
                if (output.csv) {
                    Csv.print(out, plan, List.of(new Point(oneSnr(), arity, links.usesModem(), List.of(), outcome)));
                }
                throwIfFailed(outcome.error());
                if (!interruption.happened()) {
                    write(page, report, err);
                }
            }
        }
    }

    private void sweep(@Nullable Corpus corpus, @Nullable AtomicFile report, PrintStream err)
            throws IOException, InterruptedException, ExecutionException {
        Sweeper sweeper = new Sweeper(endpoints, test, links, corpus, report != null);
        try (Interruption interruption = new Interruption(sweeper::stop, SWEEP_WIND_DOWN);
                report) {
            if (report != null) {
                report.outlastInterruption();
            }
            Sweep sweep = runShowingProgress(sweeper, err);
            show(sweep);
            if (interruption.happened()) {
                err.printf(
                        "interrupted after %d of %d tests%n",
                        sweep.points().stream().filter(Point::isFinished).count(), sweeper.size());
            }
            throwIfFailed(sweep.error());
            if (report != null) {
                Page page = new Page();
                page.show(sweep);
                write(page, report, err);
            }
        }
    }

    private Sweep runShowingProgress(Sweeper sweeper, PrintStream err) throws InterruptedException, ExecutionException {
        AtomicInteger done = new AtomicInteger();
        try (ProgressBar bar = new ProgressBar(err, "sweeping " + sweeper.size() + " tests")) {
            return sweeper.run(point -> {
                if (output.jsonStream) {
                    new JsonEvents(out).point(point);
                } else {
                    bar.update(done.incrementAndGet(), sweeper.size());
                }
            });
        }
    }

    private void show(Sweep sweep) {
        shown = true;
        if (output.jsonStream) {
            new JsonEvents(out).end(sweep.error());
        } else if (output.json) {
            SweepOutput.printJson(out, sweep, output.title);
        } else if (output.csv) {
            Csv.print(out, sweep.plan(), sweep.points());
        } else {
            SweepOutput.printTable(out, output.units(), sweep);
        }
    }

    private void write(Page page, @Nullable AtomicFile report, PrintStream err) throws IOException {
        if (report != null) {
            page.write(report.stream());
            report.commit();
            err.println("wrote " + output.report);
        }
    }

    private @Nullable Double oneSnr() {
        return links.snrs().isEmpty() ? null : links.snrs().get(0);
    }

    private Observer observer() {
        return output.observer(out, endpoints.loopback);
    }

    private static void throwIfFailed(@Nullable String error) throws IOException {
        if (error != null) {
            throw new IOException(error);
        }
    }
}
