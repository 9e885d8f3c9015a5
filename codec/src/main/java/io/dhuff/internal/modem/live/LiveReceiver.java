package io.dhuff.internal.modem.live;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import io.dhuff.internal.modem.Demodulator;
import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.ChannelProfile;
import org.jspecify.annotations.Nullable;

/** Gives the peer's notes to the negotiation and its blocks to the line, and notices when the channel has changed. */
final class LiveReceiver {
    /**
     * How much sound may pass with no sign of the peer before both directions start over, in seconds at 48 kHz. It covers
     * a dropout of half a second and the rest of a long frame, or the sounding and training of a call.
     */
    private static final double DEAF_SECONDS = 2.5;

    /** Holds a training. What a demodulator holds it reads in one go after a training, so more would stall the caller. */
    private static final int MEMORY_SAMPLES = 1 << 17;

    private final Negotiation negotiation;
    private final Line line;
    private final double sampleRate;
    private final long deafNanos;
    private final SoundingMeter meter;
    private final WaveformChoice choice = new WaveformChoice();
    private final Demodulator demodulator = new Demodulator(this::onFrame, MEMORY_SAMPLES);
    private final BlockReader noteReader = new BlockReader(SampleFormat.F32, new Notes());
    private long nowNanos;

    /** The length of all sound so far. A pause of either program is no change in the channel, so waits are counted in this. */
    private long soundNanos;

    private long heardNanos;
    private long trainings;
    private boolean frameIsNote;
    private boolean heardRecording;
    private float peak;

    LiveReceiver(Negotiation negotiation, Line line, double sampleRate) {
        this.negotiation = negotiation;
        this.line = line;
        this.sampleRate = sampleRate;
        deafNanos = (long) (DEAF_SECONDS * 1e9 * Math.max(1, 48_000 / sampleRate));
        meter = new SoundingMeter(sampleRate);
    }

    void read(float[] samples, int count, long now) {
        nowNanos = now;
        soundNanos += Math.round(count * 1e9 / sampleRate);
        meter.read(samples, count, !hearsData());
        demodulator.read(samples, 0, count);
        noticeTraining();
        if (hearsData()) {
            heardNanos = soundNanos;
            if (negotiation.answer() != null && choice.isOutworn(demodulator.snrDb(), soundNanos)) {
                negotiation.withdrawAnswer();
            }
        } else if (negotiation.hasMet() && !hearsPeer()) {
            negotiation.onDeafness();
        }
        for (int i = 0; i < count && !negotiation.hasMet(); i++) {
            peak = Math.max(peak, Math.abs(samples[i]));
        }
    }

    private boolean hearsData() {
        return demodulator.isLocked() && negotiation.isHearing();
    }

    /** The channel from the peer, if the peer has just sounded it. */
    @Nullable
    ChannelProfile measured() {
        return meter.profile();
    }

    /** Whether the peer has been heard of late, if only calling. */
    boolean hearsPeer() {
        return soundNanos - heardNanos < deafNanos;
    }

    /** The SNR at the slicer; NaN while the peer is not heard on a waveform for data. */
    double snrDb() {
        return hearsData() ? demodulator.snrDb() : Double.NaN;
    }

    /** Says what was heard in place of a peer. */
    String describeInput() {
        if (negotiation.stranger() != null) {
            return "the only modem heard is " + negotiation.stranger();
        }
        if (heardRecording) {
            return "the sound is a one-way recording";
        }
        if (meter.profile() != null || demodulator.trainings() > 0) {
            return "a modem is calling, but the channel is too noisy or too distorted to understand it";
        }
        return peak < 0.001 ? "the input is silent" : "the input has sound, but not that of a modem";
    }

    private void noticeTraining() {
        if (demodulator.trainings() != trainings) {
            trainings = demodulator.trainings();
            negotiation.onTraining();
        }
    }

    private void onFrame(float[] values, int count, int arity, double noiseVariance) {
        noticeTraining();
        frameIsNote = false;
        if (arity == 2) {
            noteReader.readWhole(values, count);
        }
        if (!frameIsNote && negotiation.isHearing() && line.receiveBlock(values, count, nowNanos)) {
            negotiation.onBlockHeard();
        }
    }

    private @Nullable Waveform choose() {
        ChannelProfile measured = meter.profile();
        return measured == null ? null : choice.choose(measured);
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
