package io.dhuff.internal.session;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.carrier.Endless;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Faults;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Every way in which a connection ends. Nothing else in a session asks for the channel to be closed.
 *
 * <pre>
 * NEW -> OPEN -> DRAINING -> LINGERING -> CLOSED      a close by the application
 *          \________\___________\-> FAILED -> CLOSED  a fault, found by either side
 * </pre>
 *
 * Any phase goes straight to CLOSED when the channel does. With a modem, an orderly end passes through PARTING, and so
 * does the peer's goodbye.
 */
final class Ending {
    private enum Phase {
        /** The channel is not active yet. */
        NEW,
        /** In or after the handshake. */
        OPEN,
        /** A close waits for earlier writes. */
        DRAINING,
        /** The writes are out, and the close waits for the peer's answers. */
        LINGERING,
        /** There was a fault, and the close waits only for the frame that reports it. */
        FAILED,
        /** All is over but the modems' goodbyes. */
        PARTING,
        CLOSED
    }

    private enum InputEnd {
        NONE,
        /** The peer will send no more, but some of what it sent is undelivered. */
        AHEAD,
        REACHED
    }

    private final Config config;
    private final Wire wire;
    private final EventQueue events;
    private final Conversation conversation;
    private final Writes writes;
    private final Outflow outflow;
    private final Delivery delivery;

    private Phase phase = Phase.NEW;
    private long phaseSinceNanos;
    private InputEnd inputEnd = InputEnd.NONE;
    private boolean disconnected;

    /** What promises fail with: the session's fault if there was one, and else the channel's first failure. */
    private @Nullable Throwable cause;

    // These two wait until the application has had the messages that it is ready for.
    private @Nullable Throwable untoldChannelFailure;
    private boolean channelBroken;

    /** No write of the application's was under way when the channel broke, so the close can wait for a pause to end. */
    private boolean onlyControlFailed;

    private boolean readableThoughBroken;

    Ending(
            Config config,
            Wire wire,
            EventQueue events,
            Conversation conversation,
            Writes writes,
            Outflow outflow,
            Delivery delivery) {
        this.config = config;
        this.wire = wire;
        this.events = events;
        this.conversation = conversation;
        this.writes = writes;
        this.outflow = outflow;
        this.delivery = delivery;
    }

    void startIfNew(long nowNanos) {
        if (phase == Phase.NEW) {
            phase = Phase.OPEN;
            conversation.start(nowNanos);
        }
    }

    boolean isRunning() {
        return phase != Phase.NEW && phase != Phase.CLOSED;
    }

    @Nullable
    Throwable cause() {
        return cause;
    }

    boolean hasInputEnded() {
        return inputEnd != InputEnd.NONE;
    }

    // What the application does.

    void close(long nowNanos) {
        if (phase == Phase.CLOSED) {
            events.add(Event.Signal.CLOSE);
        } else if (phase == Phase.NEW
                || (phase == Phase.OPEN && conversation.live() == null && !writes.hasFlushedWrites())) {
            closeNow();
        } else if (phase == Phase.OPEN) {
            enter(Phase.DRAINING, nowNanos);
            writes.refuseMore(new ClosedChannelException());
            writes.flush();
        }
    }

    void remove(long nowNanos) {
        if (isRunning() && !disconnected) {
            flushQuietly(nowNanos);
        }
        closeNow();
    }

    /** With no alarm, a close could wait for ever. */
    void stopWaiting() {
        if (phase != Phase.NEW && phase != Phase.OPEN) {
            closeNow();
        }
    }

    // What the channel does.

    void inputEnded() {
        if (inputEnd == InputEnd.NONE) {
            inputEnd = InputEnd.AHEAD;
        }
    }

    void disconnected() {
        disconnected = true;
        inputEnded();
        outflow.stop(causeOrClosed());
    }

    /** The output is shut, and the input goes on. */
    void outputEnded(Throwable failure) {
        if (!outflow.isDrained()) {
            // A request may be among what is lost.
            conversation.confirmations.giveUp(failure);
        }
        outflow.end(failure);
        writes.failAll(failure);
        conversation.stopChanging(failure);
    }

    /** The stream has a hole, so the channel must close, unless only its output was shut. */
    void writeFailed(Throwable failure, boolean readable) {
        boolean byItself = !outflow.hasEnded();
        if (byItself) {
            channelBroken = true;
            readableThoughBroken = readable;
            onlyControlFailed = writes.isEmpty() && !outflow.hasUnsettledWrites();
            // Then no promise fails, yet the application must learn that input may have been lost with the channel.
            boolean unseen = onlyControlFailed && cause == null && phase == Phase.OPEN && conversation.live() != null;
            Throwable explained = remember(failure);
            if (unseen && !hasInputEnded() && !(failure instanceof ClosedChannelException)) {
                untoldChannelFailure = explained;
            }
        }
        outputEnded(!byItself && phase == Phase.CLOSED && cause != null ? cause : failure);
    }

    void channelFailed(Throwable failure) {
        // A modem plays to the last, so the first to close leaves input unread, and its close is a reset.
        if (failure instanceof IOException && (phase == Phase.PARTING || hasPeerHungUp())) {
            return;
        }
        Throwable explained = remember(failure);
        if (failure instanceof IOException && untoldChannelFailure == null && delivery.isBehind()) {
            untoldChannelFailure = explained;
        } else {
            events.add(new Event.Fault(explained));
        }
    }

    /** Returns the failure as the application should hear of it. */
    private Throwable remember(Throwable failure) {
        // On levels both sides speak at once, so a peer that gives up leaves input unread, and its close is a reset.
        boolean reset = wire.isSelfDriven()
                && phase == Phase.OPEN
                && conversation.live() == null
                && failure instanceof IOException
                && !(failure instanceof SSLException);
        Throwable explained =
                reset ? new DhuffException(ErrorCode.TRUNCATED, conversation.cutHandshake(), failure) : failure;
        if (cause == null) {
            cause = explained;
        }
        return explained;
    }

    /** Comes when delivery can do no more. Returns whether it did anything. */
    boolean afterDelivery(long nowNanos) {
        if (hasPeerHungUp()) {
            inputEnded();
        }
        boolean inputRemains = delivery.hasMessage() || (readableThoughBroken && !hasInputEnded());
        if (delivery.isBehind() || (onlyControlFailed && inputRemains && !disconnected)) {
            return false;
        }
        if (untoldChannelFailure != null) {
            events.add(new Event.Fault(untoldChannelFailure));
            untoldChannelFailure = null;
        } else if (channelBroken) {
            channelBroken = false;
            events.add(Event.Signal.CLOSE);
        } else if (inputEnd == InputEnd.AHEAD && !delivery.hasMessage()) {
            inputEnd = InputEnd.REACHED;
            reachEndOfInput(nowNanos);
        } else if (disconnected) {
            disconnected = false;
            closeNow();
            outflow.end(causeOrClosed());
        } else {
            return false;
        }
        return true;
    }

    private boolean hasPeerHungUp() {
        Endless modem = wire.endless();
        return modem != null && modem.hasPeerHungUp();
    }

    private void reachEndOfInput(long nowNanos) {
        if (!isRunning() || phase == Phase.FAILED || phase == Phase.PARTING) {
            part(nowNanos);
            return;
        }
        if (conversation.live() == null) {
            // A probe that connects and leaves is not worth an exception in the pipeline.
            remember(new DhuffException(ErrorCode.TRUNCATED, conversation.cutHandshake()));
        }
        conversation.endOfInput();
        if (conversation.live() == null) {
            closeNow();
        } else {
            conversation.stopAsking(causeOrClosed());
            events.add(Event.Signal.INPUT_ENDED);
            if (hasPeerHungUp()) {
                part(nowNanos);
            }
        }
    }

    // What the session does.

    /** Comes after each round of output, and closes if nothing is left to wait for. */
    void afterOutput(boolean autoRead, long nowNanos) {
        if (phase == Phase.OPEN || !isRunning()) {
            return;
        }
        if (config.closeTimeoutNanos() == 0) {
            closeNow();
        } else if (phase == Phase.PARTING || (writes.isEmpty() && outflow.isDrained() && !linger(autoRead, nowNanos))) {
            part(nowNanos);
        }
    }

    /** Closes, once a modem has said goodbye to a peer that may still hear it. */
    private void part(long nowNanos) {
        Endless modem = wire.endless();
        boolean peerGone = hasInputEnded() && !hasPeerHungUp();
        if (modem == null || !isRunning() || peerGone || outflow.hasEnded() || modem.hangUp(nowNanos)) {
            closeNow();
        } else if (phase != Phase.PARTING) {
            enter(Phase.PARTING, nowNanos);
            writes.failAll(causeOrClosed());
        }
    }

    /**
     * A heartbeat or an answer that meets a closed socket resets it, and the peer loses what it had not read yet. So
     * while one may come, a close waits for the peer to confirm the messages. Returns whether to wait.
     */
    private boolean linger(boolean autoRead, long nowNanos) {
        boolean canHear = phase != Phase.FAILED && inputEnd != InputEnd.REACHED && !delivery.isPaused(autoRead);
        if (!canHear || wire.isSelfDriven() || conversation.live() == null) {
            return false;
        }
        if (phase == Phase.DRAINING) {
            enter(Phase.LINGERING, nowNanos);
        } else if (conversation.confirmations.awaitsDelivery()) {
            // The peer may be closing too, and is about to be answered.
            return true;
        }
        if (!outflow.hasEnded() && (config.heartbeatNanos() > 0 || conversation.awaitsPeer())) {
            conversation.confirmations.requestLast();
            outflow.flush(nowNanos);
        }
        return conversation.awaitsPeer();
    }

    /** When a close will have waited too long. */
    long giveUpNanos() {
        return switch (phase) {
            case NEW, OPEN, CLOSED -> Wire.NEVER;
            case DRAINING -> Math.max(phaseSinceNanos, outflow.lastProgressNanos()) + config.closeTimeoutNanos();
            // Once the messages are out, only control frames make progress, and a peer could call for those for ever.
            case LINGERING, FAILED, PARTING -> phaseSinceNanos + config.closeTimeoutNanos();
        };
    }

    void giveUp() {
        if (phase == Phase.LINGERING) {
            // The writes have succeeded, so nothing else would tell of this.
            throw new DhuffException(
                    ErrorCode.PEER_TIMEOUT,
                    "the close waited %d ms for the peer's answer; the peer may lack the last messages"
                            .formatted(config.closeTimeoutNanos() / 1_000_000));
        }
        closeNow();
    }

    /** Tells the peer, and the application unless the fault is its own. A second fault ends the wait for that. */
    void fail(DhuffException fault, boolean tellApplication, long nowNanos) {
        if (phase == Phase.FAILED || phase == Phase.PARTING || phase == Phase.CLOSED) {
            closeNow();
            return;
        }
        boolean started = phase != Phase.NEW;
        enter(Phase.FAILED, nowNanos);
        cause = fault;
        untoldChannelFailure = null;
        conversation.close(fault);
        if (tellApplication) {
            events.add(new Event.Fault(fault));
        }
        writes.failAll(fault);
        conversation.stopAsking(fault);
        boolean told = started && !outflow.hasEnded() && tellPeer(fault, nowNanos);
        if (fault.reportedByPeer()) {
            // On a cable the peer cannot see this side close, and waits to hear that its fault has arrived.
            part(nowNanos);
        } else if (!told || !wire.isSelfDriven() || !mayReachPeer(fault.code())) {
            closeNow();
        }
    }

    /** Sends what is coded, and then the fault, unless that came from the peer. Returns whether it sent the fault. */
    private boolean tellPeer(DhuffException fault, long nowNanos) {
        boolean told = !fault.reportedByPeer();
        try {
            if (told) {
                events.send(Faults.toClose(fault));
            }
        } catch (RuntimeException | Error unsent) {
            told = false;
        }
        flushQuietly(nowNanos);
        return told;
    }

    private static boolean mayReachPeer(ErrorCode code) {
        return switch (code) {
            case LINE_DEAD, CARRIER_MISMATCH, HANDSHAKE_TIMEOUT, PEER_TIMEOUT -> false;
            default -> true;
        };
    }

    /** A last flush. The channel is about to close, so a failure changes nothing. */
    private void flushQuietly(long nowNanos) {
        try {
            outflow.flush(nowNanos);
        } catch (RuntimeException | Error failure) {
            remember(failure);
        }
    }

    private void closeNow() {
        if (phase == Phase.CLOSED) {
            return;
        }
        phase = Phase.CLOSED;
        Throwable reason = causeOrClosed();
        conversation.close(reason);
        writes.failAll(reason);
        conversation.stopAsking(reason);
        outflow.stop(reason);
        wire.close();
        delivery.turn.next();
        writes.turn.next();
        events.add(Event.Signal.CLOSE);
    }

    private void enter(Phase next, long nowNanos) {
        phase = next;
        phaseSinceNanos = nowNanos;
    }

    private Throwable causeOrClosed() {
        return cause != null ? cause : new ClosedChannelException();
    }
}
