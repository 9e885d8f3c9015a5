package io.dhuff.internal.line;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockWriter;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.line.rate.BlockPlan;
import io.dhuff.internal.line.rate.RatePolicy;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the stream into blocks, and sends again what a status shows to be lost. No timer ever resends data: a timer only
 * asks for a status. So nothing is sent twice because a slow line was still carrying it.
 */
final class BlockSender {
    /** A block whose fate is unknown. A status that polls is one too, with no segment. */
    private record Flight(
            long serial,
            @Nullable Segment segment,
            int samples,
            boolean busy,
            int generation,
            long sentNanos,
            long samplesResolvedBefore,
            long resolvedNanosBefore) {}

    /** Half the serials, so that an echo names one block. */
    private static final int MAX_FLIGHTS = BlockHeader.SERIALS / 2;

    /** On a slow line, blocks are kept short, so that statuses do not wait long behind them. */
    private static final double MAX_BLOCK_SECONDS = 1.5;

    private static final int MIN_FLIGHT_BLOCKS = 8;
    private static final int MAX_SAMPLES_BETWEEN_POLLS = 1 << 17;
    private static final int MIN_STATUS_STRENGTH = 2;
    private static final int MIN_POLL_STRENGTH = 4;

    /** A receipt is only a serial. */
    static final int RECEIPT_DIGITS = 10;

    /** After this many statuses in a row that tell only of losses, the sender pauses before each new try. */
    private static final int PATIENT_ROUNDS = 16;

    private static final long MAX_PAUSE_NANOS = 500_000_000;

    private final SendStream stream = new SendStream();
    private final RatePolicy rate;
    private final BlockWriter writer = new BlockWriter();
    private final Queue<Flight> flights = new ArrayDeque<>();
    private final Ranges lost = new Ranges();

    /** Digits before this offset belong to the handshake, and stay on the outer levels. */
    private long openingEnd = Long.MAX_VALUE;

    private Path path = new Path();
    private long flushedEnd;
    private long nextOffset;
    private long peerLimit = ReceiveStream.WINDOW_DIGITS;
    private double peerSnrDb = Double.NaN;
    private @Nullable Status latestStatus;
    private boolean planIsStale;
    private long nextSerial;
    private long samplesInFlight;
    private long samplesResolved;
    private long resolvedNanos;
    private long samplesSincePoll;
    private int blocksSincePoll;
    private int fruitlessRounds;
    private long fruitlessSinceNanos;
    private long pausedUntilNanos;

    private int latestBlockArity;
    private long samplesSent;
    private long blocksSent;
    private long blocksResent;

    BlockSender(RatePolicy rate) {
        this.rate = rate;
    }

    /** The line is as good as another from now on, with a speed that is known. Data waits for a new report. */
    void restart(double samplesPerSecond) {
        path = new Path(samplesPerSecond);
        rate.limitBlockSamples(MAX_BLOCK_SECONDS * samplesPerSecond);
        peerSnrDb = Double.NaN;
        latestStatus = null;
        fruitlessRounds = 0;
        pausedUntilNanos = 0;
    }

    SendStream stream() {
        return stream;
    }

    Path path() {
        return path;
    }

    int arity() {
        return rate.plan().arity();
    }

    int latestBlockArity() {
        return latestBlockArity;
    }

    double peerSnrDb() {
        return peerSnrDb;
    }

    void allow(int[] arities) {
        openingEnd = Math.min(openingEnd, stream.end());
        rate.allow(arities);
    }

    void useSoftDecisions(double incomingSnrDb) {
        rate.useSoftDecisions(incomingSnrDb);
    }

    void flush() {
        flushedEnd = stream.end();
    }

    long unsentDigits() {
        return stream.end() - nextOffset;
    }

    /** How many digits of the stream a full block takes. */
    int blockDigits() {
        return rate.plan().contentDigits();
    }

    boolean hasFlights() {
        return !flights.isEmpty();
    }

    /** Whether only a status from the peer can move things on. */
    boolean awaitsStatus() {
        return !flights.isEmpty() || Double.isNaN(peerSnrDb) || (nextOffset >= peerLimit && unsentDigits() > 0);
    }

    /** Since when statuses have told of nothing but losses; the largest long if that has not gone on for long. */
    long fruitlessSinceNanos() {
        return fruitlessRounds < MIN_FLIGHT_BLOCKS ? Long.MAX_VALUE : fruitlessSinceNanos;
    }

    /** When a data block can next be sent without news from the peer; the largest long if none can. */
    long readyNanos() {
        boolean room = samplesInFlight < flightLimit() && flights.size() < MAX_FLIGHTS;
        return room && hasSendable() ? pausedUntilNanos : Long.MAX_VALUE;
    }

    private boolean hasSendable() {
        return !lost.isEmpty()
                || (nextOffset < sendableEnd() && (nextOffset < flushedEnd || unsentDigits() >= blockDigits()));
    }

    /** Data waits for the first report, since until then no arity can be chosen for it. */
    private long sendableEnd() {
        return Math.min(Math.min(stream.end(), peerLimit), Double.isNaN(peerSnrDb) ? openingEnd : Long.MAX_VALUE);
    }

    private long flightLimit() {
        long least = (long) MIN_FLIGHT_BLOCKS * rate.plan().blockSamples();
        return fruitlessRounds > 1 ? least : Math.max(least, path.samplesToKeepBusy());
    }

    /** Sends one data block, if it may. With {@code fullOnly}, it holds back new digits that would not fill one. */
    boolean sendData(long nowNanos, boolean fullOnly, Line.Output output) {
        if (readyNanos() > nowNanos) {
            return false;
        }
        boolean resend = !lost.isEmpty();
        long offset = resend ? lost.firstStart() : nextOffset;
        long end = Math.min(resend ? lost.firstEnd() : sendableEnd(), stream.endOfRun(offset));
        BlockPlan plan = offset < openingEnd ? rate.outerPlan() : rate.plan();
        int capacity = Segment.capacity(stream.arityAt(offset), plan.arity(), plan.contentDigits());
        if (fullOnly && !resend && end == stream.end() && end - offset < capacity) {
            return false;
        }
        Segment segment = new Segment(offset, (int)
                Math.min(capacity, (offset < openingEnd ? Math.min(end, openingEnd) : end) - offset));
        if (resend) {
            lost.removeBefore(segment.end());
            blocksResent++;
        } else {
            nextOffset = segment.end();
        }
        blocksSent++;
        int content = segment.write(stream, plan.arity(), writer.content(plan.contentDigits()));
        boolean poll = !hasSendable()
                || ++blocksSincePoll >= MAX_FLIGHTS / 8
                || samplesSincePoll + plan.blockSamples() >= Math.min(MAX_SAMPLES_BETWEEN_POLLS, flightLimit() / 4);
        send(plan.blockFor(content).as(BlockHeader.Type.DATA, poll, serial()), segment, nowNanos, output);
        return true;
    }

    /**
     * Sends a status, with zeros after it up to {@code leastDigits}. Returns its size in samples.
     *
     * @param sturdy sends it as for the worst line, whatever the peer has reported, in a form that came with LDPC
     */
    int sendStatus(Status status, int leastDigits, boolean poll, boolean sturdy, long nowNanos, Line.Output output) {
        int content = Math.max(leastDigits, status.digits());
        byte[] digits = writer.content(content);
        Arrays.fill(digits, 0, content, (byte) 0);
        status.write(digits);
        BlockHeader block = sturdy ? BlockPlan.sturdiest(content) : statusBlock(content, poll);
        return send(block.as(BlockHeader.Type.STATUS, poll, serial()), null, nowNanos, output);
    }

    /** The last report may be from before a fade, and a poll is often a sign of one. So a status gets more than it needs. */
    private BlockHeader statusBlock(int content, boolean poll) {
        BlockHeader planned = rate.outerPlan().blockFor(content);
        int strength = planned.hasLdpc() ? 0 : poll ? MIN_POLL_STRENGTH : MIN_STATUS_STRENGTH;
        return new BlockHeader(
                planned.type(),
                poll,
                2,
                Math.max(strength, planned.strength()),
                0,
                content,
                planned.parityGroups(),
                planned.preamble() == Preamble.BRIEF ? Preamble.SINGLE : planned.preamble());
    }

    boolean canSendReceipt() {
        return !Double.isNaN(peerSnrDb) && rate.plan().fullBlock().preamble() != Preamble.CLASSIC;
    }

    /** Tells the peer that the stream has come up to the end of the data block with this serial, and no further. */
    void sendReceipt(int echo, long nowNanos, Line.Output output) {
        Radix.of(2).writeNumber(echo, writer.content(RECEIPT_DIGITS), 0, RECEIPT_DIGITS);
        BlockHeader block = rate.outerPlan().blockFor(RECEIPT_DIGITS);
        send(block.as(BlockHeader.Type.RECEIPT, false, serial()), null, nowNanos, output);
    }

    /** The status that a receipt stands for; null if it names no data block in flight, or if no status came before it. */
    @Nullable
    Status statusOfReceipt(int echo) {
        for (Flight flight : flights) {
            Segment segment = flight.segment();
            if (flight.serial() % BlockHeader.SERIALS == echo && segment != null && latestStatus != null) {
                return latestStatus.answering(echo, segment.end());
            }
        }
        return null;
    }

    private int serial() {
        return (int) (nextSerial % BlockHeader.SERIALS);
    }

    private int send(BlockHeader header, @Nullable Segment segment, long nowNanos, Line.Output output) {
        int samples = header.blockSamples();
        if (segment != null || header.poll()) {
            if (flights.isEmpty()) {
                resolvedNanos = nowNanos;
            }
            flights.add(new Flight(
                    nextSerial,
                    segment,
                    samples,
                    hasSendable(),
                    rate.generation(),
                    nowNanos,
                    samplesResolved,
                    resolvedNanos));
            samplesInFlight += samples;
            samplesSincePoll += samples;
        }
        if (header.poll()) {
            samplesSincePoll = 0;
            blocksSincePoll = 0;
        }
        nextSerial++;
        samplesSent += samples;
        latestBlockArity = header.arity();
        output.write(writer.write(header), samples);
        return samples;
    }

    /** Takes in the peer's status. Returns whether it told anything about data: its fate, or room for more. */
    boolean onStatus(Status status, long nowNanos) {
        if (status.contiguous() > nextOffset) {
            throw new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION,
                    "the peer acknowledged %d digits, of %d sent".formatted(status.contiguous(), nextOffset));
        }
        if (status.echo() < 0 || status.contiguous() < stream.start()) {
            return false;
        }
        peerSnrDb = status.snrDb();
        latestStatus = status;
        rate.reported(status.snrDb(), status.outlierRate(), status.shortfallDb());
        boolean news = resolveFlights(status, nowNanos) || status.limit() > peerLimit;
        // A peer may offer more room than this side cares to keep digits for.
        peerLimit = Math.max(peerLimit, Math.min(status.limit(), status.contiguous() + ReceiveStream.WINDOW_DIGITS));
        lost.removeBefore(status.contiguous());
        stream.releaseBefore(status.contiguous());
        planIsStale = true;
        return news;
    }

    /** Acts on the statuses so far. A plan can take milliseconds, so those that come together share one. */
    void updatePlan() {
        if (planIsStale) {
            planIsStale = false;
            rate.update();
        }
    }

    private boolean resolveFlights(Status status, long nowNanos) {
        long echoed = nextSerial - 1 - Math.floorMod(nextSerial - 1 - status.echo(), BlockHeader.SERIALS);
        Flight newest = null;
        boolean anyDelivered = status.contiguous() > stream.start();
        boolean anyLost = false;
        while (!flights.isEmpty() && flights.element().serial() <= echoed) {
            newest = flights.remove();
            samplesInFlight -= newest.samples();
            samplesResolved += newest.samples();
            resolvedNanos = nowNanos;
            Segment segment = newest.segment();
            if (segment != null) {
                boolean delivered = status.covers(segment.offset(), segment.end());
                rate.resolved(newest.generation(), newest.samples(), !delivered);
                if (!delivered) {
                    lost.add(segment.offset(), segment.end());
                }
                anyDelivered |= delivered;
                anyLost |= !delivered;
            }
        }
        if (newest != null && status.answer()) {
            path.measuredRoundTrip(nowNanos - newest.sentNanos());
            path.measuredSpeed(
                    samplesResolved - newest.samplesResolvedBefore(),
                    nowNanos - newest.resolvedNanosBefore(),
                    newest.busy());
            rate.limitBlockSamples(MAX_BLOCK_SECONDS * path.samplesPerSecond());
        }
        if (anyDelivered) {
            fruitlessRounds = 0;
            pausedUntilNanos = 0;
        } else if (anyLost) {
            noteFruitlessRound(nowNanos);
        }
        return anyDelivered || anyLost;
    }

    private void noteFruitlessRound(long nowNanos) {
        if (fruitlessRounds++ == 0) {
            fruitlessSinceNanos = nowNanos;
        }
        if (fruitlessRounds > PATIENT_ROUNDS) {
            pausedUntilNanos = nowNanos
                    + Math.min(
                            MAX_PAUSE_NANOS,
                            1_000_000L * (fruitlessRounds - PATIENT_ROUNDS) * (fruitlessRounds - PATIENT_ROUNDS));
        }
    }

    Snapshot.Sent snapshot() {
        return new Snapshot.Sent(rate.plan().fullBlock(), peerSnrDb, samplesSent, blocksSent, blocksResent);
    }
}
