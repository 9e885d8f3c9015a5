package io.dhuff.server;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.ListenerCalls;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.ssl.SslHandler;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Builds the pipeline of each accepted channel, or turns the client away, and knows who is connected. */
final class Acceptor extends ChannelInitializer<Channel> {
    /** Telling a client why takes a TLS handshake, or a wait for its first bytes. Past this many, they are just cut. */
    private static final int MAX_REFUSING = 64;

    private final DhuffContext context;
    private final DhuffServer.Builder settings;
    private final CompletableFuture<Void> emptied = new CompletableFuture<>();

    // Guarded by this.
    private final Set<ServerConnection> admitted = new HashSet<>();
    private final Set<ServerConnection> refusing = new HashSet<>();
    private boolean stopped;

    Acceptor(DhuffContext context, DhuffServer.Builder settings) {
        this.context = context;
        this.settings = settings;
    }

    @Override
    protected void initChannel(Channel channel) {
        SocketAddress peer = channel.remoteAddress();
        if (peer == null) {
            channel.close();
            return;
        }
        settings.initializer.accept(channel);
        DhuffHandler handler = context.newHandler();
        ServerConnection connection = new ServerConnection(channel, peer, handler, settings);
        if (settings.tls != null) {
            SslHandler tls = settings.tls.newHandler(channel.alloc());
            connection.secure(tls.engine(), tls.handshakeFuture());
            channel.pipeline().addLast(tls);
        }
        channel.pipeline().addLast(handler, connection);
        admit(connection, handler);
        connection.whenClosed(failure -> {
            if (failure != null && !connection.hasOpened()) {
                ListenerCalls.openFailed(settings.listener, peer, failure);
            }
            remove(connection);
        });
    }

    private void admit(ServerConnection connection, DhuffHandler handler) {
        DhuffException refusal;
        boolean explain;
        synchronized (this) {
            if (!stopped && admitted.size() < settings.maxConnections) {
                admitted.add(connection);
                return;
            }
            refusal = stopped
                    ? new DhuffException(ErrorCode.UNAVAILABLE, "the server is shutting down")
                    : new DhuffException(
                            ErrorCode.SERVER_BUSY,
                            "the server is busy: its limit of connections is " + settings.maxConnections);
            explain = !stopped && refusing.size() < MAX_REFUSING && refusing.add(connection);
        }
        if (explain) {
            var pipeline = connection.channel().pipeline();
            pipeline.addBefore(pipeline.context(handler).name(), null, new Refuser(connection, refusal));
        } else {
            connection.abort(refusal);
        }
    }

    private void remove(ServerConnection connection) {
        synchronized (this) {
            admitted.remove(connection);
            refusing.remove(connection);
        }
        checkEmptied();
    }

    synchronized List<DhuffConnection> openConnections() {
        return admitted.stream()
                .filter(ServerConnection::isOpen)
                .map(DhuffConnection.class::cast)
                .toList();
    }

    synchronized void stopAdmitting() {
        stopped = true;
    }

    void shutdown(Duration grace) {
        List<ServerConnection> connections;
        synchronized (this) {
            connections = Stream.concat(admitted.stream(), refusing.stream()).toList();
        }
        connections.forEach(connection -> connection.shutdown(grace));
    }

    /** Admits no more, and completes when the last connection has closed. */
    CompletableFuture<Void> emptied() {
        stopAdmitting();
        checkEmptied();
        return emptied;
    }

    private void checkEmptied() {
        boolean empty;
        synchronized (this) {
            empty = stopped && admitted.isEmpty() && refusing.isEmpty();
        }
        if (empty) {
            emptied.complete(null);
        }
    }

    /** Refuses once the client has spoken. A close before that would reset the connection, and lose the reason. */
    private static final class Refuser extends ChannelInboundHandlerAdapter {
        private final ServerConnection connection;
        private final DhuffException refusal;

        Refuser(ServerConnection connection, DhuffException refusal) {
            this.connection = connection;
            this.refusal = refusal;
        }

        @Override
        public void channelRead(ChannelHandlerContext ctx, Object message) {
            ctx.pipeline().remove(this);
            connection.abort(refusal);
            // A failed handler reads no frames, but the levels carrier still needs its samples.
            ctx.fireChannelRead(message);
        }
    }
}
