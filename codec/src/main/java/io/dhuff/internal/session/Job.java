package io.dhuff.internal.session;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Work too slow for an event loop. Any thread calls {@link #run}; then it goes back as {@link Input.JobDone}. */
public final class Job implements Event {
    private final boolean training;

    /** Does the work, and returns what the session must do with the result. */
    private volatile @Nullable Supplier<Runnable> work;

    private volatile @Nullable Runnable sequel;

    Job(boolean training, Supplier<Runnable> work) {
        this.training = training;
        this.work = work;
    }

    /** Training takes seconds and other jobs milliseconds, so they should not share a queue. */
    public boolean isTraining() {
        return training;
    }

    public void run() {
        Supplier<Runnable> taken = work;
        work = null;
        try {
            sequel = taken == null ? null : taken.get();
        } catch (RuntimeException | Error failure) {
            sequel = () -> {
                throw failure;
            };
        }
    }

    /** Lets go of the input, so that the jobs of closed connections hold no memory while they queue. */
    void cancel() {
        work = null;
    }

    void finish() {
        Runnable taken = sequel;
        sequel = null;
        if (taken != null) {
            taken.run();
        }
    }
}
