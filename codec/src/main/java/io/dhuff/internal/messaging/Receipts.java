package io.dhuff.internal.messaging;

import io.dhuff.netty.DhuffHandler;
import io.netty.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * What became of a connection's one-way messages: whether the peer has confirmed those that left, and whether any did
 * not leave. It is the event loop's, but for the refusal.
 */
final class Receipts {
    /** The messages between two calls of {@code confirm()}. */
    static final class Run {
        private @Nullable Throwable firstFailure;

        void failed(Throwable cause) {
            if (firstFailure == null) {
                firstFailure = cause;
            }
        }

        /** Why the first message that did not leave did not. */
        @Nullable
        Throwable failure() {
            return firstFailure;
        }
    }

    private Run run = new Run();
    private @Nullable Future<?> lastConfirmation;
    private boolean wroteSinceAsking;
    private volatile @Nullable Throwable refusal;

    /** A message was not even queued. From then on none is. */
    void refused(Throwable cause) {
        refusal = cause;
    }

    @Nullable
    Throwable refusal() {
        return refusal;
    }

    /** A message is about to be written. Returns the run to tell if that fails. */
    Run writing() {
        wroteSinceAsking = true;
        return run;
    }

    Run endRun() {
        Run ended = run;
        run = new Run();
        return ended;
    }

    /** The confirmation of all that was written, or null if nothing was. It asks the peer only if it must. */
    @Nullable
    Future<?> confirmation(DhuffHandler handler) {
        if (wroteSinceAsking) {
            wroteSinceAsking = false;
            lastConfirmation = handler.confirm();
        }
        return lastConfirmation;
    }

    boolean areAllConfirmed() {
        return !wroteSinceAsking && (lastConfirmation == null || lastConfirmation.isSuccess());
    }

    /** Of the run that is still open. */
    @Nullable
    Throwable failure() {
        return run.failure();
    }
}
