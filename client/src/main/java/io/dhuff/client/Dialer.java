package io.dhuff.client;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.ConnectAttempt;
import io.dhuff.internal.messaging.ListenerCalls;
import io.dhuff.internal.messaging.LoopFuture;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** Makes a client's connections, one after another. They all start on one event loop, which owns this state. */
final class Dialer {
    private static final int CONNECT_TIMEOUT_MILLIS = 10_000;
    private static final long FIRST_DELAY_NANOS = 50_000_000;
    private static final long MAX_DELAY_NANOS = 1_000_000_000;

    private final EventLoop loop;
    private final CompletableFuture<Void> closed;
    private final DhuffContext context;
    private final DhuffClient.Builder settings;
    private final InetSocketAddress server;

    /** All that have not closed: the present one, and any that still drain. */
    private final List<ClientConnection> connections = new ArrayList<>(1);

    /** The connection to use. It is replaced before that connection refuses anything, if another is to follow. */
    private volatile CompletableFuture<ClientConnection> usable;

    private volatile @Nullable ClientConnection latest;
    private volatile @Nullable EventLoopGroup endedGroup;

    /** The attempt in progress, until a connection opens. */
    private @Nullable ConnectAttempt attempt;

    private @Nullable Backoff backoff;
    private @Nullable Future<?> retry;
    private @Nullable Throwable failure;

    /** When the last connection opened; before the first, when the client started. */
    private long openedNanos = System.nanoTime();

    private boolean stopped;

    Dialer(DhuffContext context, DhuffClient.Builder settings, InetSocketAddress server) {
        this.context = context;
        this.settings = settings;
        this.server = server;
        loop = (settings.group != null ? settings.group : SharedLoops.acquire()).next();
        closed = new LoopFuture<>(loop);
        usable = new LoopFuture<>(loop);
    }

    // Any thread may call these.

    void start() {
        execute(this::dial);
    }

    void shutdown(Duration grace) {
        execute(() -> {
            stop(shutDown());
            List.copyOf(connections).forEach(connection -> connection.shutdown(grace));
        });
    }

    CompletableFuture<ClientConnection> usable() {
        return usable;
    }

    /** The last connection that opened. */
    ClientConnection latest() {
        ClientConnection connection = latest;
        if (connection == null) {
            throw new IllegalStateException("no connection has opened");
        }
        return connection;
    }

    CompletableFuture<Void> closed() {
        return closed.copy();
    }

    /** The shared event loops, if this client was their last and has closed. */
    @Nullable
    EventLoopGroup endedGroup() {
        return endedGroup;
    }

    // The rest runs on the event loop.

    /** Each attempt looks the name up again, since a server that comes back may have moved. */
    private void dial() {
        attempt = new ConnectAttempt(server);
        connect(attempt);
    }

    private void connect(ConnectAttempt current) {
        ClientConnection connection;
        Channel channel = null;
        try {
            channel = ConnectAttempt.newChannel(
                    loop, settings.channelType != null ? settings.channelType : SharedLoops.TRANSPORT.clientChannel());
            connection = fillPipeline(channel);
        } catch (Throwable cause) {
            // The socket could not be made, or the initializer threw.
            if (channel != null) {
                channel.close();
            }
            attemptFailed(cause);
            return;
        }
        connections.add(connection);
        connection.inService.thenRun(() -> opened(connection));
        connection.retired.thenRun(() -> onLoop(() -> retired(connection)));
        connection.whenClosed(cause -> onLoop(() -> closed(connection, cause)));
        current.connect(channel).addListener(connected -> {
            if (!connected.isSuccess()) {
                connection.close(connected.cause());
            }
        });
    }

    private ClientConnection fillPipeline(Channel channel) {
        channel.config().setConnectTimeoutMillis(CONNECT_TIMEOUT_MILLIS);
        settings.initializer.accept(channel);
        DhuffHandler handler = context.newHandler();
        ClientConnection connection = new ClientConnection(channel, server, handler, settings);
        if (settings.tls != null) {
            SslHandler tls = verifyingHandler(settings.tls, channel);
            connection.secure(tls.engine(), tls.handshakeFuture());
            channel.pipeline().addLast(tls);
        }
        channel.pipeline().addLast(handler, connection);
        return connection;
    }

    /** Netty 4.1 does not check the host name unless it is asked to. */
    private SslHandler verifyingHandler(SslContext tls, Channel channel) {
        String host = settings.tlsHostName != null ? settings.tlsHostName : server.getHostString();
        SslHandler handler = tls.newHandler(channel.alloc(), host, server.getPort());
        SSLParameters parameters = handler.engine().getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        handler.engine().setSSLParameters(parameters);
        return handler;
    }

    /** The listener hears of the connection before those who wait for it, so that it can speak first. */
    private void opened(ClientConnection connection) {
        attempt = null;
        failure = null;
        latest = connection;
        openedNanos = System.nanoTime();
        CompletableFuture<ClientConnection> waiting = usable;
        loop.execute(() -> waiting.complete(connection));
    }

    /** A connection takes no more messages. It may still be draining. */
    private void retired(ClientConnection connection) {
        if (!connection.hasOpened() || stopped) {
            return;
        }
        if (!reconnects()) {
            stopped = true;
        } else {
            usable = new LoopFuture<>(loop);
            retryLater(System.nanoTime() - openedNanos, Long.MAX_VALUE);
        }
    }

    private void closed(ClientConnection connection, @Nullable Throwable cause) {
        connections.remove(connection);
        ConnectAttempt current = attempt;
        if (cause != null && !connection.hasOpened() && current != null) {
            if (current.failed(cause) && !stopped && !loop.isShuttingDown()) {
                connect(current);
            } else {
                attemptFailed(current.failure());
            }
        } else if (failure == null && (stopped || (connection == latest && !connection.isAllConfirmed()))) {
            failure = cause;
        }
        finishIfDone();
    }

    private void attemptFailed(Throwable cause) {
        attempt = null;
        ListenerCalls.openFailed(settings.listener, server, cause);
        long patienceNanos = settings.waitForServerNanos - (System.nanoTime() - openedNanos);
        if (!stopped && latest != null && reconnects()) {
            retryLater(0, Long.MAX_VALUE);
        } else if (!stopped && latest == null && patienceNanos > 0 && mayPass(cause)) {
            retryLater(0, patienceNanos);
        } else {
            stop(cause);
        }
    }

    /** Whether an attempt failed as it would if the server were not up yet, and not over a wrong setting. */
    private static boolean mayPass(Throwable failure) {
        if (failure instanceof DhuffException fault) {
            return switch (fault.code()) {
                case SERVER_BUSY, UNAVAILABLE, HANDSHAKE_TIMEOUT, TRUNCATED -> true;
                default -> false;
            };
        }
        return failure instanceof SSLException
                ? failure instanceof SslHandshakeTimeoutException
                : failure instanceof IOException;
    }

    private boolean reconnects() {
        return settings.firstDelayNanos > 0;
    }

    private void retryLater(long connectedNanos, long latestNanos) {
        if (loop.isShuttingDown()) {
            stop(shutDown());
            return;
        }
        if (backoff == null) {
            backoff = reconnects()
                    ? new Backoff(settings.firstDelayNanos, settings.maxDelayNanos)
                    : new Backoff(FIRST_DELAY_NANOS, MAX_DELAY_NANOS);
        }
        long delayNanos = Math.min(latestNanos, backoff.nextDelayNanos(connectedNanos, ThreadLocalRandom.current()));
        retry = loop.schedule(this::dial, delayNanos, TimeUnit.NANOSECONDS).addListener(done -> {
            if (done.isCancelled()) {
                stop(shutDown());
            }
        });
    }

    private void stop(Throwable cause) {
        stopped = true;
        if (latest == null || latest.retired.isDone()) {
            usable.completeExceptionally(cause);
        }
        if (retry != null) {
            retry.cancel(false);
        }
        finishIfDone();
    }

    private void finishIfDone() {
        if (stopped && connections.isEmpty() && !closed.isDone()) {
            if (settings.group == null) {
                endedGroup = SharedLoops.release();
            }
            LoopFuture.settle(closed, failure);
        }
    }

    /** A connection's events come on another loop if the application has moved its channel. */
    private void onLoop(Runnable task) {
        if (loop.inEventLoop()) {
            task.run();
            return;
        }
        try {
            loop.execute(task);
        } catch (RejectedExecutionException loopGone) {
            stopped = true;
            task.run();
        }
    }

    private void execute(Runnable task) {
        try {
            loop.execute(task);
        } catch (RejectedExecutionException loopGone) {
            stop(shutDown());
        }
    }

    private static DhuffException shutDown() {
        return new DhuffException(ErrorCode.UNAVAILABLE, "the client has shut down");
    }
}
