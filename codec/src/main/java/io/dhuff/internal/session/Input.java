package io.dhuff.internal.session;

import io.dhuff.DhuffException;
import io.dhuff.internal.protocol.LocalCodebook;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that can happen to a {@link Session}, apart from bytes that arrive and messages that are written. A promise is
 * any object of the owner's; it comes back once, in an {@link Event.Settled}.
 */
public sealed interface Input {
    /** From the application. */
    enum Call implements Input {
        FLUSH,
        /** A read() with autoRead off, which asks for one message. */
        READ_ONE,
        /** A read() with autoRead on. Netty calls it after each round, and when a pause ends. */
        READ_ON,
        HOLD_CONFIRMATIONS,
        RELEASE_CONFIRMATIONS,
        /** After the handshake: it wants each message as an array, which a pooled buffer would only be copied to. */
        DELIVER_ARRAYS,
        /** Closes once earlier writes are through. */
        CLOSE,
        /** Closes now: the application has taken the session away from its channel. */
        REMOVE
    }

    /** From the channel or its event loop. */
    enum News implements Input {
        ACTIVE,
        /** The channel has given all the bytes that it has for this turn. */
        READ_COMPLETE,
        /** The peer will send no more. */
        INPUT_ENDED,
        /** Answers {@link Event.Signal#TELL_TIME}. */
        TIME,
        /** The deadline has come, and the event loop has served its other channels meanwhile. */
        ALARM,
        /** No alarm can be set, so a close must not wait. */
        ALARM_LOST
    }

    record Confirm(Object promise) implements Input {}

    /** {@code codebook} is called on another thread. */
    record ChangeCodebook(Supplier<LocalCodebook> codebook, Object promise) implements Input {}

    /** The application fails the connection. */
    record Abort(DhuffException fault) implements Input {}

    /** The channel has finished with some output. After a {@code failure} the stream has a hole;
     * {@code readable} then says that the channel stays open until its input has been read to the end. */
    record Written(Event.Output output, @Nullable Throwable failure, boolean readable) implements Input {}

    /** The channel takes no more output, but can still be read. */
    record OutputEnded(Throwable cause) implements Input {}

    /** An exception came up the pipeline from below. It does not end the session. */
    record ChannelFailed(Throwable cause) implements Input {}

    /**
     * The channel has closed, and what is to be delivered must be delivered now. If it is not a {@code socket}, it
     * cannot be held open, so this is how all its connections end.
     */
    record Disconnected(boolean socket) implements Input {}

    record JobDone(Job job) implements Input {}

    /** The owner could not do what an event asked. */
    record Undone(Throwable cause) implements Input {}
}
