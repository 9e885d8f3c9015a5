package io.dhuff.server;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a client has sent beyond the server's cap, in order. A server at the cap would normally stop reading.
 * But then the cancellations that would free its places could not reach it, so while any can come, it reads on into this.
 */
final class WaitingRoom {
    /** Room for about 4,000 small requests. */
    private static final int MAX_BYTES = 1 << 20;

    private record Entry(long costBytes, Runnable start) {}

    private final Queue<Entry> entries = new ArrayDeque<>(0);
    private @Nullable CompletableFuture<Void> emptied;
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
        return emptied;
    }

    boolean isWaitedFor() {
        return emptied != null;
    }

    /** Starts requests for as long as there is a place. A call from inside one leaves that to this. */
    void admit(BooleanSupplier hasPlace) {
        if (admitting) {
            return;
        }
        admitting = true;
        try {
            while (!entries.isEmpty() && hasPlace.getAsBoolean()) {
                Entry entry = entries.remove();
                costBytes -= entry.costBytes();
                entry.start().run();
            }
        } finally {
            admitting = false;
        }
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
            waiting.complete(null);
        }
    }
}
