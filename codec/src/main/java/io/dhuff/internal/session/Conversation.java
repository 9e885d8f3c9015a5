package io.dhuff.internal.session;

import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.FrameLimits;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.handshake.Handshake;
import io.dhuff.internal.message.MessageDecoder;
import io.dhuff.internal.message.MessageEncoder;
import io.dhuff.internal.message.Tally;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Heartbeat;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.HistoryBudget;
import io.dhuff.internal.protocol.Limits;
import io.dhuff.internal.protocol.LocalCodebook;
import io.dhuff.internal.protocol.Peer;
import io.dhuff.internal.protocol.PeerCodebooks;
import io.netty.buffer.ByteBufAllocator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the peers say to each other: the handshake, and then the parts that each kind of frame belongs to. */
final class Conversation implements FrameLimits {
    static final int NO_FRAME = -1;

    /** The parts that exist once the handshake is over. */
    record Live(Peer peer, boolean checksums, MessageEncoder encoder, MessageDecoder decoder, Liveness liveness) {}

    /** Unknown fields, if kept, can take some tens of times their size on the wire. */
    private static final Parser<Control> CONTROL_PARSER = DiscardUnknownFieldsParser.wrap(Control.parser());

    /** Progress on a slow carrier renews the handshake's time limit, but a peer can feign progress for ever. */
    private static final int MAX_HANDSHAKE_TIMEOUTS = 60;

    final Confirmations confirmations;

    private final Config config;
    private final Wire wire;
    private final EventQueue events;
    private final ByteBufAllocator allocator;
    private final Tally sent;
    private final Tally received;

    private long startNanos;
    private @Nullable Handshake handshake;
    private PeerCodebooks.@Nullable Lease handshakeLease;
    private volatile @Nullable Live live;
    private @Nullable Throwable whyNoChange;
    private boolean closed;

    Conversation(Config config, Wire wire, EventQueue events, ByteBufAllocator allocator, Tally sent, Tally received) {
        this.config = config;
        this.wire = wire;
        this.events = events;
        this.allocator = allocator;
        this.sent = sent;
        this.received = received;
        confirmations = new Confirmations(events);
    }

    void start(long nowNanos) {
        startNanos = nowNanos;
        handshake = Handshake.start(config, wire, events);
    }

    /** Null until the peers have agreed. */
    @Nullable
    Live live() {
        return live;
    }

    void finish(Job job, long nowNanos) {
        events.finish(job);
        goLiveIfAgreed(nowNanos);
    }

    private void goLiveIfAgreed(long nowNanos) {
        Agreement agreement = handshake == null ? null : handshake.agreement();
        if (handshake == null || agreement == null) {
            return;
        }
        handshakeLease = handshake.lease();
        HistoryBudget.Share historyShare = handshake.historyShare();
        handshake = null;
        live = new Live(
                agreement.peer(),
                agreement.checksums(),
                new MessageEncoder(config, agreement, wire, events, sent),
                new MessageDecoder(config, agreement, historyShare, allocator, events, received),
                new Liveness(config.heartbeatNanos(), agreement.peer().heartbeatNanos(), nowNanos));
        events.add(new Event.HandshakeEnded(null));
        // The application may take long over that.
        events.add(Event.Signal.TELL_TIME);
    }

    /** Reads the next frame, if one is whole. Returns how many bytes it stands for, or {@link #NO_FRAME}. */
    int readFrame(long nowNanos) {
        Live agreed = live;
        Frame frame = Frame.ofThread();
        if (closed || !wire.read(agreed == null ? this : agreed.decoder(), frame)) {
            return NO_FRAME;
        }
        if (frame.kind == Frame.Kind.CONTROL) {
            receive(parse(frame), nowNanos);
        } else {
            requireLive().decoder().receive(frame);
        }
        return frame.length;
    }

    private static Control parse(Frame frame) {
        try {
            return CONTROL_PARSER.parseFrom(frame.array, frame.start, frame.length);
        } catch (InvalidProtocolBufferException e) {
            throw new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION,
                    "a control frame of %d bytes is not valid protobuf".formatted(frame.length),
                    e);
        }
    }

    private void receive(Control control, long nowNanos) {
        Control.KindCase kind = control.getKindCase();
        if (kind == Control.KindCase.CLOSE) {
            throw Faults.fromClose(control.getClose());
        }
        if (kind == Control.KindCase.HEARTBEAT || kind == Control.KindCase.KIND_NOT_SET) {
            return;
        }
        if (handshake != null) {
            handshake.receive(control);
            goLiveIfAgreed(nowNanos);
            return;
        }
        switch (kind) {
            case CONFIRM_REQUEST -> confirmations.receiveRequest(control.getConfirmRequest());
            case CONFIRMATION -> confirmations.receiveAnswer(control);
            case OFFER_ANSWER -> requireLive().encoder().receive(control);
            default -> requireLive().decoder().receive(control, wire, nowNanos);
        }
    }

    Live requireLive() {
        Live agreed = live;
        if (agreed == null) {
            throw Faults.violation("a message came before the handshake ended");
        }
        return agreed;
    }

    // The limits during the handshake. After it they are the decoder's.

    @Override
    public int maxFrameBytes() {
        return requireLive().decoder().maxFrameBytes();
    }

    @Override
    public int maxControlBytes() {
        return handshake == null ? Limits.SMALL_CONTROL_BYTES : handshake.maxControlBytes();
    }

    /** Whether the protocol needs input for its own sake. */
    boolean awaitsPeer() {
        Live agreed = live;
        return agreed == null
                || confirmations.awaitsAnswer()
                || agreed.encoder().awaitsAnswer();
    }

    /** When this side next owes the peer an answer or a heartbeat. */
    long speechDueNanos() {
        Live agreed = live;
        if (agreed == null || closed) {
            return Wire.NEVER;
        }
        return confirmations.owesAnswer()
                ? 0
                : Math.min(agreed.decoder().answerDueNanos(), agreed.liveness().heartbeatDueNanos());
    }

    /** Sends what {@link #speechDueNanos} has made due. */
    void speak(long nowNanos) {
        Live agreed = requireLive();
        if (nowNanos >= agreed.liveness().heartbeatDueNanos()) {
            agreed.liveness().spoke(nowNanos);
            events.send(Control.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance()));
        }
        agreed.decoder().answerIfDue(nowNanos);
        confirmations.answerIfDue();
    }

    /** When the handshake will have taken too long, or else the peer's silence. */
    long giveUpNanos() {
        Live agreed = live;
        long timeoutNanos = config.handshakeTimeoutNanos();
        if (closed || (agreed == null && timeoutNanos == 0)) {
            return Wire.NEVER;
        }
        return agreed != null
                ? agreed.liveness().giveUpNanos()
                : Math.min(
                        Math.max(startNanos, wire.lastProgressNanos()) + timeoutNanos,
                        startNanos + MAX_HANDSHAKE_TIMEOUTS * timeoutNanos);
    }

    /** Throws if {@link #giveUpNanos} has come. */
    void checkAlive(long nowNanos) {
        Live agreed = live;
        if (nowNanos < giveUpNanos()) {
            return;
        }
        if (agreed != null) {
            throw agreed.liveness().silence(nowNanos);
        }
        wire.explainSilence("the handshake timed out");
        throw new DhuffException(
                ErrorCode.HANDSHAKE_TIMEOUT,
                "the handshake did not end within %d ms; %d bytes came from the peer"
                        .formatted((giveUpNanos() - startNanos) / 1_000_000, received.wireBytes));
    }

    /** Explains a channel that the peer closed before the handshake's end. */
    String cutHandshake() {
        return "the peer closed the connection during the handshake, after %d bytes; check that it is a dhuff peer,"
                        .formatted(received.wireBytes)
                + " with the same carrier, sample format and use of TLS and of the modem";
    }

    /** The handshake must have ended, one way or the other. */
    void changeCodebook(Supplier<LocalCodebook> codebook, Object promise) {
        if (whyNoChange != null) {
            events.settle(promise, whyNoChange);
        } else {
            requireLive().encoder().changeCodebook(codebook, promise);
        }
    }

    /** Fails this side's changes of codebook, and all later ones. */
    void stopChanging(Throwable cause) {
        whyNoChange = cause;
        Live agreed = live;
        if (agreed != null) {
            agreed.encoder().stopChanging(cause);
        }
    }

    /** No answer can come any more, so all that waits for one fails. */
    void stopAsking(Throwable cause) {
        confirmations.giveUp(cause);
        stopChanging(cause);
    }

    /** No more input will come, and all frames have been read. Throws if it was cut. */
    void endOfInput() {
        wire.endOfInput();
        Live agreed = live;
        if (agreed != null) {
            agreed.decoder().endOfInput();
        }
    }

    /** Frees all but the wire, and fails the handshake if it has not ended. Only the first call counts. */
    void close(Throwable cause) {
        if (closed) {
            return;
        }
        closed = true;
        events.cancelJobs();
        if (handshake != null) {
            handshake.historyShare().release();
        }
        PeerCodebooks.Lease lease = handshake != null ? handshake.lease() : handshakeLease;
        handshake = null;
        if (lease != null) {
            lease.release();
        }
        Live agreed = live;
        if (agreed != null) {
            agreed.decoder().close();
        } else {
            events.add(new Event.HandshakeEnded(cause));
        }
    }
}
