package io.dhuff.internal.session;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.message.Message;
import io.dhuff.internal.message.MessageDecoder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** From the carrier to the application, at the application's pace and a turn's worth at a time. */
final class Delivery {
    /** Once a channel has closed, its pipeline is torn down, so no pause can hold. This much is pushed through one. */
    private static final int MAX_UNWANTED_BYTES = 1 << 20;

    /** Nor can the work be spread over turns. A socket is held open for that, so only a fault leaves it much. */
    private static final int MAX_BYTES_AFTER_SOCKET_CLOSED = 16 << 20;

    /** What an unwanted message takes in the application's memory, beyond its bytes. */
    private static final int MESSAGE_OVERHEAD_BYTES = 32;

    final Turn turn = new Turn();

    private final Wire wire;
    private final Conversation conversation;
    private final EventQueue events;

    /** The application has called read() with autoRead off, and has had no message since. */
    private boolean demand;

    /** The channel has given bytes, and has not yet said that those are all. */
    private boolean channelReading;

    /**
     * The application is owed the end of a round. A new demand waits for that, as it would on a socket: a decoder above
     * asks for more only after a round in which it produced nothing.
     */
    private boolean roundOpen;

    private boolean channelCompleted;
    private @Nullable LastCall lastCall;

    Delivery(Wire wire, Conversation conversation, EventQueue events) {
        this.wire = wire;
        this.conversation = conversation;
        this.events = events;
    }

    void channelRead() {
        channelReading = true;
    }

    /** The channel's round of reading is over. If it said so {@code itself}, the application hears that in any case. */
    void channelRested(boolean itself) {
        channelReading = false;
        channelCompleted |= itself;
    }

    boolean isChannelReading() {
        return channelReading;
    }

    void demand(boolean one) {
        demand = one;
    }

    boolean hasDemand() {
        return demand;
    }

    /** The channel has closed. */
    void lastCall(boolean socket) {
        channelReading = false;
        turn.next();
        if (lastCall == null) {
            lastCall = new LastCall(socket ? MAX_BYTES_AFTER_SOCKET_CLOSED : Long.MAX_VALUE);
        }
    }

    /** Whether a message is decoded, and waits for the application. */
    boolean hasMessage() {
        Conversation.Live live = conversation.live();
        return live != null && live.decoder().hasMessage();
    }

    /** Whether the application leaves a message unread, so that nothing behind it can be heard. */
    boolean isPaused(boolean autoRead) {
        return hasMessage() && !autoRead && !demand && !roundOpen && !turn.isOver();
    }

    /** Whether input waits for this side's own work, and not for the application. */
    boolean isBehind() {
        Conversation.Live live = conversation.live();
        return turn.isOver()
                || awaitsCarrier()
                || (live != null && live.decoder().isBuilding());
    }

    /** Whether the carrier has slow work out. Once the channel has closed, nothing waits for that. */
    boolean awaitsCarrier() {
        return lastCall == null && wire.awaitsSlowWork();
    }

    /** After {@link #step} has returned false: whether anything that has arrived is still to be delivered. */
    boolean holdsInput() {
        return hasMessage() || isBehind();
    }

    /** Does one thing. Returns false if there is nothing to do. */
    boolean step(boolean autoRead, long nowNanos) {
        if (turn.needsTime()) {
            events.add(Event.Signal.TELL_TIME);
            return true;
        }
        return (!turn.isOver() && advance(autoRead, nowNanos)) || stepWithoutFrame(nowNanos);
    }

    private boolean stepWithoutFrame(long nowNanos) {
        if (!turn.isOver() && digest(nowNanos)) {
            return true;
        }
        if (channelReading) {
            return false;
        }
        if (roundOpen || channelCompleted) {
            roundOpen = false;
            channelCompleted = false;
            events.add(Event.Signal.READ_COMPLETE);
            return true;
        }
        conversation.confirmations.delivered();
        return false;
    }

    private boolean advance(boolean autoRead, long nowNanos) {
        Conversation.Live live = conversation.live();
        if (live != null && live.decoder().hasMessage()) {
            return deliver(live.decoder(), autoRead);
        }
        if (live != null && live.decoder().isBuilding()) {
            if (lastCall == null) {
                return false;
            }
            live.decoder().buildNow();
        }
        int bytes = conversation.readFrame(nowNanos);
        if (bytes != Conversation.NO_FRAME) {
            spend(bytes, Turn.FRAME_BYTES, nowNanos);
        }
        return bytes != Conversation.NO_FRAME;
    }

    private boolean deliver(MessageDecoder decoder, boolean autoRead) {
        if (!autoRead && (roundOpen || (!demand && lastCall == null))) {
            return false;
        }
        boolean wanted = autoRead || demand;
        if (lastCall != null && !wanted && lastCall.unwantedBytes >= MAX_UNWANTED_BYTES) {
            throw undelivered("the application was not reading");
        }
        Message message = decoder.takeMessage();
        if (lastCall != null && !wanted) {
            lastCall.unwantedBytes += message.content().readableBytes() + MESSAGE_OVERHEAD_BYTES;
        }
        demand = false;
        roundOpen = true;
        events.add(new Event.Delivered(message));
        return true;
    }

    private boolean digest(long nowNanos) {
        if (wire.digest(nowNanos)) {
            spend(0, Turn.STRETCH_BYTES, nowNanos);
            return true;
        }
        Supplier<Runnable> slowWork = lastCall == null ? wire.takeSlowWork() : null;
        if (slowWork != null) {
            events.offloadForCarrier(slowWork);
        }
        return slowWork != null;
    }

    private void spend(int bytes, int overheadBytes, long nowNanos) {
        if (lastCall == null) {
            turn.spend(bytes + overheadBytes, nowNanos);
            return;
        }
        lastCall.bytesLeft -= bytes + MESSAGE_OVERHEAD_BYTES;
        if (lastCall.bytesLeft < 0) {
            throw undelivered("they are too many to decode at once");
        }
    }

    private static DhuffException undelivered(String why) {
        return new DhuffException(
                ErrorCode.TRUNCATED, "the channel closed, and messages that had arrived are lost: " + why);
    }

    private static final class LastCall {
        long bytesLeft;
        long unwantedBytes;

        LastCall(long bytesLeft) {
            this.bytesLeft = bytesLeft;
        }
    }
}
