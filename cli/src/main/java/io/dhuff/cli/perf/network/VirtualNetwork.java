package io.dhuff.cli.perf.network;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.MockTicker;
import io.netty.util.concurrent.Ticker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A client and a server on one thread, where time jumps to the next timer whenever there is nothing to do. A test takes
 * only as long as its computing does, and its result is the same on any machine. Time passes only while something
 * waits, so a test needs a symbol rate, a pace or an amount to end.
 */
public final class VirtualNetwork implements Network {
    private final MockTicker clock = Ticker.newMockTicker();
    private final Queue<Runnable> tasks = new ArrayDeque<>();

    /** Clients at even places, each followed by its server's end. */
    private final List<EmbeddedChannel> ends = new ArrayList<>();

    private Consumer<Channel> server = Channel::close;

    public void listen(Consumer<Channel> setUp) {
        server = setUp;
    }

    @Override
    public void connect(Consumer<Channel> setUp, Consumer<String> failure) {
        execute(() -> {
            for (Consumer<Channel> side : List.of(setUp, server)) {
                EmbeddedChannel end = EmbeddedChannel.builder().ticker(clock).build();
                ends.add(end);
                side.accept(end);
            }
        });
    }

    @Override
    public ScheduledExecutorService exactTimer(Channel channel) {
        return channel.eventLoop();
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    @Override
    public <T> T await(CompletableFuture<T> future) throws InterruptedException {
        while (!future.isDone()) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            Runnable task = tasks.poll();
            if (task != null) {
                task.run();
            } else {
                step();
            }
        }
        return future.join();
    }

    private void step() {
        long idleNanos = Long.MAX_VALUE;
        for (EmbeddedChannel end : ends) {
            end.runPendingTasks();
            long delayNanos = end.runScheduledPendingTasks();
            idleNanos = delayNanos < 0 ? idleNanos : Math.min(idleNanos, delayNanos);
        }
        boolean busy = false;
        for (int i = 0; i < ends.size(); i++) {
            busy |= carry(ends.get(i), ends.get(i % 2 == 0 ? i + 1 : i - 1))
                    || ends.get(i).hasPendingTasks();
        }
        if (busy || !tasks.isEmpty()) {
            return;
        }
        if (idleNanos == Long.MAX_VALUE) {
            throw new IllegalStateException("the test waits for something that cannot happen");
        }
        clock.advance(idleNanos, TimeUnit.NANOSECONDS);
    }

    /** Returns whether anything happened. */
    private static boolean carry(EmbeddedChannel from, EmbeddedChannel to) {
        boolean carried = false;
        for (ByteBuf bytes = from.readOutbound(); bytes != null; bytes = from.readOutbound()) {
            carried = true;
            if (to.isOpen()) {
                to.pipeline().fireChannelRead(bytes);
            } else {
                bytes.release();
            }
        }
        if (carried && to.isOpen()) {
            to.pipeline().fireChannelReadComplete();
        }
        if (!from.isOpen() && to.isOpen()) {
            cut(to);
            return true;
        }
        return carried;
    }

    private static void cut(EmbeddedChannel end) {
        Network.cut(end);
        end.runPendingTasks();
    }

    @Override
    public void close() {
        for (EmbeddedChannel end : ends) {
            cut(end);
            end.releaseOutbound();
        }
    }
}
