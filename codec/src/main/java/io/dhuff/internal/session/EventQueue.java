package io.dhuff.internal.session;

import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.protocol.Outbox;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The events that wait for the owner, and the jobs that it has yet to hand back. */
final class EventQueue implements Outbox {
    private final Wire wire;
    private final Queue<Event> events = new ArrayDeque<>(4);

    /** Copied at each change. Jobs are rare, and an idle connection then holds no list. */
    private List<Job> openJobs = List.of();

    private @Nullable Job carrierJob;
    private boolean sentControl;

    EventQueue(Wire wire) {
        this.wire = wire;
    }

    void add(Event event) {
        events.add(event);
    }

    boolean isEmpty() {
        return events.isEmpty();
    }

    @Nullable
    Event poll() {
        return events.poll();
    }

    @Override
    public void send(Control.Builder control) {
        wire.writeControl(control.build().toByteArray());
        sentControl = true;
    }

    /** Whether a control frame was written since the last call. */
    boolean takeSentControl() {
        boolean sent = sentControl;
        sentControl = false;
        return sent;
    }

    @Override
    public void settle(Object promise, @Nullable Throwable cause) {
        events.add(new Event.Settled(List.of(promise), cause));
    }

    @Override
    public <T> void offload(boolean training, Supplier<T> work, Consumer<T> sequel) {
        Job job = new Job(training, () -> {
            T result = work.get();
            return () -> sequel.accept(result);
        });
        openJobs = Stream.concat(openJobs.stream(), Stream.of(job)).toList();
        events.add(job);
    }

    /** Such a job is never cancelled: a carrier goes on after the conversation, to tell the peer of a fault. */
    void offloadForCarrier(Supplier<Runnable> work) {
        carrierJob = new Job(false, work);
        events.add(carrierJob);
    }

    /** Goes on from a job that has run, unless it was cancelled. */
    void finish(Job job) {
        if (job.equals(carrierJob)) {
            job.finish();
        } else if (openJobs.contains(job)) {
            openJobs = List.copyOf(
                    openJobs.stream().filter(open -> !open.equals(job)).toList());
            job.finish();
        }
    }

    void cancelJobs() {
        openJobs.forEach(Job::cancel);
        events.removeAll(openJobs);
        openJobs = List.of();
    }
}
