package io.dhuff.internal.modem;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Watches the samples for a preamble of any waveform. Windows of several sizes go to {@link CombFinder}; a comb that is
 * followed by the training's first digits goes to {@link EqualiserTrainer} once all the training is there.
 */
final class Acquisition {
    /** Finds combs of 113 to 512 samples a period. A comb has 128 at one sample a symbol. */
    private static final int BASE_WINDOW = 1024;

    /** Finds combs of up to 1,024 samples a digit. */
    private static final int LARGEST_WINDOW = 1 << 18;

    /** How much of the training is correlated to find its start. */
    private static final int LOCATING_DIGITS = 512;

    /** The correlation's peak power over its mean. Chance reaches this once in a million places. */
    private static final double MIN_PEAK_RATIO = 24;

    /** Each waits for a few periods of samples. More than this at once is no honest signal. */
    private static final int MAX_SIGHTINGS = 16;

    private final SampleTape tape;
    private final List<Scale> scales = new ArrayList<>();
    private final List<Sighting> sightings = new ArrayList<>();
    private boolean heardPreamble;

    /** Windows of one size, each overlapping the last by half. */
    private static final class Scale {
        final int window;
        long start;

        @Nullable
        Fft fft;

        Scale(int window) {
            this.window = window;
        }
    }

    /** A comb, and the places between which its training may start. */
    private static final class Sighting {
        final Comb comb;
        final double earliest;
        final double latest;

        /** Of the comb's first symbol, once the training has been located. */
        @Nullable
        Alignment origin;

        Sighting(Comb comb, double earliest, double latest) {
            this.comb = comb;
            this.earliest = earliest;
            this.latest = latest;
        }

        double neededEnd() {
            int symbols = origin == null
                    ? LOCATING_DIGITS / comb.axes()
                    : (KnownDigits.COMB_DIGITS + comb.trainingDigits()) / comb.axes();
            return (origin == null ? latest : origin.time) + (symbols + Pulse.REACH_SYMBOLS) * comb.samplesPerSymbol();
        }
    }

    Acquisition(SampleTape tape) {
        this.tape = tape;
        // The shortest combs fill only half of the base window, and a strong echo then hides them.
        scales.add(new Scale(BASE_WINDOW / 2));
        for (int window = BASE_WINDOW;
                window <= Math.min(LARGEST_WINDOW, tape.capacity() / 4);
                window *= CombFinder.SIZE_RATIO) {
            scales.add(new Scale(window));
        }
    }

    /** Whether a preamble was ever located, even if it was too noisy to train on. */
    boolean hasHeardPreamble() {
        return heardPreamble;
    }

    /** Gives up all that lies before a place. */
    void skipTo(double position) {
        for (Scale scale : scales) {
            scale.start = Math.max(scale.start, (long) position);
        }
        sightings.removeIf(sighting -> sighting.earliest < position);
    }

    /** Goes through the samples that have come, and returns the first training that succeeds. */
    @Nullable
    Training poll() {
        for (Scale scale : scales) {
            for (; scale.start + scale.window <= tape.end(); scale.start += scale.window / 2) {
                look(scale);
            }
        }
        for (Iterator<Sighting> each = sightings.iterator(); each.hasNext(); ) {
            Sighting sighting = each.next();
            if (sighting.origin == null && isReady(sighting)) {
                Alignment origin = locate(sighting);
                if (origin == null || isKnown(sighting.comb, origin)) {
                    each.remove();
                    continue;
                }
                heardPreamble = true;
                sighting.origin = origin;
            }
            if (sighting.origin != null && isReady(sighting)) {
                each.remove();
                Training training = EqualiserTrainer.train(tape, sighting.comb, sighting.origin);
                if (training != null) {
                    skipTo(training.end().time);
                    scales.forEach(scale -> scale.fft = null);
                    return training;
                }
            }
        }
        return null;
    }

    private boolean isReady(Sighting sighting) {
        return sighting.neededEnd() < tape.end() || tape.isFinished();
    }

    /** Several windows see each comb. One that holds only a part of it may have misread the training's length. */
    private boolean isKnown(Comb comb, Alignment origin) {
        return sightings.stream()
                .anyMatch(other -> other.origin != null
                        && other.comb.trainingDigits() == comb.trainingDigits()
                        && Math.abs(other.origin.time - origin.time) < 2 * origin.samplesPerSymbol);
    }

    private void look(Scale scale) {
        if (scale.fft == null) {
            scale.fft = new Fft(2 * scale.window);
        }
        Comb comb = CombFinder.find(tape, scale.start, scale.window, scale.fft);
        if (comb != null && sightings.size() < MAX_SIGHTINGS) {
            // More than one of the comb's four periods is in the window.
            double period = comb.periodSamples();
            double start = (double) scale.start;
            sightings.add(new Sighting(comb, start + period, start + scale.window + 3 * period));
        }
    }

    private @Nullable Alignment locate(Sighting sighting) {
        Comb comb = sighting.comb;
        int axes = comb.axes();
        Alignment first = new Alignment(sighting.earliest, comb.samplesPerSymbol());
        int symbols = (int) ((sighting.latest - sighting.earliest) / comb.samplesPerSymbol());
        float[] values = new MatchedFilter(tape, comb).read(first, symbols + LOCATING_DIGITS / axes);
        Correlator correlator = new Correlator(KnownDigits.training(LOCATING_DIGITS), axes);
        int best = 0;
        double peak = 0;
        double total = 0;
        for (int halves = 0; halves < 2 * symbols; halves++) {
            correlator.correlate(values, halves);
            total += correlator.power();
            if (correlator.power() > peak) {
                peak = correlator.power();
                best = halves;
            }
        }
        if (!(peak > MIN_PEAK_RATIO * total / (2 * symbols))) {
            return null;
        }
        correlator.correlate(values, best);
        Alignment origin = first.after(best / 2.0 - (double) KnownDigits.COMB_DIGITS / axes);
        correlator.align(origin);
        return origin;
    }
}
