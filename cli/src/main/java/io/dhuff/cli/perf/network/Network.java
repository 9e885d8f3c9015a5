package io.dhuff.cli.perf.network;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;

/** Where a test runs: on sockets, or in virtual time. A task given to it runs on the thread in {@link #await}. */
public interface Network extends Executor, AutoCloseable {
    /** Connects to the server. {@code setUp} fills the new channel's pipeline; {@code failure} is told why not. */
    void connect(Consumer<Channel> setUp, Consumer<String> failure);

    /** A timer that is not rounded to milliseconds, as a selector's is. */
    ScheduledExecutorService exactTimer(Channel channel);

    /** Runs tasks until a future is done. */
    <T> T await(CompletableFuture<T> future) throws InterruptedException;

    @Override
    void close();

    /** Closes as a socket does when its peer has gone: from below, with no handler asked. */
    static void cut(Channel channel) {
        ChannelHandlerContext first = channel.pipeline().firstContext();
        if (first != null) {
            first.close();
        }
    }
}
