package io.dhuff.internal.modem.live;

import io.dhuff.internal.modem.live.Ear.Heard;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes samples to the {@link Ear}, and what it hears to the {@link LiveReceiver}, in order. Following a peer is quick,
 * and is done in small steps on the caller's thread. Searching for one is handed out as slow work.
 */
final class Hearing {
    /** Slow work takes all that has gathered, up to about this, so that waiting for a thread cannot put it behind. */
    private static final int MAX_WAITING_SAMPLES = 1 << 15;

    private final Ear ear;
    private final LiveReceiver receiver;
    private final Queue<float[]> waiting = new ArrayDeque<>();
    private int waitingSamples;
    private boolean earIsAway;
    private @Nullable Heard returned;

    Hearing(Ear ear, LiveReceiver receiver) {
        this.ear = ear;
        this.receiver = receiver;
    }

    boolean hasRoom() {
        return !earIsAway && waitingSamples < MAX_WAITING_SAMPLES;
    }

    /** Keeps the array. */
    void add(float[] samples) {
        waiting.add(samples);
        waitingSamples += samples.length;
    }

    /** Does a little work. Returns false if there is none, or only slow work. */
    boolean step(long nowNanos) {
        if (receiver.step(nowNanos)) {
            return true;
        }
        Heard heard = returned;
        returned = null;
        if (heard == null && !earIsAway && !waiting.isEmpty() && receiver.hearsData()) {
            waitingSamples -= waiting.element().length;
            heard = ear.hear(waiting.remove(), false);
        }
        if (heard != null) {
            receiver.take(heard);
        }
        return heard != null;
    }

    /** After {@link #step} has returned false: work for any thread, whose result must be run on the caller's. */
    @Nullable
    Supplier<Runnable> takeSlowWork() {
        if (earIsAway || waiting.isEmpty()) {
            return null;
        }
        FloatBuffer samples = FloatBuffer.allocate(waitingSamples);
        waiting.forEach(samples::put);
        waiting.clear();
        waitingSamples = 0;
        earIsAway = true;
        boolean measuring = receiver.wantsSounding();
        return () -> {
            Heard heard = ear.hear(samples.array(), measuring);
            return () -> {
                returned = heard;
                earIsAway = false;
            };
        };
    }

    boolean awaitsSlowWork() {
        return earIsAway;
    }
}
