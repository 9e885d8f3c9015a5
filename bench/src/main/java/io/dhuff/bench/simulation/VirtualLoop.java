package io.dhuff.bench.simulation;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelPromise;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.AbstractScheduledEventExecutor;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Ticker;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * An event loop in virtual time. As in Netty, a turn serves the socket, takes the timers that are due, and runs tasks
 * until none is left. So a task that is submitted runs before the next read, and one that is scheduled runs after it.
 */
final class VirtualLoop extends AbstractScheduledEventExecutor implements EventLoop, World.Part {
    private static final int MAX_TASKS_IN_A_TURN = 100_000;

    private final World world;
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final Ticker ticker = new WorldTicker();
    private @Nullable ModelSocket socket;
    private boolean inTurn;
    private long turns;
    private long stallMillisAhead;
    private long wakeNanos;
    private boolean wakesToTimers;

    VirtualLoop(World world) {
        this.world = world;
    }

    void serve(@Nullable ModelSocket socket) {
        this.socket = socket;
    }

    long turns() {
        return turns;
    }

    /** In its next turn it stands still after serving its socket, as if another channel had blocked it. */
    void stall(long millis) {
        stallMillisAhead += millis;
    }

    boolean isStalled() {
        return stallMillisAhead > 0 || wakeNanos > world.nowNanos();
    }

    boolean hasTimers() {
        return nextScheduledTaskDeadlineNanos() >= 0;
    }

    @Override
    public long dueNanos() {
        if (inTurn) {
            return World.NEVER;
        }
        if (!tasks.isEmpty() || wakesToTimers || stallMillisAhead > 0 || (socket != null && socket.isReady())) {
            return wakeNanos;
        }
        return hasTimers() ? nextScheduledTaskDeadlineNanos() : World.NEVER;
    }

    @Override
    public void takeTurn() {
        inTurn = true;
        turns++;
        if (socket != null && !wakesToTimers) {
            socket.serve();
        }
        wakesToTimers = stallMillisAhead > 0;
        if (wakesToTimers) {
            wakeNanos = world.nanosAfter(stallMillisAhead);
            stallMillisAhead = 0;
        } else {
            runTasks();
        }
        inTurn = false;
    }

    private void runTasks() {
        for (Runnable timer = pollScheduledTask(); timer != null; timer = pollScheduledTask()) {
            tasks.add(timer);
        }
        for (int count = 1; !tasks.isEmpty() && world.violation() == null; count++) {
            safeExecute(tasks.remove());
            world.check(count < MAX_TASKS_IN_A_TURN, Rule.NOTHING_SPINS, "a task", "submits itself without end");
        }
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    @Override
    public boolean inEventLoop(Thread thread) {
        return world.isActing(this);
    }

    @Override
    public Ticker ticker() {
        return ticker;
    }

    @Override
    public ChannelFuture register(Channel channel) {
        return register(new DefaultChannelPromise(channel, this));
    }

    @Override
    public ChannelFuture register(ChannelPromise promise) {
        promise.channel().unsafe().register(this, promise);
        return promise;
    }

    @Deprecated
    @Override
    public ChannelFuture register(Channel channel, ChannelPromise promise) {
        channel.unsafe().register(this, promise);
        return promise;
    }

    @Override
    public EventLoopGroup parent() {
        return this;
    }

    @Override
    public EventLoop next() {
        return this;
    }

    @Override
    public boolean isShuttingDown() {
        return false;
    }

    @Override
    public boolean isShutdown() {
        return false;
    }

    @Override
    public boolean isTerminated() {
        return false;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
        return false;
    }

    @Override
    public Future<?> terminationFuture() {
        return newPromise();
    }

    @Override
    public Future<?> shutdownGracefully(long quietPeriod, long timeout, TimeUnit unit) {
        throw new UnsupportedOperationException("a virtual loop ends with its world");
    }

    @Deprecated
    @Override
    public void shutdown() {
        throw new UnsupportedOperationException("a virtual loop ends with its world");
    }

    private final class WorldTicker implements Ticker {
        @Override
        public long initialNanoTime() {
            return 0;
        }

        @Override
        public long nanoTime() {
            return world.nowNanos();
        }

        @Override
        public void sleep(long delay, TimeUnit unit) {
            throw new UnsupportedOperationException("nothing may sleep on an event loop");
        }
    }
}
