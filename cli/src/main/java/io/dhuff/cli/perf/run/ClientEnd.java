package io.dhuff.cli.perf.run;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.Payload;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Latency;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The client's end of one connection. */
final class ClientEnd extends StreamEnd {
    private static final int FILE_PART_BYTES = 16 * 1024;
    private static final int FILE_PARTS_IN_FLIGHT = 32;
    private static final int PINGS = 200;
    private static final long PING_NANOS = 1_000_000_000;

    private final Client client;
    private final Client.Order order;
    private final int connection;
    private final Histogram pings = Latency.newHistogram();
    private final Payload pingPayload = new PayloadSpec(PayloadSpec.Kind.RANDOM, 64, null).open(0, null);
    private @Nullable ByteBuf fileToSend;
    private Ledger.@Nullable Closing closingAfterPings;
    private long firstPingNanos;
    private long lastPingNanos;
    private boolean progress;
    private boolean done;

    ClientEnd(Channel channel, Link link, Network network, Client client, int connection) {
        super(channel, link, network, connection);
        this.client = client;
        this.connection = connection;
        order = client.order;
    }

    @Override
    void handshakeDone() {
        send(Control.REQUEST.withJson(new Control.Request(Control.VERSION, order.cookie(), connection, order.plan())));
        if (order.patienceNanos() > 0) {
            progress = true;
            watch();
        }
    }

    @Override
    void control(Control kind, ByteBuf content) {
        Corpus corpus = order.corpus();
        if (kind == Control.NEED_FILE && !hasRole() && corpus != null && fileToSend == null) {
            client.note("giving the server the payload file (%d bytes), which it checks the traffic against"
                    .formatted(corpus.id().packedBytes()));
            fileToSend = Unpooled.wrappedBuffer(corpus.packed());
            for (int i = 0; i < FILE_PARTS_IN_FLIGHT; i++) {
                sendFilePart(fileToSend);
            }
        } else if (kind == Control.READY && !hasRole()) {
            takeRole(new Role(client.ledger, order.cookie(), connection, corpus), connection + 1);
            client.ready();
        } else if (kind == Control.PING && closingAfterPings != null) {
            pings.recordValue(nowNanos() - lastPingNanos);
            if (pings.getTotalCount() < PINGS && nowNanos() - firstPingNanos < PING_NANOS) {
                ping();
            } else {
                finish(closingAfterPings.with(new Latency(Latency.Mode.IDLE, pings, 0)));
            }
        } else if (kind == Control.REQUEST) {
            throw Control.violation("the server echoes what it is sent, so it is not dhuff perf");
        } else {
            throw kind.unexpected();
        }
    }

    private void sendFilePart(ByteBuf file) {
        if (file.isReadable()) {
            send(Control.FILE_PART.with(file.readRetainedSlice(Math.min(FILE_PART_BYTES, file.readableBytes()))));
            whenConfirmed(() -> sendFilePart(file));
        }
    }

    void go() {
        if (maySend()) {
            startSending();
        } else {
            send(Control.GO.alone());
        }
    }

    void stop() {
        if (!stopSending()) {
            send(Control.STOP.alone());
        }
    }

    @Override
    void completed(Ledger.Closing closing) {
        if (order.pingAfter() && connection == 0 && closing.latency() == null) {
            closingAfterPings = closing;
            whenConfirmed(() -> {
                firstPingNanos = nowNanos();
                ping();
            });
        } else {
            finish(closing);
        }
    }

    private void ping() {
        lastPingNanos = nowNanos();
        send(Control.PING.with(Unpooled.copiedBuffer(pingPayload.next())));
    }

    private void finish(Ledger.Closing closing) {
        closingAfterPings = null;
        done = true;
        client.ledger.closed(connection, closing);
    }

    @Override
    void failed(String reason) {
        if (!done) {
            client.ledger.failed(reason);
        }
    }

    @Override
    void progressed() {
        progress = true;
    }

    private void watch() {
        if (!progress && !done) {
            throw new DhuffException(
                    ErrorCode.LINE_DEAD,
                    String.format(Locale.ROOT, "nothing got through for %.3g s", order.patienceNanos() / 1e9));
        }
        progress = false;
        at(nowNanos() + order.patienceNanos(), this::watch);
    }

    /** From any thread. After a failure it tells the server why, but does not wait for that to arrive. */
    CompletableFuture<Void> close(@Nullable String error) {
        CompletableFuture<Void> closed = new CompletableFuture<>();
        if (error == null && channel.isOpen()) {
            // Through the pipeline, since an EmbeddedChannel's own close cancels the timers that the draining needs.
            channel.pipeline().close().addListener(future -> closed.complete(null));
            return closed;
        }
        if (channel.isOpen()) {
            channel.eventLoop().execute(() -> {
                fail(new DhuffException(ErrorCode.INTERNAL_ERROR, String.valueOf(error)));
                channel.pipeline().firstContext().close();
            });
        }
        closed.complete(null);
        return closed;
    }
}
