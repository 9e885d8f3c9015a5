package io.dhuff.internal.session;

import io.dhuff.internal.carrier.Wire;

/** From the channel to the carrier: when to read, when to stop, and whether the channel must be held open. */
final class Intake {
    /** With more than this still to decode, the channel is stopped although autoRead is on. */
    private static final int MAX_BEHIND_BYTES = 256 << 10;

    private final Wire wire;
    private final Delivery delivery;
    private final EventQueue events;

    /** With autoRead on: Netty has asked for the next read, and it has not been passed on. */
    private boolean readAsked;

    /** With autoRead off: this side has asked for a read, and it has not completed. */
    private boolean readPending;

    private boolean stopped;
    private boolean holdingOpen;
    private boolean ended;

    Intake(Wire wire, Delivery delivery, EventQueue events) {
        this.wire = wire;
        this.delivery = delivery;
        this.events = events;
    }

    void readOn() {
        readAsked = true;
        // If autoRead goes off again, Netty cancels a read of ours that was still pending.
        readPending = false;
    }

    /** No read is passed on after this. Netty's epoll transport would fail one, and close the channel. */
    void inputEnded() {
        ended = true;
    }

    void readComplete() {
        readPending = false;
    }

    /**
     * Comes when delivery can do no more, and before the output that follows, since a failed write would close the
     * channel. That also goes for a {@code heartbeatInPause}, when input may wait in the socket. Returns whether it did
     * anything.
     */
    boolean holdOpenIfNeeded(boolean heartbeatInPause) {
        if (holdingOpen == (delivery.holdsInput() || heartbeatInPause)) {
            return false;
        }
        holdingOpen = !holdingOpen;
        events.add(holdingOpen ? Event.Signal.HOLD_OPEN : Event.Signal.LET_GO);
        return true;
    }

    /** Comes last. {@code needed} says whether anyone wants input, if autoRead is off. */
    void steer(boolean autoRead, boolean needed) {
        if (delivery.turn.isOver() || delivery.awaitsCarrier()) {
            if (autoRead && !stopped && !delivery.isChannelReading() && wire.storedBytes() > MAX_BEHIND_BYTES) {
                stopped = true;
                readAsked = true;
                events.add(Event.Signal.STOP_READING);
            }
        } else if (!ended && (autoRead ? readAsked : needed && !readPending)) {
            readAsked = false;
            readPending = !autoRead;
            stopped = false;
            events.add(Event.Signal.READ);
        }
    }
}
