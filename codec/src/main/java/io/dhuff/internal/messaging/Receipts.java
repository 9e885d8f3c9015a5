package io.dhuff.internal.messaging;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What became of a connection's one-way messages: whether the peer has confirmed those that left, and whether any did
 * not leave. An outcome is null for success. It is the event loop's, but for the refusal.
 */
final class Receipts {
    private final Supplier<CompletableFuture<Void>> askPeer;

    /** Of the messages written so far; null if some were written since it was last asked for. */
    private @Nullable CompletableFuture<Void> confirmation = CompletableFuture.completedFuture(null);

    /** Why the first write since the last {@link #confirmAll} failed, if one did. */
    private AtomicReference<@Nullable Throwable> failedWrite = new AtomicReference<>();

    private volatile @Nullable Throwable refusal;

    Receipts(Supplier<CompletableFuture<Void>> askPeer) {
        this.askPeer = askPeer;
    }

    /** A message was not even queued. From then on none is. */
    void refused(Throwable cause) {
        refusal = cause;
    }

    @Nullable
    Throwable refusal() {
        return refusal;
    }

    /** A message is about to be written. Returns what takes the write's outcome, and passes it to {@code done}. */
    Consumer<@Nullable Throwable> writing(Consumer<@Nullable Throwable> done) {
        confirmation = null;
        AtomicReference<@Nullable Throwable> failed = failedWrite;
        return cause -> {
            if (cause != null) {
                failed.compareAndSet(null, cause);
            }
            done.accept(cause);
        };
    }

    /** Confirms the messages that left, whatever became of the others. */
    void confirmWritten(Consumer<@Nullable Throwable> done) {
        if (confirmation == null) {
            confirmation = askPeer.get();
        }
        confirmation.whenComplete((unused, cause) -> done.accept(cause));
    }

    /** Also fails for a message that did not leave. {@code refused} is the {@link #refusal} when the caller asked. */
    void confirmAll(@Nullable Throwable refused, Consumer<@Nullable Throwable> done) {
        AtomicReference<@Nullable Throwable> failed = failedWrite;
        failedWrite = new AtomicReference<>();
        confirmWritten(cause -> done.accept(firstOf(cause, refused, failed.get())));
    }

    /** The outcome of {@link #confirmAll} once the event loop is gone, and nothing can change. */
    @Nullable
    Throwable finalOutcome(@Nullable Throwable refused, Throwable lost) {
        boolean arrived = confirmation != null && !confirmation.isCompletedExceptionally();
        return firstOf(arrived ? null : lost, refused, failedWrite.get());
    }

    private static @Nullable Throwable firstOf(
            @Nullable Throwable first, @Nullable Throwable second, @Nullable Throwable third) {
        return first != null ? first : second != null ? second : third;
    }
}
