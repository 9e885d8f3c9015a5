package io.dhuff.internal.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.internal.sample.Gaussian;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FeedbackSlicerTest {
    private static final int ARITY = 8;
    private static final int DIGITS = 1 << 15;
    private static final float OUTER = FeedbackSlicer.outerLevel(ARITY);
    private static final float SPACING = 2 * OUTER / (ARITY - 1);
    private static final double SIGMA = SPACING / 4.5;

    /** Of wrong digits, where no earlier decision matters. */
    private static final double THEORY = DIGITS * Gaussian.symbolErrorRate(ARITY, SIGMA / OUTER);

    private final float[] sent = Signals.randomLevels(DIGITS, ARITY, 1);
    private final float[] decisions = new float[DIGITS];
    private final float[] doubts = new float[DIGITS];

    @Test
    void withoutFeedbackErrorsAreAsCommonAsTheorySays() {
        slice(0);
        assertEquals(THEORY, wrong(0), 3 * Math.sqrt(THEORY));
    }

    /** A plain slicer would turn each wrong decision into several. Following both levels uses the echo's energy. */
    @Test
    void feedbackOfWrongDecisionsAddsNoErrors() {
        slice(0.5f);
        assertTrue(wrong(0) < 1.05 * THEORY, wrong(0) + " against " + THEORY);
    }

    @Test
    void wrongDecisionsAreDoubtedAndMostRightOnesAreNot() {
        slice(0.8f);
        int doubted = 0;
        for (float doubt : doubts) {
            doubted += Math.abs(doubt) > SPACING / 4 ? 1 : 0;
        }
        assertTrue(wrong(SPACING / 4) > 0.8 * wrong(0), wrong(SPACING / 4) + " of " + wrong(0));
        assertTrue(doubted < DIGITS / 3, "doubted: " + doubted);
    }

    private int wrong(float leastDoubt) {
        int wrong = 0;
        for (int i = 0; i < DIGITS; i++) {
            boolean isWrong = Math.abs(decisions[i] - OUTER * sent[i]) > SPACING / 2;
            wrong += isWrong && Math.abs(doubts[i]) >= leastDoubt ? 1 : 0;
        }
        return wrong;
    }

    /** Through a channel that adds a share of each digit to the next, with the feedback that takes it off again. */
    private void slice(float echo) {
        TapLayout layout = TapLayout.forTraining(1, 1024);
        float[] weights = new float[layout.taps()];
        weights[layout.taps() - 1] = -echo;
        Covariance unused = new Covariance(layout.taps());
        Equaliser equaliser = new Equaliser(layout, unused, weights);
        FeedbackSlicer slicer = new FeedbackSlicer(layout);
        SplittableRandom random = new SplittableRandom(2);
        double shrink = 1 - SIGMA * SIGMA;
        float[] inputs = new float[FeedbackSlicer.BATCH_DIGITS];
        for (int at = 0; at < DIGITS; at += inputs.length) {
            for (int i = 0; i < inputs.length; i++) {
                double earlier = at + i == 0 ? 0 : echo * OUTER * sent[at + i - 1];
                inputs[i] = (float) (shrink * (OUTER * sent[at + i] + SIGMA * random.nextGaussian()) + earlier);
            }
            slicer.decide(equaliser, inputs, inputs.length, ARITY, SIGMA * SIGMA);
            int revised = Math.min(at, slicer.pastDigits());
            int from = slicer.pastDigits() - revised;
            System.arraycopy(slicer.decisions(), from, decisions, at - revised, revised + inputs.length);
            slicer.copyDoubts(from, doubts, at - revised);
        }
    }
}
