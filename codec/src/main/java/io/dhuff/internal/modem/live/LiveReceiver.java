package io.dhuff.internal.modem.live;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.line.Line.Arrival;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.live.Ear.Heard;
import io.dhuff.internal.modem.live.Ear.HeardFrame;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what the {@link Ear} has heard: it gives the peer's notes to the negotiation and its blocks to the line, and
 * notices when the channel has changed.
 */
final class LiveReceiver {
    /**
     * How much sound may pass with no sign of the peer before both directions start over, in seconds at 48 kHz. It covers
     * a dropout of half a second and the rest of a long frame, or the sounding and training of a call.
     */
    private static final double DEAF_SECONDS = 2.5;

    /** A sounding spreads its power, and may be lost where notes are not. This many such calls get the robust waveform. */
    private static final int MAX_UNMEASURED_CALLS = 3;

    /** 60 dB under full scale. */
    private static final float SILENT_PEAK = 0.001f;

    private final Negotiation negotiation;
    private final Line line;
    private final double sampleRate;
    private final long deafNanos;
    private final WaveformChoice choice = new WaveformChoice();
    private final BlockReader noteReader = new BlockReader(SampleFormat.F32, new Notes());

    private SnrReport report = new SnrReport();
    private Heard latest = Heard.NOTHING;

    /** The next of its frames to act on. At their end comes one more step, for the state that they led to. */
    private int nextFrame = 1;

    /** The length of all sound so far. A pause of either program is no change in the channel, so waits are counted in this. */
    private long soundNanos;

    private @Nullable Candidates callersCandidates;
    private long heardNanos;
    private long trainings;
    private int unmeasuredCalls;
    private long lastUnmeasuredTraining;
    private boolean frameIsNote;
    private boolean heardCall;
    private boolean heardRecording;
    private float peak;

    LiveReceiver(Negotiation negotiation, Line line, double sampleRate) {
        this.negotiation = negotiation;
        this.line = line;
        this.sampleRate = sampleRate;
        deafNanos = (long) (DEAF_SECONDS * 1e9 * Math.max(1, 48_000 / sampleRate));
    }

    /** Takes the next stretch, once {@link #step} has finished with the last. */
    void take(Heard heard) {
        soundNanos += Math.round(heard.samples() * 1e9 / sampleRate);
        peak = Math.max(peak, heard.peak());
        if (heard.candidates() != null && !heard.candidates().equals(latest.candidates())) {
            // The notes of this call may be on a waveform that does not get through.
            heardNanos = soundNanos;
            heardCall = true;
            callersCandidates = heard.candidates();
        }
        latest = heard;
        nextFrame = 0;
    }

    /** Acts on one frame. Returns false if there was nothing left to do. */
    boolean step(long nowNanos) {
        int frames = latest.frames().size();
        if (nextFrame > frames) {
            return false;
        }
        if (nextFrame++ < frames) {
            read(latest.frames().get(nextFrame - 1), nowNanos);
        } else {
            watchChannel();
        }
        return true;
    }

    private void read(HeardFrame frame, long nowNanos) {
        noticeTraining(frame.trainings());
        float[] values = frame.values();
        frameIsNote = false;
        if (frame.arity() == 2) {
            noteReader.readWhole(values, values.length);
        }
        if (!negotiation.isHearing()) {
            return;
        }
        Arrival arrival = frameIsNote ? Arrival.CONTROL : line.receiveBlock(values, values.length, nowNanos);
        if (!frameIsNote && arrival != Arrival.DAMAGED) {
            negotiation.onBlockHeard();
        }
        report.add(frame, arrival, soundNanos);
        line.reportSnr(report.snrDb());
    }

    private void watchChannel() {
        noticeTraining(latest.trainings());
        if (hearsData()) {
            heardNanos = soundNanos;
            callersCandidates = negotiation.isConnected() ? null : callersCandidates;
            if (negotiation.answer() != null && choice.isOutworn(report.measuredDb(), soundNanos)) {
                negotiation.withdrawAnswer();
            }
        } else if (negotiation.hasMet() && !hearsPeer()) {
            negotiation.onDeafness();
        }
    }

    private void noticeTraining(long soFar) {
        if (soFar != trainings) {
            trainings = soFar;
            report = new SnrReport();
            negotiation.onTraining();
        }
    }

    /** Whether the peer is being followed on its waveform for data, so that there is nothing to search for. */
    boolean hearsData() {
        return latest.isLocked() && negotiation.isHearing();
    }

    /** The repeats of a call that has been answered are not worth measuring. */
    boolean wantsSounding() {
        return !negotiation.isAnswerOnItsWay();
    }

    /** The length of all sound so far. */
    long soundNanos() {
        return soundNanos;
    }

    /** What suits the channel from the peer, if the peer has sounded it since both directions last worked. */
    @Nullable
    Candidates callersCandidates() {
        return callersCandidates;
    }

    /** Whether a peer has ever been heard calling, if not understood. */
    boolean hasHeardCall() {
        return heardCall;
    }

    /** Whether there has been enough sound to hold a whole call. */
    boolean hasHeardEnough() {
        return soundNanos >= deafNanos;
    }

    /** Whether the peer has been heard of late, if only calling. */
    boolean hearsPeer() {
        return soundNanos - heardNanos < deafNanos;
    }

    /** The SNR at the slicer; NaN while the peer is not heard on a waveform for data. */
    double snrDb() {
        return hearsData() ? latest.snrDb() : Double.NaN;
    }

    /** Says what was heard in place of a peer. */
    String describeInput() {
        if (negotiation.stranger() != null) {
            return "the only modem heard is " + negotiation.stranger();
        }
        if (heardRecording) {
            return "the sound is a one-way recording";
        }
        if (heardCall || trainings > 0) {
            return "a modem is calling, but the channel is too noisy or too distorted to understand it";
        }
        return peak < SILENT_PEAK
                ? "the input is silent"
                : "the input has sound, but not that of a modem, or else too much noise to make one out";
    }

    private @Nullable Waveform choose() {
        Candidates candidates = latest.candidates();
        if (candidates != null) {
            unmeasuredCalls = 0;
            return choice.choose(candidates);
        }
        unmeasuredCalls += trainings == lastUnmeasuredTraining ? 0 : 1;
        lastUnmeasuredTraining = trainings;
        if (unmeasuredCalls < MAX_UNMEASURED_CALLS) {
            return null;
        }
        unmeasuredCalls = 0;
        Waveform robust = Waveform.robust(sampleRate);
        return choice.choose(new Candidates(robust, robust, robust));
    }

    private final class Notes implements BlockReader.Listener {
        @Override
        public void intact(BlockHeader header, byte[] digits, int correctedDigits) {
            frameIsNote = Note.isNote(header);
            if (!frameIsNote) {
                heardRecording |= header.type() == BlockHeader.Type.RECORDING;
            } else if (negotiation.onNote(
                    Note.read(digits, header.contentDigits(), sampleRate), LiveReceiver.this::choose)) {
                heardNanos = soundNanos;
            }
        }

        @Override
        public void damaged(BlockHeader header) {
            frameIsNote = Note.isNote(header);
        }
    }
}
