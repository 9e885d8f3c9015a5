package io.dhuff.server;

import io.netty.util.concurrent.EventExecutor;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a client has sent beyond the server's cap, in order. A server at the cap would normally stop reading.
 * But then the cancellations that would free its places could not reach it, so while any can come, it reads on into this.
 */
final class WaitingRoom {
    /** Room for about 4,000 small requests. */
    private static final int MAX_BYTES = 1 << 20;

    /** Handlers run here for about this long, before the event loop serves its other channels. */
    private static final long TURN_NANOS = 1_000_000;

    private record Entry(long costBytes, Runnable start) {}

    private final Queue<Entry> entries = new ArrayDeque<>(0);
    private @Nullable CompletableFuture<Void> emptied;
    private int waiters;
    private long costBytes;
    private boolean admitting;

    void add(long cost, Runnable start) {
        entries.add(new Entry(cost, start));
        costBytes += cost;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    boolean isFull() {
        return costBytes >= MAX_BYTES;
    }

    /** Completes when those who wait now have all left. */
    CompletableFuture<Void> emptied() {
        if (emptied == null) {
            emptied = new CompletableFuture<>();
        }
        waiters++;
        return emptied;
    }

    /** How many pauses of the connection are waits for {@link #emptied}. */
    int waiters() {
        return waiters;
    }

    /**
     * Starts requests for as long as there is a place. A call from inside one leaves that to this. If the turn ends first,
     * no more start until {@code loop} has run {@code again}.
     */
    void admit(BooleanSupplier hasPlace, EventExecutor loop, Runnable again) {
        if (admitting) {
            return;
        }
        admitting = true;
        long startNanos = System.nanoTime();
        while (!entries.isEmpty() && hasPlace.getAsBoolean()) {
            if (System.nanoTime() - startNanos > TURN_NANOS && !loop.isShuttingDown()) {
                Runnable nextTurn = () -> {
                    admitting = false;
                    again.run();
                };
                loop.schedule(nextTurn, 0, TimeUnit.NANOSECONDS);
                return;
            }
            Entry entry = entries.remove();
            costBytes -= entry.costBytes();
            entry.start().run();
        }
        admitting = false;
        tellIfEmpty();
    }

    void clear() {
        entries.clear();
        costBytes = 0;
        tellIfEmpty();
    }

    private void tellIfEmpty() {
        CompletableFuture<Void> waiting = emptied;
        if (waiting != null && entries.isEmpty()) {
            emptied = null;
            waiters = 0;
            waiting.complete(null);
        }
    }
}
