package io.dhuff.server;

import com.google.protobuf.MessageLite;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Listening;
import io.dhuff.internal.messaging.LoopFuture;
import io.dhuff.internal.messaging.Loops;
import io.dhuff.internal.messaging.MessagingSettings;
import io.dhuff.internal.messaging.Transport;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.Route;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.OptionalDhuffHandler;
import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A server that takes one-way messages, answers requests, and pushes messages to its clients. It is safe for many
 * threads.
 *
 * <pre>{@code
 * DhuffServer server = DhuffServer.builder()
 *         .listener((connection, message) -> System.out.println(message.length))
 *         .requestHandler((connection, request) -> CompletableFuture.completedFuture(request))
 *         .bind(7070);
 * }</pre>
 */
public final class DhuffServer implements AutoCloseable {
    private final @Nullable EventLoopGroup ownGroup;
    private final Acceptor acceptor;
    private final Channel listening;
    private final InetSocketAddress address;
    private final CompletableFuture<Void> closed;

    private DhuffServer(@Nullable EventLoopGroup ownGroup, Acceptor acceptor, Channel listening) {
        this.ownGroup = ownGroup;
        this.acceptor = acceptor;
        this.listening = listening;
        address = (InetSocketAddress) listening.localAddress();
        closed = new LoopFuture<>(listening.eventLoop());
        listening
                .closeFuture()
                .addListener(unused -> acceptor.emptied().thenRun(() -> {
                    if (ownGroup != null) {
                        Loops.end(ownGroup);
                    }
                    closed.complete(null);
                }));
    }

    /** {@return a builder with every setting at its default} */
    public static Builder builder() {
        return new Builder();
    }

    /** {@return the address that it listens on, with the port that was picked if it was given 0} */
    public InetSocketAddress address() {
        return address;
    }

    /** {@return the connections that are open now, to push to or to look at} */
    public List<DhuffConnection> connections() {
        return acceptor.openConnections();
    }

    /**
     * Stops listening, and closes each connection gracefully: its client is told to stop sending, and what it had sent
     * is delivered, answered and confirmed. A second call can shorten the grace.
     *
     * @param grace how long a connection may take before it is cut
     * @return {@link #closed()}
     */
    public CompletableFuture<Void> shutdown(Duration grace) {
        MessagingSettings.nanos(grace, "grace");
        acceptor.stopAdmitting();
        try {
            // In this order, since a client that is told to leave may reconnect at once.
            listening.eventLoop().execute(() -> listening.close().addListener(unused -> acceptor.shutdown(grace)));
        } catch (RejectedExecutionException loopsGone) {
            // Event loops close their channels as they end.
        }
        return closed();
    }

    /** {@return a future that succeeds once the server has shut down, and its last connection has closed} */
    public CompletableFuture<Void> closed() {
        return closed.copy();
    }

    /** Shuts down with 10 s of grace, and waits for that unless it is called on an event loop. */
    @Override
    public void close() {
        Loops.awaitClose(shutdown(MessagingSettings.DEFAULT_GRACE), () -> ownGroup);
    }

    /** The settings of a server. Every one has a default. */
    public static final class Builder implements Cloneable {
        ConnectionListener listener = (connection, message) -> {
            throw new IllegalStateException("a one-way message came, but the server has no listener");
        };
        RequestHandler requestHandler = (connection, request) ->
                CompletableFuture.failedFuture(new RequestException("this server takes no requests"));
        Consumer<Channel> initializer = channel -> {};
        Map<String, RouteHandler<?, ?>> routes = Map.of();
        int maxConnections = 16_384;
        int maxConcurrentRequests = 1024;
        long maxBacklogBytes = 16 * 1024 * 1024;

        @Nullable
        SslContext tls;

        @Nullable
        Consumer<Channel> plainClients;

        private @Nullable DhuffContext context;
        private @Nullable Duration heartbeat;
        private @Nullable EventLoopGroup group;
        private @Nullable Class<? extends ServerChannel> channelType;

        private Builder() {}

        /**
         * Sets the codebook, arities, carrier and limits. In stream mode the server takes no requests.
         *
         * @param context from {@link DhuffContext#forServer()}
         * @return this builder
         */
        public Builder context(DhuffContext context) {
            if (!context.isServer()) {
                throw new IllegalArgumentException("the context is a client's; use DhuffContext.forServer()");
            }
            this.context = context;
            return this;
        }

        /**
         * Sets what takes one-way messages. With none, such a message fails its connection rather than vanish.
         *
         * @param listener the listener of all connections
         * @return this builder
         */
        public Builder listener(ConnectionListener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /**
         * Sets what answers {@code byte[]} requests. With none, each gets an error.
         *
         * @param handler the handler of all connections
         * @return this builder
         */
        public Builder requestHandler(RequestHandler handler) {
            requestHandler = Objects.requireNonNull(handler, "handler");
            return this;
        }

        /**
         * Serves a route. The handler runs on the connection's event loop, and must not block. It gives the client a
         * status by throwing a {@link RequestException}, or by failing its future with one.
         *
         * @param route a route whose name this server does not have yet
         * @param handler takes the call and the request, and gives the reply
         * @param <Q> the request's type
         * @param <R> the reply's type
         * @return this builder
         */
        public <Q extends MessageLite, R extends MessageLite> Builder route(
                Route<Q, R> route, BiFunction<ServerCall, Q, ? extends CompletionStage<R>> handler) {
            // A copy, since servers that are running share the old map.
            Map<String, RouteHandler<?, ?>> more = new HashMap<>(routes);
            if (more.put(route.name(), new RouteHandler<>(route, Objects.requireNonNull(handler, "handler"))) != null) {
                throw new IllegalArgumentException("there is a route named %s already".formatted(route.name()));
            }
            routes = more;
            return this;
        }

        /**
         * Also serves clients that do not speak dhuff, on the same port and under the same TLS, as {@link
         * OptionalDhuffHandler} does. They count toward {@link #maxConnections}, and a shutdown closes them.
         *
         * @param initializer adds such a client's handlers to the end of its pipeline, as a {@code ChannelInitializer} would
         * @return this builder
         */
        public Builder plainClients(Consumer<Channel> initializer) {
            plainClients = Objects.requireNonNull(initializer, "initializer");
            return this;
        }

        /**
         * Puts TLS under every connection. For mutual TLS, build the context with {@code ClientAuth.REQUIRE}.
         *
         * @param tls from {@code SslContextBuilder.forServer}
         * @return this builder
         */
        public Builder tls(SslContext tls) {
            if (!tls.isServer()) {
                throw new IllegalArgumentException("the TLS context is a client's; use SslContextBuilder.forServer");
            }
            this.tls = tls;
            return this;
        }

        /**
         * Sets how often a client must show that it lives; after three intervals of silence its connection fails. The
         * default is the context's interval, or 10 s if it has none.
         *
         * @param interval 100 ms or more; zero for no heartbeats
         * @return this builder
         */
        public Builder heartbeat(Duration interval) {
            heartbeat = Objects.requireNonNull(interval, "interval");
            return this;
        }

        /**
         * Caps the connections, those in their handshake too. Further clients get {@link ErrorCode#SERVER_BUSY}. The
         * default is 16,384.
         *
         * @param connections 1 or more
         * @return this builder
         */
        public Builder maxConnections(int connections) {
            maxConnections = (int) MessagingSettings.atLeast(1, connections, "maxConnections");
            return this;
        }

        /**
         * Caps the unanswered requests of one connection. Those past the cap wait their turn.
         * The default is 1,024.
         *
         * @param requests 1 or more
         * @return this builder
         */
        public Builder maxConcurrentRequests(int requests) {
            maxConcurrentRequests = (int) MessagingSettings.atLeast(1, requests, "maxConcurrentRequests");
            return this;
        }

        /**
         * Limits the pushes that wait for one client; one more fails the connection with {@link
         * ErrorCode#BACKLOG_EXCEEDED}. The server also stops reading from a client whose unanswered requests hold this
         * much. The default is 16 MiB.
         *
         * @param bytes 64 KiB or more; each waiting message counts as its length plus 256
         * @return this builder
         */
        public Builder maxBacklogBytes(long bytes) {
            maxBacklogBytes = MessagingSettings.backlogBytes(bytes);
            return this;
        }

        /**
         * Runs the server on event loops that the caller owns and shuts down. By default it has its own, on epoll or
         * kqueue where they work, and otherwise on NIO.
         *
         * @param group the event loops
         * @param channelType a TCP server channel that suits them
         * @return this builder
         */
        public Builder eventLoops(EventLoopGroup group, Class<? extends ServerChannel> channelType) {
            this.group = Objects.requireNonNull(group, "group");
            this.channelType = Objects.requireNonNull(channelType, "channelType");
            return this;
        }

        /**
         * Prepares each accepted channel while its pipeline is empty. Handlers added here sit next to the socket,
         * below TLS.
         *
         * @param initializer sets options, or adds handlers such as a simulated channel
         * @return this builder
         */
        public Builder initializer(Consumer<Channel> initializer) {
            this.initializer = Objects.requireNonNull(initializer, "initializer");
            return this;
        }

        /**
         * Starts a server on the loopback address, which only this machine can reach.
         *
         * @param port the port; 0 to have one picked
         * @return the server, listening
         * @throws IOException if it cannot listen there
         */
        public DhuffServer bind(int port) throws IOException {
            return bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        }

        /**
         * Starts a server. This waits for the socket, so do not call it on an event loop.
         *
         * @param address where to listen; {@code new InetSocketAddress(port)} is every interface
         * @return the server, listening
         * @throws IOException if it cannot listen there
         */
        public DhuffServer bind(InetSocketAddress address) throws IOException {
            if (address.isUnresolved()) {
                throw new UnknownHostException("cannot listen on " + address.getHostString() + ": unknown host");
            }
            Acceptor acceptor = new Acceptor(
                    MessagingSettings.forMessaging(
                            context != null ? context : DhuffContext.forServer().build(), heartbeat),
                    copy());
            EventLoopGroup loops = group != null ? group : Transport.best().newGroup("dhuff-server");
            try {
                Channel listening = Listening.start(
                        loops,
                        channelType != null ? channelType : Transport.best().serverChannel(),
                        acceptor,
                        address);
                return new DhuffServer(group == null ? loops : null, acceptor, listening);
            } catch (IOException | RuntimeException failure) {
                if (group == null) {
                    Loops.end(loops);
                }
                throw failure;
            }
        }

        private Builder copy() {
            try {
                return (Builder) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
