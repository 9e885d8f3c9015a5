package io.dhuff.internal.messaging;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.util.concurrent.BlockingOperationException;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;

/** Opens a server's socket. */
public final class Listening {
    private Listening() {}

    /** Waits for the socket, and returns its channel. {@code acceptor} is added to each accepted channel. */
    public static Channel start(
            EventLoopGroup group,
            Class<? extends ServerChannel> type,
            ChannelHandler acceptor,
            InetSocketAddress address)
            throws IOException {
        EventLoop first = group.next();
        EventLoop loop = first.inEventLoop() ? group.next() : first;
        if (loop.inEventLoop()) {
            throw new BlockingOperationException("bind() waits for this event loop, so call it on another thread");
        }
        // Making a channel leaves Netty's thread-locals behind, so that is done on the loop too.
        Future<ChannelFuture> started = loop.submit(() -> new ServerBootstrap()
                        .group(loop, group)
                        .channel(type)
                        .childHandler(acceptor)
                        .bind(address))
                .awaitUninterruptibly();
        Throwable cause =
                started.isSuccess() ? started.getNow().awaitUninterruptibly().cause() : started.cause();
        if (cause != null) {
            String host = address.getHostString();
            throw new IOException(
                    "cannot listen on %s:%d: %s"
                            .formatted(
                                    host.contains(":") ? "[" + host + "]" : host,
                                    address.getPort(),
                                    Failures.describe(cause)),
                    cause);
        }
        return started.getNow().channel();
    }
}
