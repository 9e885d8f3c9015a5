package io.dhuff.internal.session;

import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.message.Message;
import io.dhuff.internal.message.MessageEncoder;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * From the application to the encoder. A short write is usually coded at once, into a buffer that it shares with its
 * neighbours. The rest wait in a queue, and are coded a frame at a time as the channel drains, so that a large one is
 * never held twice.
 */
final class Writes {
    /** With no message, it is a request for confirmation, which must follow the writes before it. */
    private record Write(@Nullable Message message, Object promise) {}

    final Turn turn = new Turn();

    private final Wire wire;
    private final Conversation conversation;
    private final Outflow outflow;
    private final EventQueue events;
    private final Queue<Write> queue = new ArrayDeque<>(0);
    private int queuedMessages;

    /** How much of the queue's first message is coded. */
    private int codedBytes;

    /** The application has flushed, and the queue has not been empty since. */
    private boolean flushWanted;

    private @Nullable Throwable whyRefused;

    Writes(Wire wire, Conversation conversation, Outflow outflow, EventQueue events) {
        this.wire = wire;
        this.conversation = conversation;
        this.outflow = outflow;
        this.events = events;
    }

    /** Returns whether {@link #code} now has work. If it throws, the write is in the queue. */
    boolean add(Message message, Object promise, long nowNanos) {
        if (whyRefused != null) {
            fail(new Write(message, promise), whyRefused);
            return false;
        }
        boolean done = false;
        try {
            MessageEncoder encoder = queue.isEmpty() ? readyEncoder(nowNanos) : null;
            done = encoder != null
                    && message.content().readableBytes() <= encoder.frameBytes()
                    && codeFrame(encoder, message, promise);
        } finally {
            if (!done) {
                queue.add(new Write(message, promise));
                queuedMessages++;
            }
        }
        return outflow.hasRoom() && (!done || wire.isFull());
    }

    void confirm(Object promise) {
        if (whyRefused != null) {
            events.settle(promise, whyRefused);
        } else {
            queue.add(new Write(null, promise));
        }
        flush();
    }

    void flush() {
        flushWanted = true;
    }

    int queuedMessages() {
        return queuedMessages;
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }

    boolean hasFlushedWrites() {
        return flushWanted && !queue.isEmpty();
    }

    /** Codes what is queued, and hands it to the channel, as far as there is room and time. */
    void code(long nowNanos) {
        int before = queuedMessages;
        do {
            while (!queue.isEmpty() && !turn.needsTime() && !turn.isOver() && codeNext(nowNanos)) {}
        } while (wire.isFull() && outflow.emit(nowNanos) && !queue.isEmpty());
        if (queuedMessages < before) {
            events.add(Event.Signal.DEQUEUED);
        }
    }

    /** Whether the application's flush covers what is coded now. It stays in force while writes are queued. */
    boolean takeFlush() {
        boolean wanted = flushWanted;
        flushWanted &= !queue.isEmpty();
        return wanted;
    }

    /** Returns false if the queue must wait. */
    private boolean codeNext(long nowNanos) {
        Write write = queue.element();
        Message message = write.message();
        if (message == null) {
            if (conversation.live() == null || !hasRoom()) {
                return false;
            }
            conversation.confirmations.request(queue.remove().promise());
            return true;
        }
        MessageEncoder encoder = readyEncoder(nowNanos);
        if (encoder == null) {
            return false;
        }
        turn.spend(Math.min(message.content().readableBytes(), encoder.frameBytes()) + Turn.FRAME_BYTES, nowNanos);
        if (codeFrame(encoder, message, write.promise())) {
            queue.remove();
            queuedMessages--;
        }
        return true;
    }

    private boolean hasRoom() {
        return outflow.hasRoom() && !wire.isFull();
    }

    private @Nullable MessageEncoder readyEncoder(long nowNanos) {
        Conversation.Live live = conversation.live();
        return live != null && hasRoom() && live.encoder().prepareFrame(nowNanos) ? live.encoder() : null;
    }

    /** Codes a message's next frame, or refuses the message. Returns whether that was the end of it. */
    private boolean codeFrame(MessageEncoder encoder, Message message, Object promise) {
        RuntimeException objection = encoder.objectionTo(message);
        if (objection != null) {
            fail(new Write(message, promise), objection);
            return true;
        }
        codedBytes += encoder.writeFrame(message, codedBytes);
        if (codedBytes < message.content().readableBytes()) {
            return false;
        }
        codedBytes = 0;
        message.content().release();
        conversation.confirmations.wroteMessage();
        outflow.await(promise);
        return true;
    }

    /** Later writes fail, with the first cause given. */
    void refuseMore(Throwable cause) {
        if (whyRefused == null) {
            whyRefused = cause;
        }
    }

    /** Queued writes fail, and so do later ones. */
    void failAll(Throwable cause) {
        refuseMore(cause);
        if (!queue.isEmpty()) {
            queue.forEach(write -> fail(write, cause));
            queue.clear();
            queuedMessages = 0;
            events.add(Event.Signal.DEQUEUED);
        }
    }

    private void fail(Write write, Throwable cause) {
        if (write.message() != null) {
            ReferenceCountUtil.safeRelease(write.message().content());
        }
        events.settle(write.promise(), cause);
    }
}
