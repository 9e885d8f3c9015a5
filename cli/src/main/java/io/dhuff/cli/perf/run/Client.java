package io.dhuff.cli.perf.run;

import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.result.Ledger;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs one test: it makes the first connection, and the others once the server has accepted the test on that. */
public final class Client {
    /**
     * One test, with what the server is not told.
     *
     * @param cookie seeds the payload; no other test on the server may have the same
     * @param pingAfter whether to time the idle link at the end
     * @param patienceNanos how long a stream may deliver nothing before it is given up; 0 for as long as it lives
     */
    public record Order(Plan plan, @Nullable Corpus corpus, long cookie, boolean pingAfter, long patienceNanos) {}

    private final Network network;
    private final Link link;
    private final Order order;
    private final Ledger ledger;
    private final Consumer<String> notes;
    private final Queue<ClientEnd> ends = new ConcurrentLinkedQueue<>();

    /** {@code notes} gets words for a person who waits, which are no part of the result. */
    public Client(Network network, Link link, Order order, Observer observer, Consumer<String> notes) {
        this.network = network;
        this.link = link;
        this.order = order;
        this.notes = words -> network.execute(() -> notes.accept(words));
        ledger = new Ledger(order.plan(), observer, network);
    }

    /** A failure of the test is a value, which the observer has been given too. */
    public Outcome run() throws InterruptedException {
        connect(0, () -> {
            for (int connection = 1; connection < order.plan().connections(); connection++) {
                connect(connection, () -> {});
            }
        });
        Outcome outcome = network.await(ledger.outcome());
        if (outcome.error() == null) {
            // The last totals may still be on their way to the server.
            for (ClientEnd end : ends) {
                network.await(end.closed);
            }
        }
        return outcome;
    }

    /** Ends the sending early, from any thread. What is in flight still arrives, and counts. */
    public void stop() {
        network.execute(() -> {
            if (ledger.started().isDone()) {
                ends.forEach(ClientEnd::stop);
            } else {
                ledger.failed("interrupted");
            }
        });
    }

    private void connect(int connection, Runnable whenReady) {
        Role role = new Role(ledger, order.cookie(), connection, order.corpus());
        network.connect(
                channel -> {
                    Dialogue server = new Dialogue(channel, link, network, connection);
                    ClientEnd end = new ClientEnd(server, order, role, notes);
                    end.ready.thenRun(whenReady);
                    ends.add(end);
                    channel.pipeline().addLast(server);
                },
                ledger::failed);
    }
}
