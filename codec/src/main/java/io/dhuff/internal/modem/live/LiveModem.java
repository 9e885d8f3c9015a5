package io.dhuff.internal.modem.live;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.ModemStats;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.modem.Waveform;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One end of a two-way modem, under a {@link Line}. It is given what was heard, and is asked for what to play. Samples
 * have full scale at 1, and times are nanoseconds on the line's clock. A method that throws {@link DhuffException} ends
 * it.
 */
public final class LiveModem {
    /** Even a goodbye that answers one is said for this long: more than a sound card holds, and drops as it closes. */
    private static final long GOODBYE_NANOS = 600_000_000;

    private static final long MAX_GOODBYE_NANOS = 4_000_000_000L;

    private record Stats(
            double sendSymbolRate,
            double sendCentreHz,
            double receiveSymbolRate,
            double receiveCentreHz,
            double snrDb,
            long trainings)
            implements ModemStats {}

    private final Line line;
    private final Negotiation negotiation;
    private final LiveTransmitter transmitter;
    private final LiveReceiver receiver;
    private final Hearing hearing;
    private boolean hasConnected;

    /** How much sound there had been when a peer was first heard. */
    private long firstHeardNanos = Line.NEVER;

    private long progressNanos;
    private long leaveNanos = Line.NEVER;
    private long goodbyeNanos = Line.NEVER;

    /** Makes a modem. The two ends differ in {@code server} only so that neither takes its own echo for the other. */
    public LiveModem(Line line, double sampleRate, boolean server) {
        this.line = line;
        negotiation = new Negotiation(server);
        receiver = new LiveReceiver(negotiation, line, sampleRate);
        transmitter =
                new LiveTransmitter(negotiation, line, new CallWaveforms(sampleRate, receiver::callersCandidates));
        hearing = new Hearing(new Ear(sampleRate), receiver);
    }

    /** Whether {@link #hear} may be called. */
    public boolean wantsSamples() {
        return hearing.hasRoom();
    }

    /** Keeps the array, for {@link #step} or {@link #takeSlowWork} to work on. */
    public void hear(float[] samples) {
        hearing.add(samples);
    }

    /** Does a little work on what was heard. Returns false if there is none, or only slow work. */
    public boolean step(long nowNanos) {
        boolean wasConnected = negotiation.isConnected();
        if (!hearing.step(nowNanos)) {
            return false;
        }
        if (!hasConnected) {
            watchFirstTraining(nowNanos);
        }
        if (!wasConnected && negotiation.isConnected()) {
            hasConnected = true;
            line.resume(Objects.requireNonNull(negotiation.sending()).digitsPerSecond());
        }
        return true;
    }

    /** A busy machine may fall behind the sound, so the time that training takes is counted in that. */
    private void watchFirstTraining(long nowNanos) {
        boolean peerIsThere = negotiation.hasMet() || receiver.hasHeardCall();
        if (peerIsThere || !receiver.hasHeardEnough()) {
            progressNanos = nowNanos;
        }
        if (peerIsThere) {
            firstHeardNanos = Math.min(firstHeardNanos, receiver.soundNanos());
            if (receiver.soundNanos() - firstHeardNanos >= line.timeoutNanos()) {
                throw new DhuffException(ErrorCode.LINE_DEAD, "the line is dead: " + trouble());
            }
        }
    }

    /**
     * After {@link #step} has returned false: measuring and training, if there is any to do. Any thread may do it, and
     * what it returns must then be run on the modem's own.
     */
    public @Nullable Supplier<Runnable> takeSlowWork() {
        return hearing.takeSlowWork();
    }

    public boolean awaitsSlowWork() {
        return hearing.awaitsSlowWork();
    }

    /** Fills the array with the next samples. There always are some. */
    public void play(float[] samples, long nowNanos) {
        transmitter.fill(samples, nowNanos);
        if (transmitter.hasSaidGoodbye()) {
            goodbyeNanos = Math.min(goodbyeNanos, nowNanos);
        }
    }

    /** When training, or the line, last got further. */
    public long progressNanos() {
        return Math.max(progressNanos, line.progressNanos());
    }

    /** Throws if the line is dead. */
    public void checkAlive(long nowNanos) {
        try {
            line.tick(nowNanos);
        } catch (DhuffException dead) {
            throw negotiation.isConnected()
                    ? dead
                    : new DhuffException(ErrorCode.LINE_DEAD, "the line is dead: " + trouble(), dead);
        }
    }

    /** Throws if the modem knows why nothing came of waiting. The event says what ended the wait. */
    public void explainSilence(String event) {
        if (!negotiation.isConnected()) {
            throw new DhuffException(
                    negotiation.hasMet() ? ErrorCode.LINE_DEAD : ErrorCode.CARRIER_MISMATCH, event + ": " + trouble());
        }
    }

    private String trouble() {
        if (!negotiation.hasMet()) {
            return "no modem answered; " + receiver.describeInput();
        }
        if (!receiver.hearsPeer()) {
            return "the peer's modem is no longer heard";
        }
        return negotiation.isUnderstood()
                ? "the modems hear each other, but cannot train; the channel is too noisy or too distorted, or a machine is too busy"
                : "the peer's modem is heard, but it does not hear this one; check the direction from here";
    }

    /** No more samples will come. Throws unless the peer has said goodbye, or this end has. */
    public void endOfInput() {
        if (negotiation.hasMet() && !negotiation.hasPeerLeft() && leaveNanos == Line.NEVER) {
            throw new DhuffException(ErrorCode.TRUNCATED, "the samples ended before the peer's modem said goodbye");
        }
        line.endOfInput();
    }

    public boolean hasPeerLeft() {
        return negotiation.hasPeerLeft();
    }

    /** Says goodbye, since a cable has no other way to end. Call it again until it returns that it is done. */
    public boolean hangUp(long nowNanos) {
        transmitter.leave();
        leaveNanos = Math.min(leaveNanos, nowNanos);
        return !negotiation.hasMet()
                || nowNanos - leaveNanos >= MAX_GOODBYE_NANOS
                || (negotiation.hasPeerLeft() && nowNanos - GOODBYE_NANOS >= goodbyeNanos);
    }

    public ModemStats stats() {
        Waveform out = negotiation.sending();
        Waveform in = negotiation.answer();
        return new Stats(
                symbolRate(out),
                centreHz(out),
                symbolRate(in),
                centreHz(in),
                receiver.snrDb(),
                transmitter.trainings());
    }

    private static double symbolRate(@Nullable Waveform waveform) {
        return waveform == null ? 0 : waveform.symbolRate();
    }

    private static double centreHz(@Nullable Waveform waveform) {
        return waveform == null ? 0 : waveform.centreHz();
    }
}
