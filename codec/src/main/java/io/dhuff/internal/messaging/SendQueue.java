package io.dhuff.internal.messaging;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Carries writes from any thread to the event loop, in one order and with one flush a batch, and measures the backlog:
 * what was accepted and has not left yet.
 */
public final class SendQueue {
    /** About what the objects around one waiting message take, so that empty messages count too. */
    private static final int OVERHEAD_BYTES = 256;

    private static final int MAX_READY_BYTES = 256 * 1024;

    private final Channel channel;
    private final long maxBacklogBytes;
    private final long readyBytes;
    private final AtomicLong backlogBytes = new AtomicLong();

    /** The part of the backlog that its limit leaves out. Only the event loop changes it. */
    private volatile long exemptBytes;

    // Guarded by this. An idle connection holds no list.
    private @Nullable List<Runnable> batch;
    private @Nullable CompletableFuture<Void> waiting;
    private @Nullable DhuffException refusal;

    /** Why {@link #ready} fails. It is set no later than {@link #refusal}. */
    private volatile @Nullable DhuffException closing;

    SendQueue(Channel channel, long maxBacklogBytes) {
        this.channel = channel;
        this.maxBacklogBytes = maxBacklogBytes;
        readyBytes = Math.min(MAX_READY_BYTES, maxBacklogBytes / 8);
    }

    public static long cost(byte[] message) {
        return (long) message.length + OVERHEAD_BYTES;
    }

    /** Whether the backlog is well past what a sender that waits for {@link #ready} makes of small messages. */
    public boolean isCongested() {
        return backlogBytes.get() > 4 * readyBytes;
    }

    boolean isReady() {
        return closing == null && backlogBytes.get() < readyBytes;
    }

    synchronized CompletableFuture<Void> ready() {
        if (closing != null || backlogBytes.get() < readyBytes) {
            return LoopFuture.settle(new LoopFuture<>(channel.eventLoop()), closing);
        }
        if (waiting == null) {
            waiting = new LoopFuture<>(channel.eventLoop());
        }
        return waiting.copy();
    }

    /** Queues an application's write, which owes a {@link #release} of its cost. Returns why not, if it is refused. */
    public synchronized @Nullable DhuffException offer(long costBytes, Runnable write) {
        if (refusal != null) {
            return refusal;
        }
        long limitedBytes = backlogBytes.get() - exemptBytes;
        if (limitedBytes > maxBacklogBytes) {
            return Failures.backlog(limitedBytes, maxBacklogBytes);
        }
        if (!add(costBytes, write)) {
            refusal = new DhuffException(ErrorCode.UNAVAILABLE, "not sent: the event loop has shut down");
            closing = refusal;
        }
        return refusal;
    }

    /** Queues a step behind the writes so far, even if writes are refused. Returns false if the event loop is gone. */
    public boolean add(Runnable step) {
        return add(0, step);
    }

    /** Queues a write that something else bounds. It owes an {@link #endExemption} as well as a {@link #release}. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    public void addExempt(long costBytes, Runnable write) {
        exemptBytes += costBytes;
        add(costBytes, write);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    public void endExemption(long costBytes) {
        exemptBytes -= costBytes;
    }

    private synchronized boolean add(long costBytes, Runnable step) {
        if (batch == null) {
            try {
                channel.eventLoop().execute(this::drain);
            } catch (RejectedExecutionException shutDown) {
                return false;
            }
            batch = new ArrayList<>();
        }
        backlogBytes.addAndGet(costBytes);
        batch.add(step);
        return true;
    }

    /** Called on the event loop when a write has left, failed or been given up. Waiters go on at half the mark, in longer runs. */
    public void release(long costBytes) {
        long left = backlogBytes.addAndGet(-costBytes);
        if (left <= readyBytes / 2 && left + costBytes > readyBytes / 2) {
            CompletableFuture<Void> waiters = takeWaiting();
            if (waiters != null) {
                waiters.complete(null);
            }
        }
    }

    /** Refuses writes from now on. Those already queued still go. The first reason stands. */
    public void refuse(String reason, @Nullable Throwable cause) {
        DhuffException refused = cause == null
                ? new DhuffException(ErrorCode.UNAVAILABLE, "not sent: " + reason)
                : new DhuffException(ErrorCode.UNAVAILABLE, "not sent: " + reason, cause);
        synchronized (this) {
            if (refusal == null) {
                closing = refused;
                refusal = refused;
            }
        }
        discourage(refused);
    }

    /** Is never ready again, but still takes writes. */
    public void discourage(DhuffException reason) {
        synchronized (this) {
            if (closing == null) {
                closing = reason;
            }
        }
        CompletableFuture<Void> waiters = takeWaiting();
        if (waiters != null) {
            waiters.completeExceptionally(reason);
        }
    }

    private synchronized @Nullable CompletableFuture<Void> takeWaiting() {
        CompletableFuture<Void> waiters = waiting;
        waiting = null;
        return waiters;
    }

    private void drain() {
        if (!channel.eventLoop().inEventLoop()) {
            // The channel has moved to another loop.
            channel.eventLoop().execute(this::drain);
            return;
        }
        List<Runnable> steps;
        synchronized (this) {
            steps = batch;
            batch = null;
        }
        if (steps != null) {
            steps.forEach(Runnable::run);
            channel.flush();
        }
    }
}
