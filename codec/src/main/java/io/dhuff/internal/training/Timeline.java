package io.dhuff.internal.training;

import java.util.BitSet;

/**
 * Makes a sample stand for the messages still to come, which will hold things that it does not.
 *
 * <ul>
 *   <li>A phrase counts only from a while after the message that first held it. Until then that text is spelled with
 *       shorter phrases, as new text will be. So those stay in the alphabet with honest weights, and a phrase that
 *       lives for a moment, such as a timestamp, never earns a place.
 *   <li>Later positions weigh more, and the first ones, where nothing is known yet, weigh nothing.
 *   <li>A few bytes, mostly digits, are cut off from their neighbours as if they had changed. So a long phrase leaves
 *       its parts behind, for the day that the hour or the version inside it moves on.
 * </ul>
 */
final class Timeline {
    /** The weight of a position in the middle of the sample. */
    static final int FULL_WEIGHT = 64;

    // As shares of the sample: how long a phrase waits until it counts, and how long the weight then takes to rise.
    private static final double NEAR_LAG = 0.015;
    private static final double FAR_LAG = 0.15;
    private static final double WARM_UP = 0.08;

    private static final int WEIGHT_STEPS = 1024;

    // One digit in so many is cut off: more in a small sample, which has seen less of what can change.
    private static final int MIN_DIGITS_PER_CUT = 24;
    private static final int MAX_DIGITS_PER_CUT = 160;
    private static final int CUTS_WANTED = 1000;

    /** Any other byte is cut off this many times less often. */
    private static final int STEADINESS_OF_OTHER_BYTES = 12;

    private final Sample sample;
    private final double recency;
    private final int lagBytes;
    private final int stepShift;
    private final int[] weights = new int[WEIGHT_STEPS];
    private final BitSet pieceEnds = new BitSet();

    /** The positions that no phrase may cross. */
    private final BitSet cuts = new BitSet();

    /** With a {@code recency} of 0.2, the end of the sample weighs a fifth more than its middle. */
    static Timeline near(Sample sample, double recency) {
        return new Timeline(sample, NEAR_LAG, recency);
    }

    /** The same sample, standing for messages that come much later. */
    Timeline far() {
        return new Timeline(sample, FAR_LAG, recency);
    }

    private Timeline(Sample sample, double lag, double recency) {
        this.sample = sample;
        this.recency = recency;
        int length = sample.length();
        lagBytes = (int) (lag * length);
        stepShift = 32 - Integer.numberOfLeadingZeros(length / WEIGHT_STEPS);
        for (int step = 0; step < WEIGHT_STEPS; step++) {
            double age = (double) (step << stepShift) / length;
            double warmth = Math.max(0, Math.min(1, (age - lag) / WARM_UP));
            weights[step] = (int) Math.round(FULL_WEIGHT * warmth * (1 + recency * (2 * age - 1)));
        }
        for (int piece = 0; piece < sample.pieces(); piece++) {
            pieceEnds.set(sample.end(piece));
        }
        cuts.or(pieceEnds);
    }

    /** Moves the cuts, so that no phrase is fitted to where they fell. */
    void cutAfresh(Mixer mixer) {
        cuts.clear();
        cuts.or(pieceEnds);
        byte[] bytes = sample.bytes();
        int meanGap = Math.max(MIN_DIGITS_PER_CUT, Math.min(MAX_DIGITS_PER_CUT, sample.length() / CUTS_WANTED));
        for (int at = mixer.below(meanGap); at < sample.length(); ) {
            boolean isDigit = bytes[at] >= '0' && bytes[at] <= '9';
            if (isDigit || mixer.below(STEADINESS_OF_OTHER_BYTES) == 0) {
                cuts.set(at, at + 2);
            }
            at += 1 + mixer.below(2 * meanGap);
        }
    }

    byte[] bytes() {
        return sample.bytes();
    }

    int length() {
        return sample.length();
    }

    int weight(int position) {
        return weights[position >> stepShift];
    }

    /** From where a phrase counts, if it is first seen at this position. */
    int knownFrom(int position) {
        return pieceEnds.nextSetBit(position + 1) + lagBytes;
    }

    boolean isCut(int position) {
        return cuts.get(position);
    }

    int cutAfter(int position) {
        return cuts.nextSetBit(position + 1);
    }

    int cutBefore(int position) {
        return Math.max(0, cuts.previousSetBit(position - 1));
    }
}
