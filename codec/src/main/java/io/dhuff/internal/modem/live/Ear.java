package io.dhuff.internal.modem.live;

import io.dhuff.internal.modem.Demodulator;
import io.dhuff.internal.modem.plan.ChannelProfile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All of a receiver's signal processing. It shares no state with the rest of the modem, so that measuring, planning and
 * training, which take tens of milliseconds, can run on another thread. One thread uses it at a time.
 */
final class Ear {
    /**
     * A block of levels, with the noise still on it.
     *
     * @param snrDb after the equaliser, at its end
     * @param trainings how many there had been before it
     * @param lockLosses likewise
     */
    @SuppressWarnings("ArrayRecordComponent") // Nobody changes or compares it.
    record HeardFrame(float[] values, int arity, double snrDb, long trainings, long lockLosses) {}

    /**
     * What a stretch of sound held, and how things stood at its end.
     *
     * @param snrDb after the equaliser; NaN without a lock
     * @param peak of the stretch, where full scale is 1
     * @param candidates for the channel, if the peer has just sounded it
     */
    record Heard(
            int samples,
            List<HeardFrame> frames,
            long trainings,
            double snrDb,
            float peak,
            @Nullable Candidates candidates) {
        static final Heard NOTHING = new Heard(0, List.of(), 0, Double.NaN, 0, null);

        boolean isLocked() {
            return !Double.isNaN(snrDb);
        }
    }

    /** Holds a training. What a demodulator holds it reads in one go after a training, so more would only add delay. */
    private static final int MEMORY_SAMPLES = 1 << 17;

    private final SoundingMeter meter;
    private final Demodulator demodulator = new Demodulator(this::onFrame, MEMORY_SAMPLES);
    private final List<HeardFrame> frames = new ArrayList<>();
    private @Nullable ChannelProfile planned;
    private @Nullable Candidates candidates;

    Ear(double sampleRate) {
        meter = new SoundingMeter(sampleRate);
    }

    /** Takes the next samples. Unless it is {@code measuring}, it looks for no sounding and makes no plan. */
    Heard hear(float[] samples, boolean measuring) {
        meter.read(samples, samples.length, measuring);
        demodulator.read(samples, 0, samples.length);
        float peak = 0;
        if (measuring) {
            plan(meter.profile());
            for (float sample : samples) {
                peak = Math.max(peak, Math.abs(sample));
            }
        }
        List<HeardFrame> found = List.copyOf(frames);
        frames.clear();
        double snrDb = demodulator.isLocked() ? demodulator.snrDb() : Double.NaN;
        return new Heard(samples.length, found, demodulator.trainings(), snrDb, peak, measuring ? candidates : null);
    }

    @SuppressWarnings("ReferenceEquality") // Each measurement is a new object.
    private void plan(@Nullable ChannelProfile profile) {
        if (profile != planned) {
            planned = profile;
            candidates = profile == null ? null : Candidates.plan(profile);
        }
    }

    private void onFrame(float[] values, int count, int arity, double noiseVariance) {
        frames.add(new HeardFrame(
                Arrays.copyOf(values, count),
                arity,
                demodulator.snrDb(),
                demodulator.trainings(),
                demodulator.lockLosses()));
    }
}
