package io.dhuff.cli.perf.run;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Ledger;
import io.dhuff.cli.perf.result.Plan;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the server does on one connection that has joined a test, from top to bottom. */
final class ServerEnd {
    /** How far past its time a test may run. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(120);

    /** The time for a client's other connections to be made, and to shake hands. */
    private static final long JOINING_NANOS = TimeUnit.SECONDS.toNanos(20);

    private final Dialogue client;
    private final Server.Hosted test;
    private final Ledger ledger;
    private final int connection;
    private final int id;
    private @Nullable Sender sender;

    ServerEnd(Dialogue client, Server.Hosted test, int connection, int id) {
        this.client = client;
        this.test = test;
        this.connection = connection;
        this.id = id;
        ledger = test.ledger;
    }

    void start(long maxNanos) {
        client.onFailure = ledger::failed;
        client.useBuffers(ledger.plan().socketBufferBytes());
        client.watchdog.allowFor(ledger.plan());
        ledger.outcome().thenAccept(outcome -> {
            String error = outcome.error();
            if (error != null) {
                client.soon(() -> client.abort(new DhuffException(ErrorCode.INTERNAL_ERROR, error)));
            }
        });
        failAfter(maxNanos, "the test has run for longer than the server allows");
        PayloadSpec.FileId file = ledger.plan().payload().file();
        if (file != null && test.corpus == null) {
            fetch(file);
        } else {
            ready();
        }
    }

    private void fetch(PayloadSpec.FileId file) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        client.expectAny(Control.FILE_PART, part -> {
            if (bytes.size() + part.readableBytes() > file.packedBytes()) {
                throw Control.violation("the payload file is longer than the client declared");
            }
            bytes.writeBytes(ByteBufUtil.getBytes(part));
            if (bytes.size() == file.packedBytes()) {
                try {
                    test.corpus = Corpus.unpack(file, bytes.toByteArray());
                } catch (IOException e) {
                    throw Control.violation("the payload file is malformed: " + e.getMessage());
                }
                client.expectNo(Control.FILE_PART);
                ready();
            }
        });
        client.send(Control.NEED_FILE.alone());
    }

    private void ready() {
        Plan plan = ledger.plan();
        Role role = new Role(ledger, test.cookie, connection, test.corpus);
        if (role.announce(client, id)) {
            client.expectOne(Control.GO, empty -> sender = Sender.start(client, role, this::measured));
        } else {
            Receiver.start(client, role, this::measured);
        }
        client.expectAny(Control.STOP, empty -> {
            if (sender != null) {
                sender.stop();
            }
        });
        long joinedNanos = client.nowNanos() + JOINING_NANOS;
        client.watchdog.excuseWhile(() -> !ledger.started().isDone() && client.nowNanos() < joinedNanos);
        boolean asksMore = plan.socketBufferBytes() > 0 || plan.wantsServerOutput();
        client.send(Control.READY.with(Unpooled.wrappedBuffer(new byte[asksMore ? 1 : 0])));
        if (plan.extent().nanos() > 0) {
            failAfter(2 * (plan.omitNanos() + plan.extent().nanos()), "the test has run far past its time");
        }
    }

    /** The client closes when its other streams have ended too. It may time the idle link first. */
    private void measured(Ledger.Closing closing) {
        client.onFailure = reason -> {};
        client.watchdog.excuseWhile(
                () -> ledger.started().isDone() && !ledger.outcome().isDone());
        client.expectAny(Control.PING, content -> client.send(Control.PING.with(content.retain())));
        if (connection == 0) {
            client.expectOne(
                    Control.SERVER_OUTPUT, empty -> ledger.outcome().thenRun(() -> client.soon(this::sendOutput)));
        }
        ledger.closed(connection, closing);
    }

    private void sendOutput() {
        byte[] output = test.transcript.toBytes();
        client.send(Control.SERVER_OUTPUT.with(Unpooled.wrappedBuffer(output)));
    }

    private void failAfter(long nanos, String reason) {
        client.at(client.nowNanos() + nanos + GRACE_NANOS, () -> {
            throw new DhuffException(ErrorCode.PEER_TIMEOUT, reason);
        });
    }
}
