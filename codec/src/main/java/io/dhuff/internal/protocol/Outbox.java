package io.dhuff.internal.protocol;

import io.dhuff.internal.proto.Control;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where the parts of a session put their output: control frames for the peer, and steps for the owner. */
final class Outbox {
    private final Wire wire;
    private final Queue<Step> steps = new ArrayDeque<>(2);
    private final List<Job> openJobs = new ArrayList<>(0);

    /** Whether a control frame was written since the last flush. */
    boolean holdsControl;

    Outbox(Wire wire) {
        this.wire = wire;
    }

    void send(Control.Builder control) {
        wire.writeControl(control.build().toByteArray());
        holdsControl = true;
    }

    void tell(Step step) {
        steps.add(step);
    }

    @Nullable
    Step nextStep() {
        return steps.poll();
    }

    /** Has another thread do {@code work}, which must touch nothing of the session, and then goes on with its result. */
    <T> void offload(Supplier<T> work, Consumer<T> sequel) {
        offload(false, work, sequel);
    }

    <T> void offload(boolean training, Supplier<T> work, Consumer<T> sequel) {
        Job job = new Job(training, () -> {
            T result = work.get();
            return () -> sequel.accept(result);
        });
        openJobs.add(job);
        steps.add(job);
    }

    void finish(Job job) {
        if (openJobs.remove(job)) {
            job.finish();
        }
    }

    void close() {
        openJobs.forEach(Job::cancel);
        openJobs.clear();
        steps.clear();
    }
}
