package io.dhuff.internal.protocol;

import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.Workspace;
import io.dhuff.internal.proto.Control;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The protocol of one connection. It is given input and the time, and is asked for output, messages and {@link Step}s.
 * It never calls its owner, so the owner may run an application's code between any two calls.
 *
 * <p>After a method has thrown, the owner may only say why with {@link #abort}, and drain and close the wire.
 */
public final class Session {
    /** The parts that exist once the handshake is over. */
    private record Live(
            Peer peer, boolean checksums, SendingCode sending, ReceivingCode receiving, Liveness liveness) {}

    /** Unknown fields, if kept, can take some tens of times their size on the wire. */
    private static final Parser<Control> CONTROL_PARSER = DiscardUnknownFieldsParser.wrap(Control.parser());

    /** Progress on a slow carrier renews the handshake's time limit, but a peer can feign progress for ever. */
    private static final int MAX_HANDSHAKE_TIMEOUTS = 60;

    private final Config config;
    private final Wire wire;
    private final Tally sent;
    private final Tally received;
    private final Outbox outbox;
    private final Assembler assembler;
    private final FrameSink sink = new Sink();

    private @Nullable Handshake handshake;
    private PeerCodebooks.@Nullable Lease handshakeLease;
    private volatile @Nullable Live live;

    private long nowNanos;
    private long startNanos;
    private boolean inputEnded;
    private boolean closed;

    // Confirmation requests by number: ours sent and answered; the peer's read, delivered up to, and answered.
    private long requestsSent;
    private long requestsConfirmed;
    private long peerRequestRead;
    private long peerRequestDelivered;
    private long peerRequestDue;
    private long peerRequestAnswered;
    private boolean confirmationsHeld;
    private boolean wroteSinceRequest;

    public Session(Config config, Wire wire, ByteBufAllocator allocator, Tally sent, Tally received) {
        this.config = config;
        this.wire = wire;
        this.sent = sent;
        this.received = received;
        outbox = new Outbox(wire);
        assembler = new Assembler(config, allocator, received);
    }

    public void start(long nowNanos) {
        this.nowNanos = nowNanos;
        startNanos = nowNanos;
        handshake = config.server()
                ? new ServerHandshake(config, wire, outbox, this::agreed)
                : new ClientHandshake(config, wire, outbox, this::agreed);
        handshake.start();
    }

    private void agreed(Agreement agreement) {
        handshakeLease = Objects.requireNonNull(handshake).lease;
        handshake = null;
        live = new Live(
                agreement.peer(),
                agreement.checksums(),
                new SendingCode(config, agreement, outbox, sent),
                new ReceivingCode(config, agreement, outbox, received),
                new Liveness(config.heartbeatNanos(), agreement.peer().heartbeatNanos(), nowNanos));
        outbox.tell(new Step.Agreed());
    }

    public Peer peer() {
        return live().peer();
    }

    public boolean hasChecksums() {
        return live().checksums();
    }

    public CodeInUse sendingCode() {
        return live().sending().inUse();
    }

    public CodeInUse receivingCode() {
        return live().receiving().inUse();
    }

    public @Nullable Step nextStep() {
        return outbox.nextStep();
    }

    /** Goes on from a job that has run. */
    public void finish(Job job, long nowNanos) {
        this.nowNanos = nowNanos;
        outbox.finish(job);
    }

    /** Takes over bytes from the channel. */
    public void receive(ByteBuf bytes, long nowNanos) {
        received.wireBytes += bytes.readableBytes();
        restartSilence(nowNanos);
        wire.receive(bytes, nowNanos);
    }

    /** Silence before now does not count against the peer: it was heard, or this side was not listening. */
    public void restartSilence(long nowNanos) {
        this.nowNanos = nowNanos;
        Live agreed = live;
        if (agreed != null) {
            agreed.liveness().heard(nowNanos);
        }
    }

    /** Reads one frame, unless a message is waiting to be taken. Returns whether it did. */
    public boolean readFrame() {
        return !closed && !assembler.isReady() && wire.read(sink);
    }

    /** Where messages are taken from. */
    public Assembler inbox() {
        return assembler;
    }

    /** The application has been given, and told the end of, all messages taken so far. */
    public void delivered() {
        peerRequestDelivered = peerRequestRead;
        holdConfirmations(confirmationsHeld);
    }

    /** While they are held, delivery alone does not make a confirmation due. */
    public void holdConfirmations(boolean hold) {
        confirmationsHeld = hold;
        if (!hold) {
            peerRequestDue = peerRequestDelivered;
        }
    }

    /** Whether the session needs input for its own sake. */
    public boolean awaitsPeer() {
        Live agreed = live;
        return agreed == null
                || requestsConfirmed < requestsSent
                || agreed.sending().awaitsAnswer();
    }

    /** No more input will come, and all frames have been read. Throws if it was cut. */
    public void endOfInput() {
        inputEnded = true;
        wire.endOfInput();
        assembler.endOfInput();
        Live agreed = live;
        if (agreed != null) {
            agreed.sending().stopChanging();
        }
    }

    /** Why a message may not be sent, or null if it may. The connection is unharmed. */
    public @Nullable RuntimeException objectionTo(int messageBytes, boolean tagged) {
        Peer peer = peer();
        if (messageBytes > peer.limits().messageBytes()) {
            return new DhuffException(
                    ErrorCode.MESSAGE_TOO_LARGE,
                    "the message has %d bytes; the peer's limit is %d"
                            .formatted(messageBytes, peer.limits().messageBytes()));
        }
        return tagged && !peer.acceptsTags() ? new IllegalArgumentException("the peer does not accept tags") : null;
    }

    /** Whether {@link #writeFrame} may be called. */
    public boolean canWrite() {
        Live agreed = live;
        return agreed != null
                && !closed
                && !wire.isFull()
                && !(config.pausesForLearning() && agreed.sending().isLearning());
    }

    /** The most bytes of a message that one frame takes. */
    public int frameBytes() {
        return Math.min(config.limits().frameBytes(), peer().limits().frameBytes());
    }

    public void writeTag(long tag) {
        wire.writeTag(tag);
    }

    /** Writes a part of a message. Returns whether there are new steps. */
    public boolean writeFrame(ByteBuf message, int index, int length, boolean last) {
        SendingCode sending = live().sending();
        Code code = sending.forFrame(wire, nowNanos);
        byte[] bytes = Workspace.get().plain(length);
        message.getBytes(index, bytes, 0, length);
        int wireBytes = wire.writeData(code, bytes, length, last);
        wroteSinceRequest = true;
        sent.frames++;
        sent.messageBytes += length;
        sent.messages += last ? 1 : 0;
        return sending.learnFrom(bytes, length, wireBytes);
    }

    /** Asks the peer to confirm what was written so far. Requests are numbered from 1. */
    public void requestConfirmation() {
        wroteSinceRequest = false;
        outbox.send(Control.newBuilder().setConfirmRequest(++requestsSent));
    }

    /** Asks for a confirmation before a close, if the peer may still send control frames. Returns whether it did. */
    public boolean requestLastConfirmation() {
        boolean needed = wroteSinceRequest && (config.heartbeatNanos() > 0 || awaitsPeer());
        if (needed) {
            requestConfirmation();
        }
        return needed;
    }

    /** Queues a change of codebook, which ends in a {@link Step.ChangeEnded}. The supplier runs on another thread. */
    public void changeCodebook(Supplier<LocalCodebook> codebook) {
        live().sending().change(codebook);
    }

    /**
     * Lets time pass. Answers go out only when the channel has room, so a peer that does not read cannot pile them up.
     * Silence counts against the peer only while this side is {@code listening}.
     */
    public void tick(long nowNanos, boolean channelHasRoom, boolean listening) {
        this.nowNanos = nowNanos;
        wire.tick(nowNanos);
        if (closed) {
            return;
        }
        Live agreed = live;
        if (agreed == null) {
            if (nowNanos >= handshakeDeadlineNanos()) {
                wire.explainSilence("the handshake timed out");
                throw new DhuffException(
                        ErrorCode.HANDSHAKE_TIMEOUT,
                        "the handshake did not end within %d ms; %d bytes came from the peer"
                                .formatted((handshakeDeadlineNanos() - startNanos) / 1_000_000, received.wireBytes));
            }
            return;
        }
        boolean canSpeak = channelHasRoom && wire.hasRoomForControl();
        agreed.liveness().tick(nowNanos, listening && !inputEnded, canSpeak, outbox);
        if (canSpeak) {
            agreed.receiving().answerIfDue(nowNanos);
            if (peerRequestAnswered != peerRequestDue) {
                peerRequestAnswered = peerRequestDue;
                outbox.send(Control.newBuilder().setConfirmation(peerRequestDue));
            }
        }
    }

    /** When {@link #tick} is next due, if nothing else happens. */
    public long deadlineNanos(boolean channelHasRoom) {
        Live agreed = live;
        long deadline = wire.deadlineNanos(channelHasRoom);
        if (closed) {
            return deadline;
        }
        if (agreed == null) {
            return Math.min(deadline, handshakeDeadlineNanos());
        }
        boolean canSpeak = channelHasRoom && wire.hasRoomForControl();
        deadline = Math.min(deadline, agreed.liveness().deadlineNanos(canSpeak));
        return canSpeak ? Math.min(deadline, agreed.receiving().deadlineNanos()) : deadline;
    }

    private long handshakeDeadlineNanos() {
        return config.handshakeTimeoutNanos() == 0
                ? Wire.NEVER
                : Math.min(
                        Math.max(startNanos, wire.lastProgressNanos()) + config.handshakeTimeoutNanos(),
                        startNanos + MAX_HANDSHAKE_TIMEOUTS * config.handshakeTimeoutNanos());
    }

    /** Whether a control frame waits. It must be flushed, whatever the application does. */
    public boolean needsFlush() {
        return outbox.holdsControl;
    }

    /** The output was taken, and is being flushed. */
    public void flushed(long nowNanos) {
        outbox.holdsControl = false;
        Live agreed = live;
        if (agreed != null) {
            agreed.liveness().spoke(nowNanos);
        }
    }

    /** Writes the frame that tells the peer why the connection ends. */
    public void abort(DhuffException fault) {
        outbox.send(Faults.toClose(fault));
    }

    /** Frees all but the wire. It may be called again. */
    public void close() {
        closed = true;
        outbox.close();
        assembler.close();
        PeerCodebooks.Lease lease = handshake != null ? handshake.lease : handshakeLease;
        handshake = null;
        handshakeLease = null;
        if (lease != null) {
            lease.release();
        }
        Live agreed = live;
        if (agreed != null) {
            agreed.sending().stopChanging();
            agreed.receiving().close();
        }
    }

    private Live live() {
        Live agreed = live;
        if (agreed == null) {
            throw Faults.violation("a message came before the handshake ended");
        }
        return agreed;
    }

    private void receiveControl(Control control) {
        switch (control.getKindCase()) {
            case KIND_NOT_SET, HEARTBEAT -> {}
            case CLOSE -> throw Faults.fromClose(control.getClose());
            default -> {
                if (handshake != null) {
                    handshake.receive(control);
                } else {
                    receiveLiveControl(live(), control);
                }
            }
        }
    }

    private void receiveLiveControl(Live agreed, Control control) {
        switch (control.getKindCase()) {
            case CONFIRM_REQUEST -> peerRequestRead = control.getConfirmRequest();
            case CONFIRMATION -> {
                if (control.getConfirmation() <= requestsConfirmed || control.getConfirmation() > requestsSent) {
                    throw Faults.outOfTurn(control);
                }
                outbox.tell(new Step.Confirmed(control.getConfirmation() - requestsConfirmed));
                requestsConfirmed = control.getConfirmation();
            }
            case OFFER -> agreed.receiving().offered(control);
            case OFFER_ANSWER -> agreed.sending().answered(control);
            case CODEBOOK_UPDATE -> agreed.receiving().updated(control);
            case USE_CODE -> agreed.receiving().use(control, wire, nowNanos);
            default -> throw Faults.outOfTurn(control);
        }
    }

    private final class Sink implements FrameSink {
        @Override
        public Code code() {
            return receivingCode().code();
        }

        @Override
        public int maxFrameBytes() {
            live();
            return config.limits().frameBytes();
        }

        @Override
        public int maxControlBytes() {
            return handshake != null
                    ? handshake.maxControlBytes
                    : live().receiving().maxControlBytes();
        }

        @Override
        public void data(byte[] bytes, int length, boolean last) {
            assembler.add(bytes, length, last);
        }

        @Override
        public void tag(long tag) {
            live();
            assembler.setTag(tag);
        }

        @Override
        public void control(byte[] bytes, int from, int length) {
            Control control;
            try {
                control = CONTROL_PARSER.parseFrom(bytes, from, length);
            } catch (InvalidProtocolBufferException e) {
                throw new DhuffException(
                        ErrorCode.PROTOCOL_VIOLATION,
                        "a control frame of %d bytes is not valid protobuf".formatted(length),
                        e);
            }
            receiveControl(control);
        }
    }
}
