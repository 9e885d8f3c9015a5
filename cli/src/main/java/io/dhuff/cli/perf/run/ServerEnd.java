package io.dhuff.cli.perf.run;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Plan;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The server's end of one connection. */
final class ServerEnd extends StreamEnd {
    /** How long a client may take over its request, and how far past its time a test may run. */
    static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(120);

    private final Server server;
    private final int id;
    private Server.@Nullable Hosted test;
    private int connection;
    private @Nullable ByteArrayOutputStream file;

    ServerEnd(Channel channel, Link link, Network network, Server server, int id) {
        super(channel, link, network, id);
        this.server = server;
        this.id = id;
    }

    @Override
    void handshakeDone() {
        at(nowNanos() + GRACE_NANOS, () -> {
            if (test == null) {
                throw new DhuffException(ErrorCode.PEER_TIMEOUT, "the client asked for no test");
            }
        });
        failAfter(server.settings.maxNanos(), "the test has run for longer than the server allows");
    }

    private void failAfter(long nanos, String reason) {
        at(nowNanos() + nanos + GRACE_NANOS, () -> {
            throw new DhuffException(ErrorCode.PEER_TIMEOUT, reason);
        });
    }

    @Override
    void control(Control kind, ByteBuf content) {
        if (kind == Control.REQUEST && test == null) {
            join(kind.readJson(content, Control.Request.class));
        } else if (kind == Control.FILE_PART && test != null && file != null) {
            addToFile(test, file, content);
        } else if (kind == Control.GO && maySend()) {
            startSending();
        } else if (kind == Control.STOP && hasRole()) {
            stopSending();
        } else if (kind == Control.PING && isComplete()) {
            send(Control.PING.with(content.retain()));
        } else {
            throw kind.unexpected();
        }
    }

    private void join(Control.Request request) {
        Server.Hosted joined = server.admit(request, this);
        test = joined;
        connection = request.connection();
        channel.closeFuture().addListener(closed -> server.leave(joined, this));
        if (request.plan().payload().file() != null && joined.corpus == null) {
            file = new ByteArrayOutputStream();
            send(Control.NEED_FILE.alone());
        } else {
            ready(joined);
        }
    }

    private void addToFile(Server.Hosted joined, ByteArrayOutputStream bytes, ByteBuf part) {
        PayloadSpec.FileId wanted = joined.ledger.plan().payload().file();
        if (wanted == null || bytes.size() + part.readableBytes() > wanted.packedBytes()) {
            throw Control.violation("the payload file is longer than the client declared");
        }
        bytes.writeBytes(ByteBufUtil.getBytes(part));
        if (bytes.size() == wanted.packedBytes()) {
            try {
                joined.corpus = Corpus.unpack(wanted, bytes.toByteArray());
            } catch (IOException e) {
                throw Control.violation("the payload file is malformed: " + e.getMessage());
            }
            file = null;
            ready(joined);
        }
    }

    private void ready(Server.Hosted joined) {
        takeRole(new Role(joined.ledger, joined.cookie, connection, joined.corpus), id);
        send(Control.READY.alone());
        Plan plan = joined.ledger.plan();
        if (plan.extent().nanos() > 0) {
            failAfter(2 * (plan.omitNanos() + plan.extent().nanos()), "the test has run far past its time");
        }
    }

    @Override
    void completed(Ledger.Closing closing) {
        if (test != null) {
            test.ledger.closed(connection, closing);
        }
    }

    @Override
    void failed(String reason) {
        if (test == null) {
            // A probe that connects and leaves is not worth a line.
            if (handler.received().wireBytes() > 0) {
                server.stray(reason);
            }
        } else if (!isComplete()) {
            server.fail(test, reason);
        }
    }
}
