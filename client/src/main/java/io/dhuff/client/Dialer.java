package io.dhuff.client;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Failures;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.Future;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** Makes a client's connections, one after another. They all run on one event loop, which owns this state. */
final class Dialer {
    private static final int CONNECT_TIMEOUT_MILLIS = 10_000;

    final EventLoop loop;
    final CompletableFuture<Void> closed = new CompletableFuture<>();

    private final DhuffContext context;
    private final DhuffClient.Builder settings;
    private final InetSocketAddress server;
    private final @Nullable Backoff backoff;

    /** All that have not closed: the present one, and any that still drain. */
    private final List<ClientLink> links = new ArrayList<>(1);

    /** The connection to use. It is replaced before that connection refuses anything, if another is to follow. */
    private volatile CompletableFuture<ClientLink> usable = new CompletableFuture<>();

    private volatile @Nullable ClientLink latest;
    private @Nullable ClientLink present;
    private @Nullable Future<?> retry;
    private @Nullable Throwable failure;
    private long openedNanos;
    private boolean stopped;

    Dialer(DhuffContext context, DhuffClient.Builder settings, InetSocketAddress server) {
        this.context = context;
        this.settings = settings;
        this.server = server;
        backoff = settings.firstDelayNanos == 0 ? null : new Backoff(settings.firstDelayNanos, settings.maxDelayNanos);
        loop = (settings.group != null ? settings.group : SharedLoops.acquire()).next();
    }

    CompletableFuture<ClientLink> usable() {
        return usable;
    }

    /** The last connection that opened. */
    ClientLink latest() {
        ClientLink link = latest;
        if (link == null) {
            throw new IllegalStateException("no connection has opened");
        }
        return link;
    }

    private void dial() {
        ChannelFuture registered = new Bootstrap()
                .group(loop)
                .channel(settings.channelType != null ? settings.channelType : SharedLoops.TRANSPORT.clientChannel())
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {}
                })
                .register();
        try {
            connect(registered.syncUninterruptibly().channel());
        } catch (Throwable cause) {
            // No link exists to report it: the socket could not be made, or the initializer threw.
            if (registered.isSuccess()) {
                registered.channel().close();
            }
            attemptFailed(cause);
            settings.listener.onOpenFailed(server, cause);
        }
    }

    private void connect(Channel channel) {
        settings.initializer.accept(channel);
        DhuffHandler handler = context.newHandler();
        ClientLink link = new ClientLink(channel, server, handler, settings, this);
        if (settings.tls != null) {
            SslHandler tls = verifyingHandler(settings.tls, channel);
            link.secure(tls.engine(), tls.handshakeFuture());
            channel.pipeline().addLast(tls);
        }
        channel.pipeline().addLast(handler, link);
        present = link;
        links.add(link);
        link.closed().whenComplete((unused, cause) -> linkClosed(link, cause == null ? null : Failures.unwrap(cause)));
        lookUp().thenAccept(address -> link.execute(() -> link.connect(address)));
    }

    /** On each attempt, since a server that comes back may have moved; and off the event loop, since it blocks. */
    private CompletableFuture<InetSocketAddress> lookUp() {
        String host = server.getHostString();
        Supplier<InetSocketAddress> lookUp = () -> new InetSocketAddress(host, server.getPort());
        return NetUtil.isValidIpV4Address(host) || NetUtil.isValidIpV6Address(host)
                ? CompletableFuture.completedFuture(lookUp.get())
                : CompletableFuture.supplyAsync(lookUp);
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
    void opened(ClientLink link) {
        latest = link;
        openedNanos = System.nanoTime();
        CompletableFuture<ClientLink> waiting = usable;
        loop.execute(() -> waiting.complete(link));
    }

    /** An open connection takes no more messages. It may still be draining. */
    void lost(ClientLink link) {
        if (link != present || link != latest) {
            return;
        }
        present = null;
        if (backoff == null) {
            stopped = true;
        } else if (!stopped) {
            usable = new CompletableFuture<>();
            retryLater(backoff, System.nanoTime() - openedNanos);
        }
    }

    private void attemptFailed(Throwable cause) {
        present = null;
        if (backoff != null && latest != null && !stopped) {
            retryLater(backoff, 0);
        } else {
            stop(cause);
        }
    }

    private void retryLater(Backoff waits, long connectedNanos) {
        if (loop.isShuttingDown()) {
            stop(shutDown());
            return;
        }
        long delayNanos = waits.nextDelayNanos(connectedNanos, ThreadLocalRandom.current());
        retry = loop.schedule(this::dial, delayNanos, TimeUnit.NANOSECONDS).addListener(done -> {
            if (done.isCancelled()) {
                stop(shutDown());
            }
        });
    }

    private void linkClosed(ClientLink link, @Nullable Throwable cause) {
        links.remove(link);
        if (link == present && cause != null) {
            attemptFailed(cause);
        } else if (stopped && failure == null) {
            failure = cause;
        }
        finishIfDone();
    }

    /** Any thread may call this. */
    void shutdown(Duration grace) {
        execute(() -> {
            stop(shutDown());
            List.copyOf(links).forEach(link -> link.shutdown(grace));
        });
    }

    /** Any thread may call this. */
    void start() {
        execute(this::dial);
    }

    private void execute(Runnable task) {
        try {
            loop.execute(task);
        } catch (RejectedExecutionException loopGone) {
            stop(shutDown());
        }
    }

    private void stop(Throwable cause) {
        stopped = true;
        if (present == null || present != latest) {
            usable.completeExceptionally(cause);
        }
        if (retry != null) {
            retry.cancel(false);
        }
        finishIfDone();
    }

    private void finishIfDone() {
        if (stopped
                && links.isEmpty()
                && (failure == null ? closed.complete(null) : closed.completeExceptionally(failure))
                && settings.group == null) {
            SharedLoops.release();
        }
    }

    private static DhuffException shutDown() {
        return new DhuffException(ErrorCode.UNAVAILABLE, "the client has shut down");
    }
}
