package io.dhuff.internal.session;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.message.Message;
import io.dhuff.internal.message.Tally;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.Config;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.channels.ClosedChannelException;
import org.jspecify.annotations.Nullable;

/**
 * One connection, from its handshake to its close. It never calls its owner and never throws, so the owner may run an
 * application's code between any two calls. Times are nanoseconds on a clock that starts near zero.
 *
 * <pre>
 * session.accept(input, now);                      // or receive, or write
 * for (Event event; (event = session.poll(autoRead, false)) != null; ) act(event);
 * alarm.set(session.deadlineNanos());
 * </pre>
 *
 * Its parts, of which each knows only those after it:
 *
 * <pre>
 * Ending         closes, faults, and the ends of input and output
 * Intake         channel to carrier
 * Delivery       carrier to application
 * Writes         application to carrier
 * Outflow        carrier to channel
 * Conversation   the handshake, then the encoder, decoder, confirmations and heartbeats
 * </pre>
 */
public final class Session {
    public static final long NEVER = Wire.NEVER;

    /** As a deadline: as soon as the event loop has served its other channels. */
    public static final long NEXT_TURN = -1;

    // Bounds on what is stored while a peer that takes no output is listened to; see isListening.
    private static final int MIN_READ_AHEAD_BYTES = 64 << 10;
    private static final int MAX_READ_AHEAD_BYTES = 16 << 20;

    /** Turning autoRead off cancels a read and tells nobody, so a session that waits for an answer looks this often. */
    private static final long AUTO_READ_CHECK_NANOS = 250_000_000;

    private final Config config;
    private final Wire wire;
    private final Tally received;
    private final EventQueue events;
    private final Conversation conversation;
    private final Outflow outflow;
    private final Writes writes;
    private final Delivery delivery;
    private final Intake intake;
    private final Ending ending;
    private final Patience patience = new Patience();

    private long nowNanos;
    private boolean autoRead = true;

    /** The last step found nothing to do, and there has been no input since. */
    private boolean atRest;

    /** A round of output is due before any more is delivered, or else once delivery can do no more. */
    private boolean sendNow;

    private boolean sendAfterDelivery;

    public Session(Config config, Wire wire, ByteBufAllocator allocator, Tally sent, Tally received) {
        this.config = config;
        this.wire = wire;
        this.received = received;
        events = new EventQueue(wire);
        conversation = new Conversation(config, wire, events, allocator, sent, received);
        outflow = new Outflow(wire, events, sent);
        writes = new Writes(wire, conversation, outflow, events);
        delivery = new Delivery(wire, conversation, events);
        intake = new Intake(wire, delivery, events);
        ending = new Ending(config, wire, events, conversation, writes, outflow, delivery);
    }

    /** Takes over bytes from the channel. */
    public void receive(ByteBuf bytes, long nowNanos) {
        accept(Input.News.ACTIVE, nowNanos);
        if (!ending.isRunning()) {
            bytes.release();
            return;
        }
        received.wireBytes += bytes.readableBytes();
        delivery.channelRead();
        Conversation.Live live = conversation.live();
        if (live != null) {
            live.liveness().heard(nowNanos);
        }
        try {
            wire.receive(bytes);
        } catch (RuntimeException | Error failure) {
            fail(failure);
        }
    }

    /** Takes over a message. Most writes need nothing more until a flush; this returns whether to {@link #poll}. */
    public boolean write(Message message, Object promise) {
        atRest = false;
        try {
            sendNow |= writes.add(message, promise, nowNanos);
        } catch (RuntimeException | Error failure) {
            fail(failure);
        }
        return sendNow || !events.isEmpty();
    }

    public void accept(Input input, long nowNanos) {
        this.nowNanos = nowNanos;
        atRest = false;
        try {
            if (input instanceof Input.News news) {
                hear(news);
                sendAfterDelivery = true;
            } else {
                // Netty asks to read on after every round, and one round of output after that is enough.
                sendNow |= input != Input.Call.READ_ON;
                sendAfterDelivery |= input == Input.Call.READ_ON;
                dispatch(input);
            }
        } catch (RuntimeException | Error failure) {
            fail(failure);
        }
    }

    private void hear(Input.News news) {
        switch (news) {
            case ACTIVE -> ending.startIfNew(nowNanos);
            case READ_COMPLETE -> {
                intake.readComplete();
                delivery.channelRested(true);
            }
            case INPUT_ENDED -> {
                ending.inputEnded();
                intake.inputEnded();
                delivery.channelRested(false);
            }
            case TIME -> {
                sendNow |= writes.turn.needsTime();
                writes.turn.tellTime(nowNanos);
                delivery.turn.tellTime(nowNanos);
            }
            case ALARM -> {
                writes.turn.next();
                delivery.turn.next();
                delivery.channelRested(false);
                patience.loopTurned();
            }
            case ALARM_LOST -> ending.stopWaiting();
        }
    }

    private void dispatch(Input input) {
        if (input instanceof Input.Call call) {
            switch (call) {
                case FLUSH -> writes.flush();
                case READ_ONE -> delivery.demand(true);
                case READ_ON -> {
                    delivery.demand(false);
                    intake.readOn();
                }
                case HOLD_CONFIRMATIONS -> conversation.confirmations.hold(true);
                case RELEASE_CONFIRMATIONS -> conversation.confirmations.hold(false);
                case DELIVER_ARRAYS -> conversation.requireLive().decoder().deliverArrays();
                case CLOSE -> ending.close(nowNanos);
                case REMOVE -> ending.remove(nowNanos);
            }
        } else if (input instanceof Input.Written written) {
            outflow.written(written.output(), written.failure(), nowNanos);
            if (written.failure() != null) {
                ending.writeFailed(written.failure(), written.readable());
            }
        } else if (input instanceof Input.Confirm confirm) {
            writes.confirm(confirm.promise());
        } else if (input instanceof Input.ChangeCodebook change) {
            conversation.changeCodebook(change.codebook(), change.promise());
        } else if (input instanceof Input.JobDone done) {
            conversation.finish(done.job(), nowNanos);
        } else if (input instanceof Input.Abort abort) {
            ending.fail(abort.fault(), false, nowNanos);
        } else if (input instanceof Input.OutputEnded ended) {
            ending.outputEnded(ended.cause());
        } else if (input instanceof Input.ChannelFailed failed) {
            ending.channelFailed(failed.cause());
        } else if (input instanceof Input.Disconnected disconnected) {
            ending.disconnected();
            delivery.lastCall(disconnected.socket());
        } else if (input instanceof Input.Undone undone) {
            fail(undone.cause());
        }
    }

    /**
     * The next thing to do, or null if there is none until more input or the deadline.
     *
     * @param autoRead whether the application wants every message. It may change this at any time, and says nothing
     * @param insideRead whether the application is still handling a message or the end of a round. It is then given no
     *     more of those, but what it writes goes out
     */
    public @Nullable Event poll(boolean autoRead, boolean insideRead) {
        atRest &= autoRead == this.autoRead;
        this.autoRead = autoRead;
        for (boolean more = !atRest; more && events.isEmpty(); ) {
            try {
                more = step(insideRead);
            } catch (RuntimeException | Error failure) {
                fail(failure);
            }
        }
        return events.poll();
    }

    /**
     * The order in which a session works. Returns false if it is at rest. What follows delivery is a method of its own,
     * because the JIT spends all its room for inlining on the decoder.
     */
    private boolean step(boolean insideRead) {
        if (sendNow) {
            sendNow = false;
            send();
            return true;
        }
        if (insideRead) {
            return false;
        }
        if (delivery.step(autoRead, nowNanos)) {
            sendAfterDelivery = true;
            return true;
        }
        return stepAfterDelivery();
    }

    /** Delivery can do no more. Returns false if nothing else can be done either. */
    private boolean stepAfterDelivery() {
        if (ending.afterDelivery(nowNanos)) {
            sendAfterDelivery = true;
            return true;
        }
        if (intake.holdOpenIfNeeded(!autoRead && ending.isRunning() && nowNanos >= conversation.speechDueNanos())) {
            return true;
        }
        if (sendAfterDelivery) {
            sendAfterDelivery = false;
            send();
        }
        if (!events.isEmpty() || checkTimeLimits()) {
            return true;
        }
        intake.steer(autoRead, ending.isRunning() && (isListening() || wire.isSelfDriven()));
        writes.turn.rest();
        if (!delivery.isChannelReading()) {
            delivery.turn.rest();
        }
        atRest = true;
        return false;
    }

    /** A round of output: answers and heartbeats, queued writes, a flush if one is due, and then perhaps the close. */
    private void send() {
        if (!ending.isRunning()) {
            return;
        }
        // Answers wait for room, so that a peer that does not read cannot pile them up.
        boolean mustSpeak = nowNanos >= conversation.speechDueNanos();
        if (mustSpeak && canSpeak()) {
            conversation.speak(nowNanos);
        }
        writes.code(nowNanos);
        if (writes.turn.needsTime()) {
            events.add(Event.Signal.TELL_TIME);
            return;
        }
        boolean flush = writes.takeFlush();
        if (flush) {
            wire.flush();
        }
        // If unflushed writes take up the room that a heartbeat needs, they go in its place.
        flush |= events.takeSentControl() || mustSpeak || wire.isSelfDriven();
        Conversation.Live live = conversation.live();
        if (flush && outflow.flush(nowNanos) && live != null) {
            live.liveness().spoke(nowNanos);
        }
        outflow.settleAcknowledged();
        ending.afterOutput(autoRead, nowNanos);
    }

    private boolean canSpeak() {
        return outflow.hasRoom() && wire.hasRoomForControl();
    }

    /**
     * Whether the peer could be heard now, if it spoke. An application may stop reading because the peer takes no
     * output. To tell a frozen peer from a paused one, a session then reads ahead, and stores what comes.
     */
    private boolean isListening() {
        boolean suspicious = nowNanos >= suspicionNanos();
        if (!delivery.holdsInput()) {
            return autoRead || delivery.hasDemand() || conversation.awaitsPeer() || suspicious;
        }
        int room = Math.max(
                MIN_READ_AHEAD_BYTES,
                Math.min(MAX_READ_AHEAD_BYTES, config.limits().messageBytes()));
        return suspicious && !delivery.isBehind() && !wire.isSelfDriven() && wire.storedBytes() < room;
    }

    /** When the peer will have taken nothing for a heartbeat's interval. */
    private long suspicionNanos() {
        long sinceNanos = config.heartbeatNanos() == 0 ? NEVER : outflow.stuckSinceNanos();
        return sinceNanos == NEVER ? NEVER : sinceNanos + config.heartbeatNanos();
    }

    /** Returns whether one had run out. */
    private boolean checkTimeLimits() {
        if (!ending.isRunning()) {
            return false;
        }
        Conversation.Live live = conversation.live();
        if (live != null) {
            live.liveness().note(isListening() && !ending.hasInputEnded(), nowNanos);
        }
        if (!patience.hasRunOut(timeLimitNanos(), nowNanos)) {
            return false;
        }
        if (nowNanos >= carrierLimitNanos()) {
            if (isPeersLastUndelivered()) {
                ending.outputEnded(new ClosedChannelException());
                return true;
            }
            wire.checkAlive(nowNanos);
        }
        conversation.checkAlive(nowNanos);
        ending.giveUp();
        return true;
    }

    private long timeLimitNanos() {
        return Math.min(carrierLimitNanos(), Math.min(conversation.giveUpNanos(), ending.giveUpNanos()));
    }

    private long carrierLimitNanos() {
        return isPeersLastUndelivered() && outflow.hasEnded() ? NEVER : wire.giveUpNanos();
    }

    /** While it is, a carrier that gives up on the peer fails only the writes. */
    private boolean isPeersLastUndelivered() {
        return ending.hasInputEnded() && delivery.holdsInput();
    }

    /** After {@link #poll} has returned null: when {@link Input.News#ALARM} is due, or {@link #NEVER}. */
    public long deadlineNanos() {
        if (!ending.isRunning()) {
            return NEVER;
        }
        if (writes.turn.isOver() || delivery.turn.isOver()) {
            return NEXT_TURN;
        }
        long deadline = patience.deadlineNanos(timeLimitNanos());
        if (outflow.hasRoom()) {
            deadline = Math.min(deadline, wire.outputDueNanos());
        }
        if (canSpeak() || outflow.isUnflushed()) {
            deadline = Math.min(deadline, conversation.speechDueNanos());
        }
        if (autoRead && conversation.awaitsPeer() && timeLimitNanos() != NEVER) {
            deadline = Math.min(deadline, nowNanos + AUTO_READ_CHECK_NANOS);
        }
        long suspicionNanos = suspicionNanos();
        return suspicionNanos > nowNanos ? Math.min(deadline, suspicionNanos) : deadline;
    }

    private void fail(Throwable failure) {
        DhuffException fault = failure instanceof DhuffException ours
                ? ours
                : new DhuffException(
                        ErrorCode.INTERNAL_ERROR,
                        "coding failed with " + failure.getClass().getName(),
                        failure);
        ending.fail(fault, true, nowNanos);
        sendNow = true;
    }

    /** The session's fault if it had one, or else the channel's first failure. */
    public @Nullable Throwable failure() {
        return ending.cause();
    }

    /** How many messages wait to be coded. They leave in the order in which they came. */
    public int queuedWrites() {
        return writes.queuedMessages();
    }

    /** The terms now in force, or null before the peers have agreed. Any thread may ask. */
    public @Nullable Agreement terms() {
        Conversation.Live live = conversation.live();
        return live == null
                ? null
                : new Agreement(
                        live.peer(),
                        live.checksums(),
                        live.encoder().inUse(),
                        live.decoder().inUse());
    }

    /** Any thread may ask. */
    public @Nullable LineStats lineStats() {
        return wire.lineStats();
    }
}
