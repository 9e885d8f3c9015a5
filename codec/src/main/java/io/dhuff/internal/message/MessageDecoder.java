package io.dhuff.internal.message;

import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.FrameLimits;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.CodeInUse;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.HistoryBudget;
import io.dhuff.internal.protocol.Outbox;
import io.netty.buffer.ByteBufAllocator;

/** The receiving direction: it decodes frames, counts them, and joins them. It holds at most one message. */
public final class MessageDecoder implements FrameLimits {
    private final int frameBytes;
    private final ReceivingCode receiving;
    private final Assembler assembler;
    private final Tally tally;

    /** From the peer's mark to the end of the message after it. */
    private boolean privateMessage;

    public MessageDecoder(
            Config config,
            Agreement agreement,
            HistoryBudget.Share historyShare,
            ByteBufAllocator allocator,
            Outbox outbox,
            Tally tally) {
        this.tally = tally;
        frameBytes = config.limits().frameBytes();
        receiving = new ReceivingCode(config, agreement, historyShare, outbox, tally);
        assembler = new Assembler(config, allocator);
    }

    /** Any thread may ask. */
    public CodeInUse inUse() {
        return receiving.inUse();
    }

    @Override
    public int maxFrameBytes() {
        return frameBytes;
    }

    @Override
    public int maxControlBytes() {
        return receiving.maxControlBytes();
    }

    /** Takes a tag, or a frame of a message, which it leaves plain. */
    public void receive(Frame frame) {
        if (frame.kind == Frame.Kind.TAG) {
            assembler.setTag(frame.tag);
            return;
        }
        Code code = receiving.inUse().code();
        HistoryFrameDecoder history = receiving.history;
        int digits = history == null || privateMessage
                ? FrameCoder.decode(code, frame, frameBytes)
                : history.decode(code, frame, frameBytes);
        privateMessage &= !frame.last;
        assembler.add(frame.array, frame.start, frame.length, frame.last);
        if (assembler.isCountedIn(tally)) {
            tally.countFrame(frame.length, digits, frame.last);
        }
    }

    /** Takes a step in the peer's change of code, or the mark of a private message. */
    public void receive(Control control, Wire wire, long nowNanos) {
        switch (control.getKindCase()) {
            case OFFER -> receiving.offered(control);
            case CODEBOOK_UPDATE -> receiving.updated(control);
            case USE_CODE -> receiving.use(control, wire, nowNanos);
            case PRIVATE_MESSAGE -> {
                if (receiving.history == null || privateMessage || assembler.isInsideMessage()) {
                    throw Faults.outOfTurn(control);
                }
                privateMessage = true;
            }
            default -> throw Faults.outOfTurn(control);
        }
    }

    /** From now on, a message of one frame wraps an array of its own size. */
    public void deliverArrays() {
        assembler.wrapsArrays = true;
    }

    /** Whether the next frame must wait until a message is taken. */
    public boolean hasMessage() {
        return assembler.isReady();
    }

    public Message takeMessage() {
        return assembler.take();
    }

    /** Whether the next frame must wait for a job. */
    public boolean isBuilding() {
        return receiving.isBuilding();
    }

    /** Does that job on this thread, if there is one. */
    public void buildNow() {
        receiving.buildNow();
    }

    /** When the peer's offer may be answered, if it has made one. */
    public long answerDueNanos() {
        return receiving.deadlineNanos();
    }

    public void answerIfDue(long nowNanos) {
        receiving.answerIfDue(nowNanos);
    }

    /** No more frames will come. Throws if a message was cut. */
    public void endOfInput() {
        assembler.endOfInput(privateMessage);
    }

    /** Frees what it holds. It may be called again. */
    public void close() {
        assembler.close();
        receiving.close();
    }
}
