package io.dhuff.netty;

import io.netty.channel.ChannelPromise;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The promises of writes that are coded but not yet through. They complete in order, a batch at a time. */
final class WritePromises {
    private final Queue<Batch> batches = new ArrayDeque<>(2);
    private @Nullable Batch open;

    /** {@code frames} is how many frames the connection had written once this message was coded. */
    void add(ChannelPromise promise, long frames) {
        Batch batch = open;
        if (batch == null) {
            batch = new Batch();
            open = batch;
            batches.add(batch);
        }
        batch.frames = frames;
        // A void promise only reports failure to the pipeline, and once a batch is enough for that.
        if (!promise.isVoid() || !batch.hasVoid) {
            batch.hasVoid |= promise.isVoid();
            batch.promises.add(promise);
        }
    }

    void endBatch() {
        open = null;
    }

    void succeed(long frames) {
        for (ChannelPromise promise = next(frames); promise != null; promise = next(frames)) {
            promise.trySuccess();
        }
    }

    void fail(Throwable cause) {
        for (ChannelPromise promise = next(Long.MAX_VALUE); promise != null; promise = next(Long.MAX_VALUE)) {
            promise.tryFailure(cause);
        }
    }

    /** Takes one at a time, since a listener may write, flush or close. */
    private @Nullable ChannelPromise next(long frames) {
        Batch batch = batches.peek();
        if (batch == null || batch.frames > frames) {
            return null;
        }
        if (batch == open) {
            open = null;
        }
        if (batch.completed == batch.promises.size() - 1) {
            batches.remove();
        }
        return batch.promises.get(batch.completed++);
    }

    private static final class Batch {
        final List<ChannelPromise> promises = new ArrayList<>();
        long frames;
        int completed;
        boolean hasVoid;
    }
}
