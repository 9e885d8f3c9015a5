package io.dhuff.cli.perf.run;

import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs one test. Its state belongs to the thread that calls {@link #run}. */
public final class Client {
    /**
     * One test, with what the server is not told.
     *
     * @param cookie seeds the payload; no other test on the server may have the same
     * @param pingAfter whether to time the idle link at the end
     * @param patienceNanos how long a stream may deliver nothing before it is given up; 0 for as long as it lives
     */
    public record Order(Plan plan, @Nullable Corpus corpus, long cookie, boolean pingAfter, long patienceNanos) {}

    final Order order;
    final Ledger ledger;
    private final Network network;
    private final Link link;
    private final Consumer<String> notes;
    private final List<ClientEnd> ends = new ArrayList<>();
    private int ready;

    /** {@code notes} gets words for a person who waits, which are no part of the result. */
    public Client(Network network, Link link, Order order, Observer observer, Consumer<String> notes) {
        this.notes = notes;
        this.network = network;
        this.link = link;
        this.order = order;
        ledger = new Ledger(order.plan(), observer, network);
    }

    /** A failure of the test is a value, which the observer has been given too. */
    public Outcome run() throws InterruptedException {
        connect(0);
        Outcome outcome = network.await(ledger.outcome());
        // The last totals may still be on their way to the server.
        network.await(CompletableFuture.allOf(
                ends.stream().map(end -> end.close(outcome.error())).toArray(CompletableFuture<?>[]::new)));
        return outcome;
    }

    /** Ends the sending early, from any thread. What is in flight still arrives, and counts. */
    public void stop() {
        network.execute(() -> {
            if (ready < order.plan().connections()) {
                ledger.failed("interrupted");
            } else {
                ends.forEach(end -> end.soon(end::stop));
            }
        });
    }

    private void connect(int connection) {
        network.connect(channel -> connected(channel, connection), ledger::failed);
    }

    private void connected(Channel channel, int connection) {
        ClientEnd end = new ClientEnd(channel, link, network, this, connection);
        network.execute(() -> {
            ends.add(end);
            if (ledger.outcome().isDone()) {
                end.close("the test has ended");
            }
        });
        channel.pipeline().addLast(end);
    }

    void note(String words) {
        network.execute(() -> notes.accept(words));
    }

    /** A connection's set-up has ended. */
    void ready() {
        network.execute(() -> {
            int connections = order.plan().connections();
            if (++ready == connections) {
                ends.forEach(end -> end.soon(end::go));
            } else if (ready == 1) {
                for (int connection = 1; connection < connections; connection++) {
                    connect(connection);
                }
            }
        });
    }
}
