package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.AlphabetPacker;
import io.dhuff.internal.training.Search.Pace;
import java.util.Optional;

/**
 * One round of learning. A short trial trains on all but the newest eighth of the sample, and is measured on that
 * eighth, which neither it nor the alphabet in use has seen. Only if it would pay does training go on, with all of it.
 */
final class Round {
    /** The offer, the answers and the switch that surround an update. */
    private static final int CONTROL_BYTES = 130;

    private static final int TRIAL_GENERATIONS = 4;
    private static final int LATER_GENERATIONS = 5;

    /** About what a packed phrase takes. */
    private static final double PACKED_BITS_PER_PHRASE = 16;

    private static final double PACKED_BITS_PER_BYTE = 2.5;

    /** Higher than for a codebook that is trained once, since the next round will follow where the traffic goes. */
    private static final double RECENCY = 0.5;

    /** New tables cost both sides time, which a saving under this share is not worth however long the stream. */
    private static final double MIN_SAVING = 0.01;

    private final Search search;
    private final Sample sample;
    private final long horizonBytes;
    private final Price price;

    /** An update has the next {@code horizonBytes} to earn back its size. */
    Round(Search search, Sample sample, long horizonBytes) {
        this.search = search;
        this.sample = sample;
        this.horizonBytes = horizonBytes;
        double share = (double) sample.length() / horizonBytes;
        price = new Price(Price.LEAST.bits() + share * PACKED_BITS_PER_PHRASE, share * PACKED_BITS_PER_BYTE);
    }

    Optional<Alphabet> improve(Alphabet current, int arity) {
        int firstHeldOut = Math.min(sample.pieces() - 1, sample.pieceFrom(sample.length() - sample.length() / 8));
        if (firstHeldOut < 1) {
            return Optional.empty();
        }
        Alphabet trial = train(sample.copy(0, firstHeldOut), TRIAL_GENERATIONS, 1);
        long bytesNow = sample.wireBytes(current, arity, firstHeldOut);
        long savedBytes = bytesNow - sample.wireBytes(trial, arity, firstHeldOut);
        double expectedBytes = (double) savedBytes * horizonBytes / (sample.length() - sample.start(firstHeldOut));
        if (savedBytes < MIN_SAVING * bytesNow
                || expectedBytes < AlphabetPacker.pack(trial, current).length + CONTROL_BYTES) {
            return Optional.empty();
        }
        return Optional.of(train(sample, LATER_GENERATIONS, 2));
    }

    private Alphabet train(Sample part, int generations, int closingGenerations) {
        Timeline timeline = Timeline.near(part, RECENCY);
        for (int left = generations; left > 0; left--) {
            search.advance(timeline, price, left > closingGenerations ? Pace.FREE : Pace.NONE);
        }
        return search.alphabet(timeline);
    }
}
