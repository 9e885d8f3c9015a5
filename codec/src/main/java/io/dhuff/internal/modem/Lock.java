package io.dhuff.internal.modem;

import io.dhuff.internal.modem.DigitReceiver.State;
import org.jspecify.annotations.Nullable;

/**
 * Follows the waveform of one training: it receives frames while it is locked, and searches for a mark while it is not.
 * It starts with a search of the samples before the training, since a recording may begin between two preambles.
 */
final class Lock {
    private static final float[] NO_HISTORY = {};

    /** With this many times the training's noise, the channel has changed, and the next preamble is worth using. */
    private static final double STALE_NOISE_RATIO = 2;

    private final SampleTape tape;
    private final Training training;
    private final DigitReceiver receiver;
    private final FrameReceiver frames;

    /** As it was after the latest label that could be read. A jump may have put the next mark anywhere after that. */
    private State trusted;

    /** Null while frames are being received. */
    private @Nullable MarkFinder search;

    private boolean locked;
    private boolean passedTraining;
    private long losses;

    /** Starts at a place in the stream, at or before the training. */
    Lock(SampleTape tape, Training training, double from, Demodulator.Listener listener, @Nullable EyeTap tap) {
        this.tape = tape;
        this.training = training;
        receiver = new DigitReceiver(training);
        frames = new FrameReceiver(receiver, listener, tap);
        Alignment first = training.start().after(0);
        first.time = Math.min(from, first.time);
        trusted = new State(training.equaliser(), first, training.noise());
        search = new MarkFinder(training.filter(), receiver, trusted);
    }

    boolean isLocked() {
        return locked;
    }

    /** How often a mark was not where it should have been. */
    long losses() {
        return losses;
    }

    /** The mean square error of a digit, as of the latest label. */
    double noise() {
        return locked ? receiver.noise() : trusted.noise();
    }

    double samplesPerSymbol() {
        return trusted.next().samplesPerSymbol;
    }

    double centreCyclesPerSample() {
        Alignment alignment = trusted.next();
        return training.comb().centreCyclesPerSample()
                - alignment.radiansPerSymbol / (2 * Math.PI * alignment.samplesPerSymbol);
    }

    /** No frame that starts after this place has been delivered. */
    double trustedTime() {
        return trusted.next().time;
    }

    /** The first sample that may be read again. */
    long neededFrom() {
        double filterReach = training.equaliser().layout.spanSymbols * samplesPerSymbol();
        return (long) (trustedTime() - filterReach) - training.filter().reachSamples();
    }

    /** Goes through the samples that have come. It stops early on losing the lock, and then returns true. */
    boolean advance() {
        while (search == null || find(search)) {
            switch (frames.receive((double) tape.end())) {
                case NEEDS_SAMPLES -> {
                    return false;
                }
                case OPENED_FRAME -> {
                    trusted = receiver.state();
                    passedTraining |= trustedTime() > training.start().time;
                    locked = true;
                    search = null;
                    if (frames.isInPreamble() && receiver.noise() > STALE_NOISE_RATIO * training.noise()) {
                        unlock();
                        return true;
                    }
                }
                case LOST -> {
                    if (search == null) {
                        losses++;
                        unlock();
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Gives up the frame that is open, if there is one, to search inside it. */
    boolean abandonFrame() {
        boolean open = locked;
        if (open) {
            unlock();
        }
        return open;
    }

    private void unlock() {
        locked = false;
        search = new MarkFinder(training.filter(), receiver, trusted);
    }

    /** Puts the frame receiver at the next place where a frame may start, if there is one yet. */
    private boolean find(MarkFinder finder) {
        State mark = finder.find(passedTraining ? (double) tape.end() : training.start().time);
        if (mark != null) {
            frames.start(mark, NO_HISTORY);
            return true;
        }
        State afterTraining = new State(trusted.equaliser(), training.end(), training.noise());
        if (passedTraining || finder.time() < training.start().time || !receiver.canReceive(training.end(), 0)) {
            return false;
        }
        passedTraining = true;
        trusted = afterTraining;
        search = null;
        frames.start(afterTraining, KnownDigits.preamble(training.comb().trainingDigits()));
        return true;
    }
}
