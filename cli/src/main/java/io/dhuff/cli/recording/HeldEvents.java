package io.dhuff.cli.recording;

import io.dhuff.internal.recording.RecordingReader.Listener;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps what a reader reports until it is known who should hear it. */
final class HeldEvents implements Listener {
    private final List<Consumer<Listener>> held = new ArrayList<>();
    private @Nullable Listener target;

    /** Passes on what has been held, and from now on all else. */
    void releaseTo(Listener listener) {
        target = listener;
        held.forEach(this::tell);
        held.clear();
    }

    private void tell(Consumer<Listener> event) {
        if (target == null) {
            held.add(event);
        } else {
            event.accept(target);
        }
    }

    @Override
    public void message(byte[] message, int layout) {
        tell(listener -> listener.message(message, layout));
    }

    @Override
    public void lost(long first, long last) {
        tell(listener -> listener.lost(first, last));
    }

    @Override
    public void lostEnd(long first) {
        tell(listener -> listener.lostEnd(first));
    }

    @Override
    public void lostCodebook() {
        tell(Listener::lostCodebook);
    }
}
