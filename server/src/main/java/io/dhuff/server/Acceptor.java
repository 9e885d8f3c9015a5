package io.dhuff.server;

import io.dhuff.Carrier;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.ListenerCalls;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.OptionalDhuffHandler;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.ssl.SslHandler;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Builds the pipeline of each accepted channel, or turns the client away, and knows who is connected. */
final class Acceptor extends ChannelInitializer<Channel> {
    /** Telling a client why takes a TLS handshake, or a wait for its first bytes. Past this many, they are just cut. */
    private static final int MAX_REFUSING = 64;

    private static final String TLS = "dhuff-tls";

    private final DhuffContext context;
    private final DhuffServer.Builder settings;
    private final CompletableFuture<Void> emptied = new CompletableFuture<>();

    // Guarded by this. A client that is plain, or has not spoken yet, has no connection.
    private final Map<Channel, @Nullable ServerConnection> admitted = new HashMap<>();
    private final Map<Channel, @Nullable ServerConnection> refusing = new HashMap<>();
    private boolean stopped;

    Acceptor(DhuffContext context, DhuffServer.Builder settings) {
        this.context = context;
        this.settings = settings;
        if (settings.plainClients != null && context.carrier() != Carrier.BYTES) {
            throw new IllegalArgumentException("plainClients needs the bytes carrier");
        }
    }

    @Override
    protected void initChannel(Channel channel) {
        SocketAddress peer = channel.remoteAddress();
        if (peer == null) {
            channel.close();
            return;
        }
        settings.initializer.accept(channel);
        if (settings.tls != null) {
            channel.pipeline().addLast(TLS, settings.tls.newHandler(channel.alloc()));
        }
        DhuffException refusal = admit(channel);
        if (settings.plainClients != null && isListed(channel)) {
            channel.pipeline().addLast(new Chooser(peer, refusal, settings.plainClients));
            channel.closeFuture().addListener(closed -> remove(channel, null));
        } else if (settings.plainClients != null) {
            channel.close();
        } else {
            serve(channel, peer, refusal);
        }
    }

    /** Returns null, or why the client is refused. One that is to be told why stays listed until then. */
    private synchronized @Nullable DhuffException admit(Channel channel) {
        if (stopped) {
            return new DhuffException(ErrorCode.UNAVAILABLE, "the server is shutting down");
        }
        if (admitted.size() < settings.maxConnections) {
            admitted.put(channel, null);
            return null;
        }
        if (refusing.size() < MAX_REFUSING) {
            refusing.put(channel, null);
        }
        return new DhuffException(
                ErrorCode.SERVER_BUSY, "the server is busy: its limit of connections is " + settings.maxConnections);
    }

    private synchronized boolean isListed(Channel channel) {
        return admitted.containsKey(channel) || refusing.containsKey(channel);
    }

    /** Ends the pipeline with a dhuff connection. */
    private void serve(Channel channel, SocketAddress peer, @Nullable DhuffException refusal) {
        DhuffHandler handler = context.newHandler();
        ServerConnection connection = new ServerConnection(channel, peer, handler, settings);
        synchronized (this) {
            admitted.replace(channel, connection);
            refusing.replace(channel, connection);
        }
        if (channel.pipeline().get(TLS) instanceof SslHandler tls) {
            connection.secure(tls.engine(), tls.handshakeFuture());
        }
        connection.whenClosed(failure -> {
            if (failure != null && !connection.hasOpened()) {
                ListenerCalls.openFailed(settings.listener, peer, failure);
            }
            remove(channel, connection);
        });
        if (refusal != null && isListed(channel)) {
            channel.pipeline().addLast(new Refuser(connection, refusal), handler, connection);
        } else {
            channel.pipeline().addLast(handler, connection);
            if (refusal != null) {
                connection.abort(refusal);
            }
        }
    }

    private void remove(Channel channel, @Nullable ServerConnection connection) {
        synchronized (this) {
            admitted.remove(channel, connection);
            refusing.remove(channel, connection);
        }
        checkEmptied();
    }

    synchronized List<DhuffConnection> openConnections() {
        return admitted.values().stream()
                .filter(connection -> connection != null && connection.isOpen())
                .map(DhuffConnection.class::cast)
                .toList();
    }

    synchronized void stopAdmitting() {
        stopped = true;
    }

    void shutdown(Duration grace) {
        Map<Channel, @Nullable ServerConnection> clients = new HashMap<>();
        synchronized (this) {
            clients.putAll(admitted);
            clients.putAll(refusing);
        }
        clients.forEach((channel, connection) -> {
            if (connection != null) {
                connection.shutdown(grace);
            } else {
                new PlainClient(channel).shutdown(grace);
            }
        });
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

    /** Waits to see whether the client speaks dhuff. What it then adds to the pipeline takes its place. */
    private final class Chooser extends OptionalDhuffHandler {
        private final SocketAddress peer;
        private final @Nullable DhuffException refusal;
        private final Consumer<Channel> plainInitializer;

        Chooser(SocketAddress peer, @Nullable DhuffException refusal, Consumer<Channel> plainInitializer) {
            super(context);
            this.peer = peer;
            this.refusal = refusal;
            this.plainInitializer = plainInitializer;
        }

        @Override
        protected ChannelHandler newDhuffHandler(ChannelHandlerContext ctx, DhuffContext unused) {
            return new ChannelInitializer<>() {
                @Override
                protected void initChannel(Channel channel) {
                    serve(channel, peer, refusal);
                }
            };
        }

        @Override
        protected ChannelHandler newPlainHandler(ChannelHandlerContext ctx) {
            return new ChannelInitializer<>() {
                @Override
                protected void initChannel(Channel channel) {
                    if (refusal == null) {
                        plainInitializer.accept(channel);
                        channel.pipeline().context(this).fireChannelRegistered().fireChannelActive();
                    } else {
                        turnAway(channel, refusal);
                    }
                }
            };
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            if (ctx.channel().isOpen()) {
                turnAway(ctx.channel(), cause.getCause() instanceof SSLException tls ? tls : cause);
            }
        }

        private void turnAway(Channel channel, Throwable cause) {
            channel.close();
            ListenerCalls.openFailed(settings.listener, peer, cause);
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
