package io.dhuff.internal.messaging;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.BlockingOperationException;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.EventExecutorGroup;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A future that an event loop completes. Waiting for it on that loop would hang, so it throws instead, and so does every
 * future derived from it. The rule covers the loop's whole group, since chance picks the loop of each connection.
 */
public final class LoopFuture<T> extends CompletableFuture<T> {
    private final EventLoop loop;

    public LoopFuture(EventLoop loop) {
        this.loop = loop;
    }

    /** Completes a future with no value: normally if {@code cause} is null. */
    public static CompletableFuture<Void> settle(CompletableFuture<Void> future, @Nullable Throwable cause) {
        if (cause == null) {
            future.complete(null);
        } else {
            future.completeExceptionally(cause);
        }
        return future;
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new LoopFuture<>(loop);
    }

    /** The JDK's own minimal stage would lead back to a future with no guard. */
    @Override
    public CompletionStage<T> minimalCompletionStage() {
        return copy();
    }

    @Override
    public T join() {
        refuseToWaitOnLoop();
        return super.join();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        refuseToWaitOnLoop();
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        if (timeout > 0) {
            refuseToWaitOnLoop();
        }
        return super.get(timeout, unit);
    }

    private void refuseToWaitOnLoop() {
        if (isDone()) {
            return;
        }
        EventExecutorGroup group = loop.parent();
        for (EventExecutor each : group != null ? group : loop) {
            if (each.inEventLoop()) {
                throw new BlockingOperationException(
                        "join() or get() on the event loop %s would block the work that it waits for; use thenAccept, or wait on another thread"
                                .formatted(Thread.currentThread().getName()));
            }
        }
    }
}
