package io.dhuff.internal.session;

import io.dhuff.internal.carrier.Endless;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.message.Tally;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** From the carrier to the channel: how much the channel may hold, when it is flushed, and which writes are through. */
final class Outflow {
    /** Coding stops while the channel holds this much of our output. */
    private static final int MAX_BYTES_IN_CHANNEL = 64 << 10;

    private final Wire wire;
    private final EventQueue events;
    private final Tally sent;
    private final int maxBytesInChannel;
    private final Unsettled unsettled = new Unsettled();

    private int bytesInChannel;

    /** How many frames are through if the channel gets rid of all that it holds. */
    private long framesInChannel;

    private boolean unflushed;
    private boolean ended;

    /** When the channel last got rid of output, or was given some while it had none. */
    private long progressNanos;

    Outflow(Wire wire, EventQueue events, Tally sent) {
        this.wire = wire;
        this.events = events;
        this.sent = sent;
        Endless endless = wire.endless();
        maxBytesInChannel = endless == null ? MAX_BYTES_IN_CHANNEL : endless.maxBytesInChannel();
    }

    /** The promise of the message that the carrier has just been given the end of. */
    void await(Object promise) {
        unsettled.add(promise, wire.framesWritten());
    }

    boolean hasRoom() {
        return bytesInChannel < maxBytesInChannel && !ended;
    }

    /** Whether the channel holds output that only a flush will move. */
    boolean isUnflushed() {
        return unflushed && !ended;
    }

    boolean hasUnsettledWrites() {
        return !unsettled.isEmpty();
    }

    boolean hasEnded() {
        return ended;
    }

    boolean isDrained() {
        return ended
                || ((bytesInChannel == 0 || wire.endless() != null) && wire.framesSettled() == wire.framesWritten());
    }

    /** A self-driven carrier keeps the channel busy whatever becomes of the frames, so only its own word counts. */
    long lastProgressNanos() {
        return wire.isSelfDriven() ? wire.lastProgressNanos() : progressNanos;
    }

    /** Since when the peer has taken nothing, if anything waits for it. */
    long stuckSinceNanos() {
        boolean waits = wire.isSelfDriven() ? !isDrained() : bytesInChannel > 0 && !ended;
        return waits ? lastProgressNanos() : Wire.NEVER;
    }

    /** Gives the channel what the carrier has. Returns whether there was anything. */
    boolean emit(long nowNanos) {
        boolean emitted = false;
        // The bytes carrier has at most one batch. A self-driven one decides what to send when there is room for it.
        while (wire.isSelfDriven() ? hasRoom() : !ended) {
            ByteBuf bytes = wire.takeOutput(nowNanos);
            if (bytes == null) {
                break;
            }
            int size = bytes.readableBytes();
            if (bytesInChannel == 0) {
                progressNanos = nowNanos;
            }
            bytesInChannel += size;
            sent.wireBytes += size;
            framesInChannel = wire.framesSettled();
            unsettled.endBatch();
            unflushed = true;
            emitted = true;
            events.add(new Event.Output(bytes, size, framesInChannel));
        }
        return emitted;
    }

    /** Sends all that is coded. Returns whether there was anything. */
    boolean flush(long nowNanos) {
        emit(nowNanos);
        if (!isUnflushed()) {
            return false;
        }
        unflushed = false;
        events.add(Event.Signal.FLUSH);
        return true;
    }

    void written(Event.Output output, @Nullable Throwable failure, long nowNanos) {
        bytesInChannel -= output.size();
        if (failure == null) {
            progressNanos = nowNanos;
            unsettled.settle(output.framesSettled(), null, events);
        }
    }

    /** Completes the writes that the peer's acknowledgements have settled. */
    void settleAcknowledged() {
        if (bytesInChannel == 0 || wire.isSelfDriven()) {
            unsettled.settle(wire.framesSettled(), null, events);
        }
    }

    /** No more is given to the channel. What it holds may yet get through as it closes, as it does under TLS. */
    void stop(Throwable cause) {
        if (!ended) {
            settleAcknowledged();
            ended = true;
            unsettled.failAfter(framesInChannel, cause, events);
        }
    }

    /** Nothing more can get through. */
    void end(Throwable cause) {
        ended = true;
        unsettled.settle(Long.MAX_VALUE, cause, events);
    }
}
