package io.dhuff.internal.modem;

import org.jspecify.annotations.Nullable;

/**
 * Turns a waveform back into blocks of levels. It is told nothing of the waveform, not even the sample rate.
 *
 * <pre>
 * Acquisition   CombFinder -> EqualiserTrainer      finds a preamble, while there is no lock
 * Lock          MarkFinder -> FrameReceiver         finds a frame, and follows one after another
 *                             DigitReceiver         matched filter, equaliser, slicer and their loops
 * </pre>
 */
public final class Demodulator {
    /** Takes what a demodulator receives. */
    public interface Listener {
        /**
         * Takes one block as {@link Modulator#write} was given it, with the noise still on it. The array is reused.
         *
         * @param noiseVariance of the body's values, whose outer levels are -1 and 1
         */
        void frame(float[] values, int count, int arity, double noiseVariance);
    }

    /** Holds the longest training at 8 samples a digit, and the shortest at 256. */
    private static final int DEFAULT_MEMORY_SAMPLES = 1 << 19;

    /** Samples are taken this many at a time, so that the results do not depend on how a caller cuts them up. */
    private static final int CHUNK_SAMPLES = 1024;

    private final Listener listener;
    private final SampleTape tape;
    private final Acquisition acquisition;
    private @Nullable Lock lock;
    private @Nullable EyeTap tap;
    private long trainings;
    private long earlierLosses;

    public Demodulator(Listener listener) {
        this(listener, DEFAULT_MEMORY_SAMPLES);
    }

    /** While it has no lock it keeps up to this many samples, and reads the frames in them once it has trained. */
    public Demodulator(Listener listener, int memorySamples) {
        this.listener = listener;
        tape = new SampleTape(memorySamples);
        acquisition = new Acquisition(tape);
    }

    /** Shows one symbol in each 32 digits to a tap, from the next training on. It is slow. */
    public void tap(EyeTap eyeTap) {
        tap = eyeTap;
    }

    /** Takes samples at any gain, offset and polarity. */
    public void read(float[] samples, int from, int count) {
        for (int done = 0; done < count; done += CHUNK_SAMPLES) {
            tape.append(samples, from + done, Math.min(CHUNK_SAMPLES, count - done));
            advance();
        }
    }

    /** Ends the stream. A frame that it cuts short is not delivered, but any that start inside that one are. */
    public void finish() {
        tape.finish();
        advance();
        while (lock != null && lock.abandonFrame()) {
            advance();
        }
    }

    public boolean isLocked() {
        return lock != null && lock.isLocked();
    }

    /** Whether the start of a preamble was recognised, even if it was too noisy to train on. */
    public boolean hasHeardPreamble() {
        return acquisition.hasHeardPreamble();
    }

    /** The digits' mean power over that of their errors; NaN before the first training. */
    public double snrDb() {
        return lock == null ? Double.NaN : 10 * Math.log10(Math.max(1 / lock.noise() - 1, 0.1));
    }

    public long trainings() {
        return trainings;
    }

    /** How often a frame did not start where the last one ended. */
    public long lockLosses() {
        return earlierLosses + (lock == null ? 0 : lock.losses());
    }

    /** NaN before the first training. */
    public double samplesPerSymbol() {
        return lock == null ? Double.NaN : lock.samplesPerSymbol();
    }

    /** 0 at baseband; NaN before the first training. */
    public double centreCyclesPerSample() {
        return lock == null ? Double.NaN : lock.centreCyclesPerSample();
    }

    private void advance() {
        do {
            if (!isLocked()) {
                acquire();
            }
        } while (lock != null && lock.advance());
        if (lock != null) {
            tape.releaseBefore(lock.neededFrom());
        }
    }

    private void acquire() {
        double unread = Math.max((double) tape.start(), lock == null ? 0 : lock.trustedTime());
        acquisition.skipTo(unread);
        Training training = acquisition.poll();
        if (training != null) {
            trainings++;
            earlierLosses = lockLosses();
            lock = new Lock(tape, training, unread, listener, tap);
        }
    }
}
