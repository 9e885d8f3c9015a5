package io.dhuff.cli.perf.run;

import io.dhuff.Carrier;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.SampleFormat;
import io.dhuff.cli.perf.network.CarrierDetector;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Ledger;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.io.PrintWriter;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves tests, many at once, within limits. Whatever a client does ends only that client's test. */
public final class Server {
    static final int MAX_TESTS = 16;
    static final int MAX_CONNECTIONS = 512;

    /**
     * How a server behaves.
     *
     * @param file a payload file that clients need not send
     * @param oneOff whether to refuse every test after the first
     * @param printer prints a test as the server does, for a client that asks for a copy
     * @param strays is told of a connection that failed before it joined a test
     */
    public record Policy(
            long maxNanos,
            long minIntervalNanos,
            @Nullable Corpus file,
            boolean oneOff,
            Supplier<Observer> observers,
            Function<PrintWriter, Observer> printer,
            Consumer<String> strays) {}

    /** A test in progress. The server's lock guards it. */
    static final class Hosted {
        final long cookie;
        final Ledger ledger;
        final Transcript transcript;
        final BitSet joined = new BitSet();
        int open;
        volatile @Nullable Corpus corpus;

        Hosted(long cookie, Ledger ledger, Transcript transcript) {
            this.transcript = transcript;
            this.cookie = cookie;
            this.ledger = ledger;
        }
    }

    private final Policy policy;
    private final Network network;
    private final Map<Long, Hosted> tests = new HashMap<>();
    private final AtomicInteger connections = new AtomicInteger();
    private final AtomicInteger nextId = new AtomicInteger();
    private final CompletableFuture<Outcome> firstOutcome = new CompletableFuture<>();
    private boolean hasServed;

    public Server(Network network, Policy policy) {
        this.network = network;
        this.policy = policy;
    }

    /** Takes a new connection. */
    public void accept(Channel channel, Link link) {
        if (hasRoomFor(channel)) {
            serve(channel, link);
        }
    }

    /** Takes a new connection, on whichever carrier and sample format the client turns out to use. */
    public void acceptAny(Channel channel, BiFunction<Carrier, SampleFormat, Link> links) {
        if (hasRoomFor(channel)) {
            channel.pipeline()
                    .addLast(new CarrierDetector((carrier, format) -> serve(channel, links.apply(carrier, format))));
        }
    }

    private boolean hasRoomFor(Channel channel) {
        boolean hasRoom = connections.incrementAndGet() <= MAX_CONNECTIONS;
        channel.closeFuture().addListener(closed -> connections.decrementAndGet());
        if (!hasRoom) {
            channel.close();
        }
        return hasRoom;
    }

    private void serve(Channel channel, Link link) {
        int id = nextId.incrementAndGet();
        Dialogue client = new Dialogue(channel, link, network, id);
        client.onFailure = reason -> {
            // A probe that connects and leaves is not worth a line.
            if (client.received().wireBytes() > 0) {
                network.execute(() -> policy.strays().accept(reason));
            }
        };
        Consumer<ByteBuf> outsideTheTest = client.onPayload;
        client.onPayload = message -> {
            throw Control.violation(
                    "the server is 'dhuff perf -s', which only runs tests; 'dhuff send' needs 'dhuff serve'");
        };
        client.expectOne(Control.REQUEST, content -> {
            client.onPayload = outsideTheTest;
            Control.Request request = Control.REQUEST.readJson(content, Control.Request.class);
            Hosted test = admit(request);
            channel.closeFuture().addListener(closed -> leave(test));
            new ServerEnd(client, test, request.connection(), id).start(policy.maxNanos());
        });
        channel.pipeline().addLast(client);
    }

    /** Completes when a one-off server's test has ended and its connections have closed. Otherwise it never does. */
    public CompletableFuture<Outcome> end() {
        return firstOutcome;
    }

    private synchronized Hosted admit(Control.Request request) {
        Hosted test = request.connection() == 0 ? open(request) : tests.get(request.cookie());
        if (test == null
                || test.joined.get(request.connection())
                || !test.ledger.plan().equals(request.plan())
                || (request.connection() > 0 && request.plan().payload().file() != null && test.corpus == null)) {
            throw Control.violation("there is no test for this connection to join");
        }
        test.joined.set(request.connection());
        test.open++;
        return test;
    }

    private Hosted open(Control.Request request) {
        Plan plan = request.plan();
        if (plan.omitNanos() + plan.extent().nanos() > policy.maxNanos()) {
            throw refusal(
                    "the test would take %s s; the server allows %s s",
                    plan.omitNanos() + plan.extent().nanos(), policy.maxNanos());
        }
        if (plan.intervalNanos() != 0 && plan.intervalNanos() < policy.minIntervalNanos()) {
            throw refusal(
                    "the interval is %s s; the server needs %s s or more",
                    plan.intervalNanos(), policy.minIntervalNanos());
        }
        if (policy.oneOff() && hasServed) {
            throw new DhuffException(ErrorCode.SERVER_BUSY, "the server is busy with its one test");
        }
        if (tests.size() >= MAX_TESTS || tests.containsKey(request.cookie())) {
            throw new DhuffException(ErrorCode.SERVER_BUSY, "the server is busy with " + tests.size() + " tests");
        }
        hasServed = true;
        Transcript transcript = new Transcript();
        Observer copy = plan.wantsServerOutput() ? policy.printer().apply(new PrintWriter(transcript)) : Observer.NONE;
        Hosted test = new Hosted(
                request.cookie(), new Ledger(plan, policy.observers().get().and(copy), network), transcript);
        PayloadSpec.FileId wanted = plan.payload().file();
        Corpus held = policy.file();
        if (wanted != null && held != null && wanted.digest().equals(held.id().digest())) {
            test.corpus = held;
        }
        tests.put(test.cookie, test);
        return test;
    }

    private static DhuffException refusal(String format, long askedNanos, long limitNanos) {
        return Control.violation(String.format(Locale.ROOT, format, askedNanos / 1e9, limitNanos / 1e9));
    }

    private synchronized void leave(Hosted test) {
        if (--test.open == 0) {
            tests.remove(test.cookie);
            if (test.joined.cardinality() < test.ledger.plan().connections()) {
                test.ledger.failed("the client left before it had made all its connections");
            }
            if (policy.oneOff()) {
                test.ledger.outcome().thenAccept(firstOutcome::complete);
            }
        }
    }
}
