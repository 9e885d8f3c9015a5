package io.dhuff.internal.messaging;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.Future;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to reach a host, at each of its addresses in turn. Each takes a new channel, since a failed connect closes
 * its own. All must be on one event loop.
 *
 * <p>A name goes down the pipeline unresolved, and is looked up only if it gets as far as the socket. So a proxy handler
 * gets the name, which perhaps only the proxy can resolve.
 */
public final class ConnectAttempt {
    private final InetSocketAddress host;
    private final Queue<InetAddress> untried = new ArrayDeque<>();
    private final List<Throwable> failures = new ArrayList<>();

    public ConnectAttempt(InetSocketAddress host) {
        this.host = host;
    }

    /** Makes a channel with an empty pipeline, and registers it. Call it on the loop. */
    public static Channel newChannel(EventLoop loop, Class<? extends Channel> type) {
        return new Bootstrap()
                .group(loop)
                .channel(type)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {}
                })
                .register()
                .syncUninterruptibly()
                .channel();
    }

    /** Connects a registered channel to the next address. If that fails, the caller closes the channel. */
    public ChannelFuture connect(Channel channel) {
        String name = host.getHostString();
        boolean numeric = host.isUnresolved() && (NetUtil.isValidIpV4Address(name) || NetUtil.isValidIpV6Address(name));
        channel.pipeline().addFirst(new Resolver());
        return channel.connect(numeric ? new InetSocketAddress(name, host.getPort()) : host);
    }

    /** Notes why the last address was no good, and returns whether there is another. */
    public boolean failed(Throwable cause) {
        failures.add(cause);
        return !untried.isEmpty();
    }

    /** Why the attempt failed. An address that answered says more than those that did not, which are suppressed. */
    public Throwable failure() {
        Throwable best = failures.stream()
                .filter(cause -> !(cause instanceof SocketException))
                .findFirst()
                .orElse(failures.get(0));
        failures.stream().filter(cause -> !cause.equals(best)).forEach(best::addSuppressed);
        return best;
    }

    /** Sits next to the socket until the connect has passed. */
    private final class Resolver extends ChannelOutboundHandlerAdapter {
        private @Nullable ChannelPromise waiting;
        private @Nullable Future<?> timeout;

        @Override
        public void connect(
                ChannelHandlerContext ctx,
                SocketAddress remote,
                @Nullable SocketAddress local,
                ChannelPromise promise) {
            if (!(remote instanceof InetSocketAddress named && named.isUnresolved())) {
                pass(ctx, remote, local, promise);
            } else if (!untried.isEmpty()) {
                pass(ctx, new InetSocketAddress(untried.remove(), named.getPort()), local, promise);
            } else {
                limitWait(ctx.channel(), named.getHostString(), promise);
                NameLookup.start(named.getHostString())
                        .whenCompleteAsync(
                                (addresses, cause) -> {
                                    if (cause != null) {
                                        promise.tryFailure(unknown(named.getHostString(), cause));
                                    } else if (!promise.isDone()) {
                                        untried.addAll(addresses);
                                        connect(ctx, remote, local, promise);
                                    }
                                },
                                ctx.executor());
            }
        }

        /** A look-up may take as long as a connect, and ends with its channel. */
        private void limitWait(Channel channel, String name, ChannelPromise promise) {
            int millis = channel.config().getConnectTimeoutMillis();
            Runnable giveUp = () -> promise.tryFailure(
                    new ConnectTimeoutException("looking up %s took over %d ms".formatted(name, millis)));
            timeout = millis == 0 ? null : channel.eventLoop().schedule(giveUp, millis, TimeUnit.MILLISECONDS);
            waiting = promise;
        }

        private void pass(
                ChannelHandlerContext ctx,
                SocketAddress remote,
                @Nullable SocketAddress local,
                ChannelPromise promise) {
            waiting = null;
            ctx.pipeline().remove(this);
            ctx.connect(remote, local, promise);
        }

        @Override
        public void handlerRemoved(ChannelHandlerContext ctx) {
            if (timeout != null) {
                timeout.cancel(false);
            }
            if (waiting != null) {
                waiting.tryFailure(new ClosedChannelException());
            }
        }
    }

    private static Throwable unknown(String name, Throwable cause) {
        return new UnknownHostException("unknown host " + name).initCause(Failures.unwrap(cause));
    }
}
