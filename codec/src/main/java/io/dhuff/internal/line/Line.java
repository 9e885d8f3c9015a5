package io.dhuff.internal.line;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.ModemStats;
import io.dhuff.SampleFormat;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.line.rate.ModemRateControl;
import io.dhuff.internal.line.rate.RateControl;
import io.dhuff.internal.line.rate.RatePolicy;
import java.nio.ByteBuffer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One end of a line. Packets go in and samples are pulled out; samples go in and packets are pulled out. Times are
 * nanoseconds on any clock that does not go back, and the first one given is the start. A method that throws {@link
 * DhuffException} ends the line.
 */
public final class Line {
    /** Takes the samples of one block. The array is reused. */
    public interface Output {
        void write(float[] samples, int count);
    }

    /** What a block from a modem turned out to be. */
    public enum Arrival {
        DATA,
        /** Any other that is intact. */
        CONTROL,
        DAMAGED
    }

    /** Which blocks the two ends have in common. */
    private enum Dialect {
        /** This side offers soft decisions, and has not heard whether the peer does. */
        OFFERED,
        CLASSIC,
        SOFT
    }

    public static final long NEVER = Long.MAX_VALUE;

    /** Gives the noise to within 0.2 dB. */
    private static final int TRAINING_DIGITS = 1024;

    /** A block that takes longer than this to come in is searched for the start of another. */
    private static final long OVERDUE_NANOS = 15_000_000;

    /** The first blocks count as progress whatever they hold: on a slow line, training takes a while. */
    private static final int OPENING_BLOCKS = 4;

    private final SampleFormat format;
    private final long timeoutNanos;
    private final BlockSender sender;
    private final ReceiveStream incoming = new ReceiveStream();
    private final IncomingCounts incomingCounts = new IncomingCounts();
    private final BlockReader reader;
    private final Acknowledger acknowledger;
    private final Poller poller;
    private Dialect dialect;

    /** Until the first intact block. */
    private @Nullable FormatSniffer sniffer = FormatSniffer.ofClassicBlocks();

    private int openingBlocks;
    private boolean started;
    private long nowNanos;
    private long progressNanos;
    private long pendingPosition = -1;
    private long pendingSinceNanos;
    private boolean lastDataDamaged;
    private Arrival arrival = Arrival.DAMAGED;

    /**
     * Makes a line that fails after {@code timeoutNanos} in which nothing got through.
     *
     * @param softDecisions offers the LDPC code, the newer preambles and receipts, which are used if the peer does too
     */
    public Line(SampleFormat format, long timeoutNanos, boolean softDecisions) {
        this(format, timeoutNanos, softDecisions, new RateControl());
    }

    /** Makes a line that meets a modem at {@link #receiveBlock}, {@link #reportSnr} and {@link #resume}. */
    public static Line overModem(long timeoutNanos, boolean softDecisions) {
        return new Line(SampleFormat.I16, timeoutNanos, softDecisions, new ModemRateControl());
    }

    private Line(SampleFormat format, long timeoutNanos, boolean softDecisions, RatePolicy rate) {
        sender = new BlockSender(rate);
        poller = new Poller(sender, timeoutNanos);
        this.format = format;
        this.timeoutNanos = timeoutNanos;
        dialect = softDecisions ? Dialect.OFFERED : Dialect.CLASSIC;
        reader = new BlockReader(format, new Blocks());
        acknowledger = new Acknowledger(incoming, reader);
        if (!softDecisions) {
            reader.acceptOnlyClassic();
        }
    }

    /** Ends the opening: packets from now on go at the best of these arities, and not on the outer levels. */
    public void allow(int[] arities) {
        sender.allow(arities);
    }

    /** The arity at which digits now go onto the line as they are. Any other is converted, at a cost of up to 4%. */
    public int sendArity() {
        return sender.arity();
    }

    /** The arity of the block that {@link #transmit} is giving to its output. */
    public int latestBlockArity() {
        return sender.latestBlockArity();
    }

    /** Where packets are queued. It starts after the last digit that the peer is known to hold, with all before it. */
    public SendStream outgoing() {
        return sender.stream();
    }

    /** Lets all that is queued go, even if it does not fill a block. */
    public void flush() {
        sender.flush();
    }

    /** Whether enough is queued to fill the next blocks. More is accepted, but only waits. */
    public boolean isFull() {
        return sender.unsentDigits() >= 2L * sender.blockDigits();
    }

    /** How many digits have been transmitted at least once. */
    public long digitsTransmitted() {
        return outgoing().end() - sender.unsentDigits();
    }

    /** When the peer's packets or this side's last got further. Mere signs of life do not count. */
    public long progressNanos() {
        return progressNanos;
    }

    /**
     * Gives the next block, and returns false if there is none for now. Call it only when the channel has room: what to
     * send, and at which arity, is decided at this moment.
     *
     * @param fullOnly holds back digits that would not fill a block, for a caller that may have more
     */
    public boolean transmit(long now, boolean fullOnly, Output output) {
        advance(now);
        boolean poll = now >= poller.dueNanos(now);
        if (!poll && acknowledger.canGiveReceipt() && sender.canSendReceipt()) {
            sender.sendReceipt(acknowledger.takeReceipt(), now, output);
            return true;
        }
        if (poll || acknowledger.owesStatus()) {
            sendStatus(poll, output);
            return true;
        }
        boolean sent = sender.sendData(now, fullOnly, output);
        if (sent) {
            poller.waitFrom(now);
        }
        return sent;
    }

    private void sendStatus(boolean poll, Output output) {
        boolean sturdy =
                dialect != Dialect.CLASSIC && ((poll && poller.wantsSturdyPoll()) || acknowledger.wasPolledSturdily());
        Status status = acknowledger.takeStatus(dialect != Dialect.CLASSIC);
        int leastDigits = poller.hasTrained() ? 0 : TRAINING_DIGITS;
        acknowledger.sent(sender.sendStatus(status, leastDigits, poll, sturdy, nowNanos, output));
        if (poll) {
            poller.polled(nowNanos);
        }
        if (nowNanos - progressNanos >= poller.idleGapNanos()) {
            incoming.trim();
            sender.stream().trim();
        }
    }

    /** Takes all the bytes, which may start and end inside a sample. */
    public void receive(ByteBuffer bytes, long now) {
        advance(now);
        SampleFormat peerFormat = sniffer == null ? null : sniffer.sniff(bytes);
        if (peerFormat != null && peerFormat != format) {
            throw new DhuffException(
                    ErrorCode.CARRIER_MISMATCH,
                    "the peer's sample format is %s; this side's is %s".formatted(name(peerFormat), name(format)));
        }
        reader.read(bytes);
        if (!sender.path().isKnown() && reader.pendingPosition() >= 0) {
            // A block that comes in bit by bit shows a slow line, on which polls would only queue.
            poller.waitFrom(now);
        }
        if (reader.pendingPosition() != pendingPosition) {
            pendingPosition = reader.pendingPosition();
            pendingSinceNanos = now;
        } else if (now - pendingSinceNanos >= OVERDUE_NANOS) {
            reader.skipCutBlocks();
        }
        sender.updatePlan();
    }

    /** Takes the amplitudes of one block, from a modem. */
    public Arrival receiveBlock(float[] amplitudes, int count, long now) {
        advance(now);
        arrival = Arrival.DAMAGED;
        reader.readWhole(amplitudes, count);
        sender.updatePlan();
        return arrival;
    }

    /** Statuses from now on give this as the SNR: the mean power over the noise that the peer should plan for. */
    public void reportSnr(double snrDb) {
        acknowledger.report(snrDb);
    }

    /** The modem has trained in both directions, and sends this many digits a second. The line asks how things stand. */
    public void resume(double digitsPerSecond) {
        sender.restart(digitsPerSecond);
        poller.resume();
    }

    /** The next packet, or null if none is whole yet. While packets are left untaken, the window closes. */
    public @Nullable Packet poll(Packet.Limit limit) {
        return incoming.poll(limit);
    }

    /** No more samples will come, and {@link #poll} has returned null. Throws if something is missing. */
    public void endOfInput() {
        refuseMereNoise("the input ended");
        if (!incoming.isEmpty() || lastDataDamaged) {
            throw new DhuffException(
                    ErrorCode.TRUNCATED, "the input ended with digits missing from offset " + incoming.contiguous());
        }
    }

    /** Throws if samples have come, but no block among them. The event says what ended the wait for one. */
    public void refuseMereNoise(String event) {
        if (sniffer != null && reader.samplesRead() > 0) {
            throw new DhuffException(
                    ErrorCode.CARRIER_MISMATCH,
                    "%s, with no block found in %d samples of %s: the peer may use another carrier or sample format, or the line is too noisy"
                            .formatted(event, reader.samplesRead(), name(format)));
        }
    }

    /** When {@link #tick}, and {@link #transmit} if the channel has room, must next be called. */
    public long deadlineNanos(boolean channelHasRoom) {
        return Math.min(deathNanos(), channelHasRoom ? transmitNanos() : NEVER);
    }

    /** When {@link #transmit} will next have a block. */
    public long transmitNanos() {
        return acknowledger.owesStatus() ? nowNanos : Math.min(poller.dueNanos(nowNanos), sender.readyNanos());
    }

    public long timeoutNanos() {
        return timeoutNanos;
    }

    /** When {@link #tick} will throw, unless something gets through. */
    public long deathNanos() {
        return started ? Math.min(poller.provenNanos(), sender.fruitlessSinceNanos()) + timeoutNanos : NEVER;
    }

    /** Throws if the line is dead. */
    public void tick(long now) {
        advance(now);
        long millis = timeoutNanos / 1_000_000;
        if (now - poller.provenNanos() >= timeoutNanos) {
            refuseMereNoise(millis + " ms passed");
            throw new DhuffException(
                    ErrorCode.LINE_DEAD,
                    "the line is dead: the peer has confirmed no block for %d ms".formatted(millis));
        }
        if (now - timeoutNanos >= sender.fruitlessSinceNanos()) {
            throw new DhuffException(
                    ErrorCode.LINE_DEAD,
                    String.format(
                            Locale.ROOT,
                            "the line is dead: no data has got through for %d ms, at arity %d and an SNR of %.1f dB",
                            millis,
                            sendArity(),
                            sender.peerSnrDb()));
        }
    }

    public LineStats stats() {
        return stats(null);
    }

    public LineStats stats(@Nullable ModemStats modem) {
        return new Snapshot(sender.snapshot(), incomingCounts.snapshot(), reader.samplesRead(), reader.meter(), modem);
    }

    private void advance(long now) {
        nowNanos = now;
        if (!started) {
            started = true;
            poller.start(now);
            progressNanos = now;
        }
    }

    private static String name(SampleFormat format) {
        return format.name().toLowerCase(Locale.ROOT);
    }

    private void onData(BlockHeader header, byte[] digits) {
        lastDataDamaged = false;
        boolean hadGaps = !incoming.early().isEmpty();
        if (Segment.read(header, digits, incoming)) {
            progressNanos = nowNanos;
            if (!hadGaps && incoming.early().isEmpty()) {
                acknowledger.extendedTheStream(header);
            }
        }
    }

    private void onStatus(BlockHeader header, byte[] digits) {
        if (header.arity() != 2) {
            throw new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION, "a status came at arity %d, not 2".formatted(header.arity()));
        }
        Status status = Status.read(digits, header.contentDigits(), outgoing().start());
        settleDialect(status.soft());
        onStatus(status);
    }

    private void onReceipt(BlockHeader header, byte[] digits) {
        if (header.arity() != 2 || header.contentDigits() != BlockSender.RECEIPT_DIGITS) {
            throw new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION,
                    "a receipt has %d digits at arity %d".formatted(header.contentDigits(), header.arity()));
        }
        Status status = sender.statusOfReceipt((int) Radix.of(2).readNumber(digits, 0, header.contentDigits()));
        if (status != null) {
            onStatus(status);
        }
    }

    private void settleDialect(boolean peerIsSoft) {
        if (dialect == Dialect.OFFERED) {
            dialect = peerIsSoft ? Dialect.SOFT : Dialect.CLASSIC;
            if (peerIsSoft) {
                sender.useSoftDecisions(reader.meter().snrDb());
            } else {
                reader.acceptOnlyClassic();
            }
        }
    }

    private void onStatus(Status status) {
        long acknowledged = outgoing().start();
        boolean news = sender.onStatus(status, nowNanos);
        if (outgoing().start() > acknowledged || (!poller.hasBeenHeard() && status.echo() >= 0)) {
            progressNanos = nowNanos;
        }
        poller.heard(status.echo(), news, nowNanos);
    }

    private final class Blocks implements BlockReader.Listener {
        @Override
        public void intact(BlockHeader header, byte[] digits, int correctedDigits) {
            sniffer = null;
            if (openingBlocks < OPENING_BLOCKS) {
                openingBlocks++;
                progressNanos = nowNanos;
            }
            incomingCounts.intact(header, correctedDigits);
            acknowledger.intact(header);
            arrival = header.type() == BlockHeader.Type.DATA ? Arrival.DATA : Arrival.CONTROL;
            switch (header.type()) {
                case DATA -> onData(header, digits);
                case STATUS -> onStatus(header, digits);
                case RECORDING ->
                    throw new DhuffException(
                            ErrorCode.CARRIER_MISMATCH, "the samples are a one-way recording, not a live peer");
                case RECEIPT -> {
                    if (header.isReceipt()) {
                        onReceipt(header, digits);
                    }
                }
            }
        }

        @Override
        public void damaged(BlockHeader header) {
            incomingCounts.damaged(header);
            acknowledger.damaged(header);
            lastDataDamaged |= header.type() == BlockHeader.Type.DATA;
        }
    }
}
