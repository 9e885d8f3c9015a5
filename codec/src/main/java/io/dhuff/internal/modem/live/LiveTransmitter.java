package io.dhuff.internal.modem.live;

import io.dhuff.internal.line.Line;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockWriter;
import io.dhuff.internal.modem.Modulator;
import io.dhuff.internal.modem.Waveform;
import org.jspecify.annotations.Nullable;

/**
 * Makes an endless stream of samples. It decides each frame only when the one before has run out.
 *
 * <pre>
 * calling:   sounding | training on the robust waveform | note | note | ...     and again from the start
 * answered:  training on the peer's choice | notes, and the line's blocks whenever it has any
 * </pre>
 */
final class LiveTransmitter {
    /** A call has notes for this many samples, or 0.6 s at 48 kHz, so that a peer that starts late soon hears a sounding. */
    private static final int NOTE_SAMPLES_TO_NOBODY = 28_000;

    /** A peer that has been heard needs a round trip to answer, and a sounding would keep its own answer waiting. */
    private static final int NOTE_SAMPLES_TO_A_PEER = 72_000;

    /** However slow the waveform, a call outlasts the loss of its first notes. */
    private static final int MIN_NOTES = 3;

    private static final int NOTE_FRAME_DIGITS =
            Modulator.FRAME_OVERHEAD_DIGITS + Note.header(0).blockSamples();

    private final Negotiation negotiation;
    private final Line line;
    private final CallWaveforms callWaveforms;
    private final BlockWriter noteWriter = new BlockWriter();

    private @Nullable Modulator modulator;

    private boolean ended;
    private @Nullable Waveform waveform;
    private double samplesPerDigit;
    private int call;
    private int soundingSamplesLeft;
    private long notesSinceTraining;
    private int noteSerial;
    private long trainings;
    private boolean lastWasNote;
    private boolean leaving;
    private boolean saidGoodbye;

    LiveTransmitter(Negotiation negotiation, Line line, CallWaveforms callWaveforms) {
        this.negotiation = negotiation;
        this.line = line;
        this.callWaveforms = callWaveforms;
    }

    /** From now on, notes say goodbye once the line has nothing left to send. */
    void leave() {
        leaving = true;
    }

    boolean hasSaidGoodbye() {
        return saidGoodbye;
    }

    /** How many waveforms for data it has begun. */
    long trainings() {
        return trainings;
    }

    void fill(float[] samples, long nowNanos) {
        for (int at = 0; at < samples.length; ) {
            if (soundingSamplesLeft > 0) {
                samples[at++] = Sounding.sample(Sounding.SAMPLES - soundingSamplesLeft--);
            } else if (modulator != null && modulator.available() > 0) {
                at += modulator.read(samples, at, samples.length - at);
            } else if (modulator == null || ended) {
                begin();
            } else if (isOver()) {
                modulator.end();
                ended = true;
            } else {
                writeFrame(modulator, nowNanos);
            }
        }
    }

    private void begin() {
        waveform = negotiation.sending();
        call = negotiation.call();
        soundingSamplesLeft = waveform == null ? Sounding.SAMPLES : 0;
        Waveform next = waveform == null ? callWaveforms.next() : waveform;
        samplesPerDigit = next.sampleRate() / next.digitsPerSecond();
        modulator = new Modulator(next);
        modulator.train();
        if (waveform != null) {
            trainings++;
            callWaveforms.answered();
        }
        ended = false;
        notesSinceTraining = 0;
    }

    private boolean isOver() {
        if (waveform != null) {
            return call != negotiation.call();
        }
        double noteSamples = notesSinceTraining * samplesPerDigit * NOTE_FRAME_DIGITS;
        boolean saidEnough = notesSinceTraining >= MIN_NOTES
                && noteSamples >= (negotiation.hasMet() ? NOTE_SAMPLES_TO_A_PEER : NOTE_SAMPLES_TO_NOBODY);
        return saidEnough || call != negotiation.call() || negotiation.sending() != null;
    }

    private void writeFrame(Modulator out, long nowNanos) {
        if (negotiation.hasNews() && !lastWasNote) {
            writeNote(out, false);
        } else if (negotiation.isConnected()
                && line.transmit(
                        nowNanos, false, (levels, count) -> out.write(levels, count, line.latestBlockArity()))) {
            negotiation.onBlockSent();
            lastWasNote = false;
        } else {
            saidGoodbye |= leaving;
            writeNote(out, leaving);
        }
    }

    private void writeNote(Modulator out, boolean goodbye) {
        BlockHeader header = Note.header(noteSerial);
        noteSerial = (noteSerial + 1) % BlockHeader.SERIALS;
        negotiation.nextNote(goodbye).write(noteWriter.content(header.contentDigits()));
        out.write(noteWriter.write(header), header.blockSamples(), 2);
        notesSinceTraining++;
        lastWasNote = true;
    }
}
