package io.dhuff.internal.session;

import io.dhuff.internal.message.Message;
import io.netty.buffer.ByteBuf;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that a {@link Session} can ask of its owner, who must act on each, in order. */
public sealed interface Event
        permits Event.Signal, Event.Output, Event.Delivered, Event.Settled, Event.HandshakeEnded, Event.Fault, Job {
    enum Signal implements Event {
        FLUSH,
        /** Ask the channel for bytes. */
        READ,
        /** Have the channel give no more bytes until the next {@link #READ}, although autoRead is on. */
        STOP_READING,
        /** Tell the application that a round of messages is over. */
        READ_COMPLETE,
        /** Messages wait, so the channel must not close by itself when the peer goes. */
        HOLD_OPEN,
        /** None waits any more. */
        LET_GO,
        /** All that came before the end of the input has been delivered. */
        INPUT_ENDED,
        /** There are fewer {@link Session#queuedWrites} than there were. */
        DEQUEUED,
        /** Answer with {@link Input.News#TIME}, so that the session can tell whether its turn is over. */
        TELL_TIME,
        /** Close the channel now. */
        CLOSE
    }

    /** Bytes for the channel. Answer with {@link Input.Written}. The other two fields are for the session. */
    record Output(ByteBuf bytes, int size, long framesSettled) implements Event {}

    record Delivered(Message message) implements Event {}

    /** These promises have succeeded, unless there is a {@code cause}. */
    record Settled(List<Object> promises, @Nullable Throwable cause) implements Event {}

    /** The peers have agreed, unless there is a {@code cause}. */
    record HandshakeEnded(@Nullable Throwable cause) implements Event {}

    /** The application must hear of this. */
    record Fault(Throwable cause) implements Event {}
}
