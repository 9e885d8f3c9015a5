package io.dhuff.cli.perf.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.Payload;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Latency;
import io.dhuff.cli.perf.result.Ledger;
import io.dhuff.cli.perf.result.Start;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What the client does on one connection, from top to bottom. */
final class ClientEnd {
    /** Parts are small, so that even a slow link confirms one now and then. */
    private static final int FILE_PART_BYTES = 2048;

    private static final int FILE_PARTS_IN_FLIGHT = 256;
    private static final int PINGS = 200;
    private static final long PING_NANOS = 1_000_000_000;

    final CompletableFuture<Void> ready = new CompletableFuture<>();
    final CompletableFuture<Void> closed = new CompletableFuture<>();

    private final Dialogue server;
    private final Client.Order order;
    private final Role role;
    private final Consumer<String> notes;
    private @Nullable Sender sender;
    private boolean serverKeepsOutput;
    private boolean done;

    ClientEnd(Dialogue server, Client.Order order, Role role, Consumer<String> notes) {
        this.server = server;
        this.order = order;
        this.role = role;
        this.notes = notes;
        server.useBuffers(order.plan().socketBufferBytes());
        server.onOpen = this::request;
        server.onFailure = role.ledger()::failed;
        server.channel().closeFuture().addListener(future -> closed.complete(null));
        role.ledger().outcome().thenAccept(outcome -> server.soon(() -> close(outcome.error())));
    }

    private void request() {
        if (!server.terms().peerAcceptsTags()) {
            throw wrongServer();
        }
        server.watchdog.allowFor(order.plan());
        server.send(Control.REQUEST.withJson(
                new Control.Request(Control.VERSION, order.cookie(), role.connection(), order.plan())));
        server.expectOne(Control.REQUEST, echo -> {
            throw Control.violation("the server echoes what it is sent, so it is not dhuff perf");
        });
        // To a messaging server the first tag is a request. Its reply and its error have these two tags, and content.
        server.expectOne(Control.FILE_PART, error -> {
            throw wrongServer();
        });
        server.expectOne(Control.NEED_FILE, content -> {
            if (content.isReadable()) {
                throw wrongServer();
            }
            sendFile();
        });
        server.expectOne(Control.READY, content -> {
            noteWhatIsNotHeeded(content.isReadable());
            awaitOthers();
        });
        if (order.patienceNanos() > 0) {
            demandProgress(-1);
        }
    }

    private static DhuffException wrongServer() {
        return Control.violation(
                "the server is 'dhuff serve', or a program like it; 'dhuff perf -c' needs 'dhuff perf -s'");
    }

    private void noteWhatIsNotHeeded(boolean serverHeeds) {
        if (role.connection() > 0) {
            return;
        }
        int asked = order.plan().socketBufferBytes();
        serverKeepsOutput = serverHeeds && order.plan().wantsServerOutput();
        if (!serverHeeds && (asked > 0 || order.plan().wantsServerOutput())) {
            notes.accept("dhuff: warning: the server is an older dhuff, which ignores -w and --get-server-output");
        }
        Start.Buffers given = server.buffers();
        if (given.sendBytes() != null
                && given.receiveBytes() != null
                && Math.min(given.sendBytes(), given.receiveBytes()) < asked) {
            notes.accept("dhuff: warning: -w asks for %d bytes, but this system allows %d to send and %d to receive"
                    .formatted(asked, given.sendBytes(), given.receiveBytes()));
        }
    }

    private void demandProgress(long before) {
        long progress = server.progress();
        if (progress == before && !done) {
            throw new DhuffException(
                    ErrorCode.LINE_DEAD,
                    String.format(Locale.ROOT, "nothing got through for %.3g s", order.patienceNanos() / 1e9));
        }
        server.at(server.nowNanos() + order.patienceNanos(), () -> demandProgress(progress));
    }

    private void sendFile() {
        Corpus corpus = order.corpus();
        if (corpus == null) {
            throw Control.NEED_FILE.unexpected();
        }
        notes.accept("giving the server the payload file (%d bytes), which it checks the traffic against"
                .formatted(corpus.id().packedBytes()));
        ByteBuf file = Unpooled.wrappedBuffer(corpus.packed());
        for (int i = 0; i < FILE_PARTS_IN_FLIGHT; i++) {
            sendFilePart(file);
        }
    }

    private void sendFilePart(ByteBuf file) {
        if (file.isReadable()) {
            server.send(
                    Control.FILE_PART.with(file.readRetainedSlice(Math.min(FILE_PART_BYTES, file.readableBytes()))));
            server.whenConfirmed(() -> sendFilePart(file));
        }
    }

    private void awaitOthers() {
        server.expectNo(Control.NEED_FILE);
        boolean sends = role.announce(server, role.connection() + 1);
        if (!sends) {
            Receiver.start(server, role, this::measured);
        }
        CompletableFuture<Void> started = role.ledger().started();
        server.watchdog.excuseWhile(() -> !started.isDone());
        started.thenRun(() -> server.soon(() -> {
            if (sends) {
                sender = Sender.start(server, role, this::measured);
            } else {
                server.send(Control.GO.alone());
            }
        }));
        ready.complete(null);
    }

    /** From any thread, once the test has started. */
    void stop() {
        server.soon(() -> {
            if (sender != null) {
                sender.stop();
            } else {
                server.send(Control.STOP.alone());
            }
        });
    }

    private void measured(Ledger.Closing closing) {
        if (order.pingAfter() && role.connection() == 0 && closing.latency() == null) {
            Payload payload = new PayloadSpec(PayloadSpec.Kind.RANDOM, 64, null).open(0, null);
            server.whenConfirmed(() -> ping(payload, Latency.newHistogram(), server.nowNanos() + PING_NANOS, closing));
        } else {
            fetchServerOutput(closing);
        }
    }

    private void ping(Payload payload, Histogram roundTrips, long untilNanos, Ledger.Closing closing) {
        long sentNanos = server.nowNanos();
        server.expectOne(Control.PING, echo -> {
            roundTrips.recordValue(server.nowNanos() - sentNanos);
            if (roundTrips.getTotalCount() < PINGS && server.nowNanos() < untilNanos) {
                ping(payload, roundTrips, untilNanos, closing);
            } else {
                fetchServerOutput(closing.with(new Latency(Latency.Mode.IDLE, roundTrips, 0)));
            }
        });
        server.send(Control.PING.with(Unpooled.copiedBuffer(payload.next())));
    }

    /** The server answers once all the streams have ended. */
    private void fetchServerOutput(Ledger.Closing closing) {
        done = true;
        if (!serverKeepsOutput) {
            finish(closing);
            return;
        }
        server.watchdog.allowForLongestMessage();
        server.watchdog.excuseWhile(() -> role.ledger().openCount() > 1);
        server.expectOne(Control.SERVER_OUTPUT, output -> {
            role.ledger().serverPrinted(output.toString(UTF_8));
            finish(closing);
        });
        server.send(Control.SERVER_OUTPUT.alone());
    }

    private void finish(Ledger.Closing closing) {
        server.onFailure = reason -> {};
        server.watchdog.excuseWhile(() -> true);
        role.ledger().closed(role.connection(), closing);
    }

    /** After a failure it tells the server why, but does not wait for that to arrive. */
    private void close(@Nullable String error) {
        if (error == null) {
            server.close(null);
            return;
        }
        server.abort(new DhuffException(ErrorCode.INTERNAL_ERROR, error));
        Network.cut(server.channel());
    }
}
