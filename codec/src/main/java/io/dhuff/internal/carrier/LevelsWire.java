package io.dhuff.internal.carrier;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.SampleFormat;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.line.Packet;
import io.dhuff.internal.protocol.ArityList;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The levels carrier: each frame is a packet on a {@link Line}, which a {@link FrontEnd} joins to the channel. The methods that change what {@link #lineStats} reads are
 * synchronized, so that any thread may call that one.
 */
public final class LevelsWire implements Wire {
    /** How much the line is given at a time. Samples that are all damaged blocks are slow to read. */
    private static final int DIGEST_BYTES = 4 << 10;

    private final Line line;
    private final FrontEnd frontEnd;

    /** Where in the line's stream each frame ends that the peer has not acknowledged. */
    private final Queue<Long> unsettledEnds = new ArrayDeque<>();

    private final Queue<ByteBuf> input = new ArrayDeque<>(2);
    private long inputBytes;

    private @Nullable ArityList common;
    private boolean opened;
    private long framesWritten;
    private long controlEnd;

    /** How many of the first bytes from the peer are the bytes carrier's preface; -1 once one is not. */
    private int prefaceBytesRead;

    public LevelsWire(
            ByteBufAllocator allocator,
            SampleFormat format,
            long timeoutNanos,
            boolean softDecisions,
            @Nullable ModemOptions modem) {
        line = modem == null
                ? new Line(format, timeoutNanos, softDecisions)
                : Line.overModem(timeoutNanos, softDecisions);
        frontEnd =
                modem == null ? new BareFrontEnd(line, format, allocator) : new ModemFrontEnd(line, modem, allocator);
    }

    @Override
    public synchronized LineStats lineStats() {
        return frontEnd.stats();
    }

    /** Every block has a CRC, so frames need none. */
    @Override
    public void agree(ArityList common, boolean checksums) {
        this.common = common;
    }

    /** The first message shows that the handshake is over, and so ends the line's opening. */
    @Override
    public int sendArity(int present) {
        if (!opened && common != null) {
            open(common);
        }
        return line.sendArity();
    }

    private synchronized void open(ArityList arities) {
        opened = true;
        line.allow(arities.toArray());
    }

    @Override
    public boolean mayChangeArityTo(int arity) {
        return common != null && common.contains(arity);
    }

    @Override
    public void receive(ByteBuf bytes) {
        input.add(bytes);
        inputBytes += bytes.readableBytes();
    }

    @Override
    public @Nullable Supplier<Runnable> takeSlowWork() {
        return frontEnd.takeSlowWork();
    }

    @Override
    public boolean awaitsSlowWork() {
        return frontEnd.awaitsSlowWork();
    }

    @Override
    public long storedBytes() {
        return inputBytes;
    }

    @Override
    public synchronized boolean digest(long nowNanos) {
        if (frontEnd.digest(nowNanos)) {
            return true;
        }
        ByteBuf oldest = input.peek();
        if (oldest == null || !frontEnd.wantsInput()) {
            return false;
        }
        ByteBuf slice = oldest.readSlice(Math.min(DIGEST_BYTES, oldest.readableBytes()));
        inputBytes -= slice.readableBytes();
        try {
            refuseBytesCarrier(slice);
            for (ByteBuffer part : slice.nioBuffers()) {
                frontEnd.receive(part, nowNanos);
            }
        } finally {
            if (!oldest.isReadable()) {
                input.remove().release();
            }
        }
        return true;
    }

    private void refuseBytesCarrier(ByteBuf bytes) {
        for (int i = bytes.readerIndex(); prefaceBytesRead >= 0 && i < bytes.writerIndex(); i++) {
            prefaceBytesRead = bytes.getByte(i) == BytesWire.PREFACE[prefaceBytesRead] ? prefaceBytesRead + 1 : -1;
            if (prefaceBytesRead == BytesWire.PREFACE.length) {
                prefaceBytesRead = -1;
                throw new DhuffException(
                        ErrorCode.CARRIER_MISMATCH,
                        "the peer uses the bytes carrier; this side uses "
                                + (endless() == null ? "levels" : "the modem"));
            }
        }
    }

    @Override
    public boolean read(FrameLimits limits, Frame frame) {
        Packet packet = line.poll((kind, arity, length) -> LevelsFrames.check(kind, arity, length, limits));
        if (packet != null) {
            LevelsFrames.read(packet, frame);
        }
        return packet != null;
    }

    @Override
    public void endOfInput() {
        frontEnd.endOfInput();
    }

    @Override
    public void explainSilence(String event) {
        frontEnd.explainSilence(event);
    }

    @Override
    public void writeControl(byte[] control) {
        LevelsFrames.writeControl(control, line.sendArity(), line.outgoing());
        controlEnd = line.outgoing().end();
        wrote();
        flush();
    }

    @Override
    public void writeTag(long tag) {
        sendArity(0);
        LevelsFrames.writeTag(tag, line.sendArity(), line.outgoing());
        wrote();
    }

    @Override
    public boolean takesPackedDigits() {
        return false;
    }

    @Override
    public int writeData(Frame frame) {
        int worth = LevelsFrames.writeData(frame, line.sendArity(), line.outgoing());
        wrote();
        return worth;
    }

    private void wrote() {
        framesWritten++;
        unsettledEnds.add(line.outgoing().end());
    }

    @Override
    public void flush() {
        line.flush();
    }

    @Override
    public boolean isFull() {
        return line.isFull();
    }

    /** A busy sender keeps this wire full all the time, so one round of control frames may always wait in it. */
    @Override
    public boolean hasRoomForControl() {
        return !isFull() || line.digitsTransmitted() >= controlEnd;
    }

    @Override
    public synchronized @Nullable ByteBuf takeOutput(long nowNanos) {
        return frontEnd.takeOutput(nowNanos);
    }

    @Override
    public long framesWritten() {
        return framesWritten;
    }

    @Override
    public long framesSettled() {
        while (!unsettledEnds.isEmpty()
                && unsettledEnds.element() <= line.outgoing().start()) {
            unsettledEnds.remove();
        }
        return framesWritten - unsettledEnds.size();
    }

    @Override
    public void close() {
        input.forEach(ByteBuf::release);
        input.clear();
        inputBytes = 0;
    }

    @Override
    public boolean isSelfDriven() {
        return true;
    }

    @Override
    public @Nullable Endless endless() {
        return frontEnd instanceof Endless endless ? endless : null;
    }

    @Override
    public long outputDueNanos() {
        return frontEnd.outputDueNanos();
    }

    @Override
    public long giveUpNanos() {
        return line.deathNanos();
    }

    @Override
    public void checkAlive(long nowNanos) {
        frontEnd.checkAlive(nowNanos);
    }

    @Override
    public long lastProgressNanos() {
        return frontEnd.lastProgressNanos();
    }
}
