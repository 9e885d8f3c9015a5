package io.dhuff.internal.protocol;

import io.dhuff.internal.proto.Control;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where the parts of a session leave what they want done. Nothing happens during the call. */
public interface Outbox {
    /** Sends a control frame, whether or not the application flushes. */
    void send(Control.Builder control);

    /** Completes one of the application's promises: with success if there is no {@code cause}. */
    void settle(Object promise, @Nullable Throwable cause);

    /**
     * Has another thread do {@code work}, which must touch nothing of the session, and then goes on with its result,
     * unless the connection has ended. Training takes seconds and other work milliseconds, so they queue apart.
     */
    <T> void offload(boolean training, Supplier<T> work, Consumer<T> sequel);

    default <T> void offload(Supplier<T> work, Consumer<T> sequel) {
        offload(false, work, sequel);
    }
}
