package io.dhuff.client;

import com.google.protobuf.MessageLite;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Loops;
import io.dhuff.internal.messaging.MessagingSettings;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.Route;
import io.dhuff.netty.DhuffContext;
import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.SslContext;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A client that sends one-way messages and requests, and takes what the server pushes.
 *
 * <pre>{@code
 * try (DhuffClient client = DhuffClient.builder().connect("localhost", 7070).join()) {
 *     client.send(event);
 *     byte[] reply = client.request(question).join();
 * }
 * }</pre>
 *
 * <p>It is safe for many threads, and only {@link #close()} blocks. Futures complete on its event loop, where waiting
 * for one throws. No array is shared: what is sent is copied, and what is received is the caller's to keep.
 *
 * <p>Nothing is ever sent twice. When a connection is lost, what was in flight fails, and may or may not have arrived.
 * While there is no connection, calls fail at once with {@link ErrorCode#UNAVAILABLE}, which means "not sent".
 */
public final class DhuffClient implements AutoCloseable {
    private final Dialer dialer;

    private DhuffClient(Dialer dialer) {
        this.dialer = dialer;
    }

    /** {@return a builder with every setting at its default} */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Sends a one-way message, as {@link DhuffConnection#send} does. To know that it arrived, send it on a {@link
     * #connection()} and call {@link DhuffConnection#confirm()} on that same one.
     *
     * @param message the bytes
     * @return a future that succeeds once the message has left this side
     */
    public CompletableFuture<Void> send(byte[] message) {
        return dialer.latest().send(message);
    }

    /**
     * Sends a one-way message that holds a secret, as {@link DhuffConnection#sendPrivate} does.
     *
     * @param message the bytes
     * @return a future as from {@link #send}
     */
    public CompletableFuture<Void> sendPrivate(byte[] message) {
        return dialer.latest().sendPrivate(message);
    }

    /**
     * Sends a request, with the builder's timeout.
     *
     * @param request the bytes
     * @return the reply, as for {@link #request(byte[], Duration)}
     */
    public CompletableFuture<byte[]> request(byte[] request) {
        return dialer.latest().request(request);
    }

    /**
     * Sends a request. Many may be in flight, and they keep their order among one-way messages.
     *
     * @param request the bytes
     * @param timeout how long to wait for the reply
     * @return the reply. It fails with a {@link RequestException} if the server answers with an error, with a {@link
     *     TimeoutException}, or with what ended the connection. The handler does not hear of a timeout or a cancellation
     */
    public CompletableFuture<byte[]> request(byte[] request, Duration timeout) {
        return dialer.latest().request(request, timeout);
    }

    /**
     * Sends a typed request, with the builder's timeout.
     *
     * @param route what is asked
     * @param request the request
     * @param <Q> the request's type
     * @param <R> the reply's type
     * @return the reply, as for {@link #request(Route, MessageLite, Duration)}
     */
    public <Q extends MessageLite, R extends MessageLite> CompletableFuture<R> request(Route<Q, R> route, Q request) {
        return dialer.latest().request(route, request);
    }

    /**
     * Sends a typed request. The handler hears of a timeout, or of {@code cancel()} on the future returned.
     *
     * @param route what is asked
     * @param request the request
     * @param timeout how long to wait for the reply
     * @param <Q> the request's type
     * @param <R> the reply's type
     * @return the reply. It fails as that of {@link #request(byte[], Duration)} does
     */
    public <Q extends MessageLite, R extends MessageLite> CompletableFuture<R> request(
            Route<Q, R> route, Q request, Duration timeout) {
        return dialer.latest().request(route, request, timeout);
    }

    /** {@return whether there is a connection, with little enough waiting to be sent} */
    public boolean isReady() {
        return dialer.latest().isReady();
    }

    /**
     * {@return a future that succeeds when {@link #isReady()} holds} It waits through reconnections, and fails once the
     * client is closing for good.
     */
    public CompletableFuture<Void> ready() {
        CompletableFuture<ClientConnection> usable = dialer.usable();
        return usable.thenCompose(connection -> connection
                .ready()
                .exceptionallyCompose(
                        refusal -> dialer.usable() == usable ? CompletableFuture.failedFuture(refusal) : ready()));
    }

    /** {@return the present connection, for its terms, counters and confirmations; or the last, while there is none} */
    public DhuffConnection connection() {
        return dialer.latest();
    }

    /**
     * Takes nothing more, waits for replies, for the server to confirm every message and for its last pushes, and closes
     * for good.
     *
     * <p>A server that takes no tags, as in stream mode, is not told, and so may push more than the client waits for.
     *
     * @param grace how long that may take before the connection is cut
     * @return {@link #closed()}
     */
    public CompletableFuture<Void> shutdown(Duration grace) {
        MessagingSettings.nanos(grace, "grace");
        dialer.shutdown(grace);
        return closed();
    }

    /**
     * {@return a future that completes when the client has closed for good} That follows {@link #shutdown}, or the end
     * of the connection if it does not reconnect. It fails if the last connection did, unless that was lost
     * earlier with every message confirmed.
     */
    public CompletableFuture<Void> closed() {
        return dialer.closed();
    }

    /**
     * Shuts down with 10 s of grace, and waits for that unless it is called on an event loop. It throws
     * nothing: {@link #closed()} tells how it went.
     */
    @Override
    public void close() {
        Loops.awaitClose(shutdown(MessagingSettings.DEFAULT_GRACE), dialer::endedGroup);
    }

    /** The settings of a client. Every one has a default. Clients from one builder share their tables and cache. */
    public static final class Builder implements Cloneable {
        ConnectionListener listener = (connection, message) -> {};
        Consumer<Channel> initializer = channel -> {};
        long maxBacklogBytes = 64 * 1024 * 1024;
        long firstDelayNanos;
        long maxDelayNanos;
        long waitForServerNanos;
        long requestTimeoutNanos = Duration.ofSeconds(30).toNanos();

        @Nullable
        SslContext tls;

        @Nullable
        String tlsHostName;

        @Nullable
        EventLoopGroup group;

        @Nullable
        Class<? extends Channel> channelType;

        private @Nullable DhuffContext context;
        private @Nullable Duration heartbeat;
        private @Nullable DhuffContext messagingContext;

        private Builder() {}

        /**
         * Sets the codebook, arities, carrier and limits.
         *
         * @param context from {@link DhuffContext#forClient()}, and not in stream mode, which cannot carry replies
         * @return this builder
         */
        public Builder context(DhuffContext context) {
            if (context.isServer()) {
                throw new IllegalArgumentException("the context is a server's; use DhuffContext.forClient()");
            }
            if (context.isStreamMode()) {
                throw new IllegalArgumentException("stream mode cannot carry replies; use a DhuffHandler for it");
            }
            this.context = context;
            messagingContext = null;
            return this;
        }

        /**
         * Sets what takes the server's pushes, and hears of connections. By default pushes are dropped.
         *
         * @param listener the listener
         * @return this builder
         */
        public Builder listener(ConnectionListener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /**
         * Puts TLS under the connection. The server's certificate must name the host given to {@link #connect}. For
         * mutual TLS, build the context with a key manager.
         *
         * @param tls from {@code SslContextBuilder.forClient}
         * @return this builder
         */
        public Builder tls(SslContext tls) {
            if (!tls.isClient()) {
                throw new IllegalArgumentException("the TLS context is a server's; use SslContextBuilder.forClient");
            }
            this.tls = tls;
            tlsHostName = null;
            return this;
        }

        /**
         * Puts TLS under the connection, for a server that is reached by another name or address than its own.
         *
         * @param tls from {@code SslContextBuilder.forClient}
         * @param hostName what the server's certificate must name
         * @return this builder
         */
        public Builder tls(SslContext tls, String hostName) {
            tls(tls).tlsHostName = Objects.requireNonNull(hostName, "hostName");
            return this;
        }

        /**
         * Sets how often the server must show that it lives; after three intervals of silence the connection fails.
         * The default is the context's interval, or 10 s if it has none.
         *
         * @param interval 100 ms or more; zero for no heartbeats
         * @return this builder
         */
        public Builder heartbeat(Duration interval) {
            heartbeat = Objects.requireNonNull(interval, "interval");
            messagingContext = null;
            return this;
        }

        /**
         * Sets how long a request waits for its reply. The default is 30 s.
         *
         * @param timeout more than zero
         * @return this builder
         */
        public Builder requestTimeout(Duration timeout) {
            requestTimeoutNanos = MessagingSettings.positiveNanos(timeout, "requestTimeout");
            return this;
        }

        /**
         * Has the client connect again whenever its connection ends or the server goes away, until it is shut down.
         * Each wait is drawn between half its ceiling and the ceiling, which doubles from {@code first} to {@code max},
         * and starts again after a connection that lasted for {@code max}. It is off by default.
         *
         * @param first more than zero
         * @param max at least {@code first}
         * @return this builder
         */
        public Builder reconnect(Duration first, Duration max) {
            if (max.compareTo(first) < 0) {
                throw new IllegalArgumentException("max is %s; it must be at least first, %s".formatted(max, first));
            }
            firstDelayNanos = MessagingSettings.positiveNanos(first, "first");
            maxDelayNanos = MessagingSettings.nanos(max, "max");
            return this;
        }

        /**
         * Lets the client start before its server: {@link #connect} keeps trying while the server is unknown, down,
         * busy or silent. A wrong certificate, or terms that cannot be agreed, still fail it at once. It waits as {@link
         * #reconnect} says, or else for up to a second between attempts. It is off by default.
         *
         * @param limit how long after {@code connect} the last attempt may start
         * @return this builder
         */
        public Builder waitForServer(Duration limit) {
            waitForServerNanos = MessagingSettings.nanos(limit, "limit");
            return this;
        }

        /**
         * Limits the messages and requests that wait to be sent. Past it, a request fails with {@link
         * ErrorCode#BACKLOG_EXCEEDED}, and a one-way message fails the connection with it. The default is 64 MiB.
         *
         * @param bytes 64 KiB or more; each waiting message counts as its length plus 256
         * @return this builder
         */
        public Builder maxBacklogBytes(long bytes) {
            maxBacklogBytes = MessagingSettings.backlogBytes(bytes);
            return this;
        }

        /**
         * Runs the client on event loops that the caller owns and shuts down. By default all clients share one group,
         * on epoll or kqueue where they work and otherwise on NIO, which keeps the JVM alive until the last has closed.
         *
         * @param group the event loops
         * @param channelType a TCP channel that suits them
         * @return this builder
         */
        public Builder eventLoops(EventLoopGroup group, Class<? extends Channel> channelType) {
            this.group = Objects.requireNonNull(group, "group");
            this.channelType = Objects.requireNonNull(channelType, "channelType");
            return this;
        }

        /**
         * Prepares each channel before it connects, while its pipeline is empty. Handlers added here sit next to the
         * socket, below TLS.
         *
         * @param initializer sets options, such as the connect timeout of 10 s, or adds handlers
         * @return this builder
         */
        public Builder initializer(Consumer<Channel> initializer) {
            this.initializer = Objects.requireNonNull(initializer, "initializer");
            return this;
        }

        /**
         * Makes a client, and connects it. Without {@link #waitForServer}, it makes one attempt, so that a wrong setting
         * shows at once.
         *
         * @param host an address, or a name. Each address of a name is tried in turn. A proxy handler from the {@link
         *     #initializer} gets the name unresolved
         * @param port the port
         * @return the client, once the handshake has succeeded
         */
        public CompletableFuture<DhuffClient> connect(String host, int port) {
            InetSocketAddress server = InetSocketAddress.createUnresolved(host, port);
            Dialer dialer = new Dialer(messagingContext(), copy(), server);
            DhuffClient client = new DhuffClient(dialer);
            CompletableFuture<DhuffClient> connected = dialer.usable().thenApply(connection -> client);
            dialer.start();
            // A caller that gave up waiting, by a timeout say, has no other way to close it.
            connected.exceptionally(failure -> {
                dialer.shutdown(Duration.ZERO);
                return client;
            });
            return connected;
        }

        private DhuffContext messagingContext() {
            if (messagingContext == null) {
                messagingContext = MessagingSettings.forMessaging(
                        context != null ? context : DhuffContext.forClient().build(), heartbeat);
            }
            return messagingContext;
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
