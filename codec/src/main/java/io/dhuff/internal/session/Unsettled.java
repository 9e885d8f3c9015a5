package io.dhuff.internal.session;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The promises of writes that are coded but not yet through. They complete in order, a batch at a time. */
final class Unsettled {
    private final Queue<Batch> batches = new ArrayDeque<>(1);
    private @Nullable Batch open;

    /** {@code frames} is how many frames the carrier had been given once this message was coded. */
    @SuppressWarnings("ReferenceEquality") // One void promise serves many writes, and once a batch is enough for it.
    void add(Object promise, long frames) {
        Batch batch = open;
        if (batch == null) {
            batch = new Batch();
            open = batch;
            batches.add(batch);
        }
        batch.frames = frames;
        if (batch.promises.isEmpty() || batch.promises.get(batch.promises.size() - 1) != promise) {
            batch.promises.add(promise);
        }
    }

    boolean isEmpty() {
        return batches.isEmpty();
    }

    void endBatch() {
        open = null;
    }

    /** Completes the batches that end within the first {@code frames}. */
    void settle(long frames, @Nullable Throwable cause, EventQueue events) {
        while (!batches.isEmpty() && batches.element().frames <= frames) {
            Batch batch = batches.remove();
            if (batch == open) {
                open = null;
            }
            events.add(new Event.Settled(batch.promises, cause));
        }
    }

    /** Fails the batches that end after the first {@code frames}. */
    void failAfter(long frames, Throwable cause, EventQueue events) {
        open = null;
        for (Batch batch : batches) {
            if (batch.frames > frames) {
                events.add(new Event.Settled(batch.promises, cause));
            }
        }
        batches.removeIf(batch -> batch.frames > frames);
    }

    private static final class Batch {
        final List<Object> promises = new ArrayList<>();
        long frames;
    }
}
