package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.training.Search.Pace;
import java.util.function.DoubleConsumer;

/**
 * Trains an alphabet from the single bytes up. The price of a phrase starts high and falls, so that the phrases which
 * matter most settle where messages are cut before rarer ones fill in around them.
 */
final class Trainer {
    private static final int GENERATIONS = 20;
    private static final int DOUBLING_GENERATIONS = 7;
    private static final int COOLING_GENERATIONS = 13;
    private static final int MIN_SKETCH_BYTES = 64 * 1024;
    private static final double FIRST_PRICE_BITS_PER_SAMPLE_BYTE = 0.005;
    private static final double RECENCY = 0.2;

    private Trainer() {}

    static Alphabet train(Sample sample, int maxPhrases, int maxPhraseBytes, DoubleConsumer progress) {
        Search search = new Search(Alphabet.FLAT, 0, sample.length(), maxPhrases, maxPhraseBytes);
        Timeline whole = Timeline.near(sample, RECENCY);
        Timeline sketch = Timeline.near(sketchOf(sample), RECENCY);
        double firstMarkup = Math.max(1, FIRST_PRICE_BITS_PER_SAMPLE_BYTE * sample.length() / Price.LEAST.bits());
        for (int generation = 0; generation < GENERATIONS; generation++) {
            double markup = StrictMath.pow(firstMarkup, Math.max(0, 1 - (double) generation / COOLING_GENERATIONS));
            Timeline timeline = generation < COOLING_GENERATIONS ? sketch : whole;
            double bits = Price.LEAST.bits() * Math.max(1, markup * timeline.length() / whole.length());
            search.advance(timeline, new Price(bits, 0), pace(generation));
            progress.accept((generation + 1.0) / (GENERATIONS + 1));
        }
        return search.alphabet(whole);
    }

    /** While the price is high only common phrases count, and a part of the sample shows those as well as all of it. */
    private static Sample sketchOf(Sample sample) {
        Sample sketch = sample.copy(0, sample.pieces());
        Mixer mixer = new Mixer();
        int wantedBytes = Math.max(MIN_SKETCH_BYTES, sample.length() / 8);
        sketch.retain(piece -> mixer.below(sample.length()) < wantedBytes);
        return sketch;
    }

    private static Pace pace(int generation) {
        if (generation < DOUBLING_GENERATIONS) {
            return Pace.DOUBLING;
        }
        return generation < GENERATIONS - 1 ? Pace.FREE : Pace.NONE;
    }
}
