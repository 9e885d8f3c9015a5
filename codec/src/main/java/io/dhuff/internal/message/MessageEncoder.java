package io.dhuff.internal.message;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.CodeInUse;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.LocalCodebook;
import io.dhuff.internal.protocol.Outbox;
import io.dhuff.internal.protocol.Peer;
import io.netty.buffer.ByteBuf;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The sending direction: it cuts messages into frames, codes them, counts them, and gives them to the carrier. */
public final class MessageEncoder {
    private static final byte[] PRIVATE_MARK =
            Control.newBuilder().setPrivateMessage(true).build().toByteArray();

    private final Wire wire;
    private final Peer peer;
    private final SendingCode sending;
    private final Tally tally;
    private final int frameBytes;

    public MessageEncoder(Config config, Agreement agreement, Wire wire, Outbox outbox, Tally tally) {
        this.wire = wire;
        this.tally = tally;
        peer = agreement.peer();
        sending = new SendingCode(config, agreement, outbox, tally);
        frameBytes = Math.min(config.limits().frameBytes(), peer.limits().frameBytes());
    }

    /** Any thread may ask. */
    public CodeInUse inUse() {
        return sending.inUse();
    }

    /** The most bytes of a message that one frame takes. */
    public int frameBytes() {
        return frameBytes;
    }

    /** Why the peer would refuse a message, or null if it would not. The connection is unharmed. */
    public @Nullable RuntimeException objectionTo(Message message) {
        int size = message.content().readableBytes();
        if (size > peer.limits().messageBytes()) {
            return new DhuffException(
                    ErrorCode.MESSAGE_TOO_LARGE,
                    "the message has %d bytes; the peer's limit is %d"
                            .formatted(size, peer.limits().messageBytes()));
        }
        return message.tagged() && !peer.acceptsTags()
                ? new IllegalArgumentException("the peer does not accept tags")
                : null;
    }

    /** Comes before each frame. Returns false if that must wait for a job. */
    public boolean prepareFrame(long nowNanos) {
        return sending.prepareFrame(wire, nowNanos);
    }

    /** Writes the frame that starts {@code offset} bytes into a message. Returns how many of its bytes that took. */
    public int writeFrame(Message message, int offset) {
        HistoryFrameEncoder history = sending.history;
        if (offset == 0 && message.isPrivate() && history != null) {
            wire.writeControl(PRIVATE_MARK);
        }
        if (offset == 0 && message.tagged()) {
            wire.writeTag(message.tag());
        }
        ByteBuf content = message.content();
        int rest = content.readableBytes() - offset;
        int length = Math.min(rest, frameBytes);
        Frame frame = Frame.ofThread().load(content, content.readerIndex() + offset, length, length == rest);
        byte[] plain = frame.array;
        CodeInUse inUse = sending.inUse();
        boolean packed = wire.takesPackedDigits();
        int digits;
        if (history != null && !message.isPrivate()) {
            digits = history.encode(inUse.code(), frame, packed);
            length = history.bytesTaken();
        } else if (message.isPrivate() && inUse.origin() == CodeInUse.Origin.LEARNED) {
            digits = FrameCoder.PLAIN; // That codebook is made of earlier messages.
        } else {
            digits = packed
                    ? FrameCoder.encodePacked(inUse.code(), frame)
                    : FrameCoder.encodeDigits(inUse.code(), frame);
        }
        int wireBytes = wire.writeData(frame);
        if (tally.counts(message.tagged(), message.tag())) {
            tally.countFrame(length, digits, frame.last);
        }
        if (!message.isPrivate()) {
            sending.learnFrom(plain, length, wireBytes);
        }
        return length;
    }

    /** Queues a change of codebook. The supplier runs on another thread. */
    public void changeCodebook(Supplier<LocalCodebook> codebook, Object promise) {
        sending.change(codebook, promise);
    }

    /** Takes the peer's answer to an offer. */
    public void receive(Control answer) {
        sending.answered(answer);
    }

    public boolean awaitsAnswer() {
        return sending.awaitsAnswer();
    }

    /** No change of codebook can be agreed any more. Those that were asked for fail. */
    public void stopChanging(Throwable cause) {
        sending.stopChanging(cause);
    }
}
