package io.dhuff.internal.line.rate;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.line.ldpc.LevelCoder;
import io.dhuff.internal.line.ldpc.LevelLayout;
import io.dhuff.internal.line.ldpc.ReceivedSamples;
import io.dhuff.internal.sample.Gaussian;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the planner's model of the code to the real decoder. */
final class LdpcPlannerTest {
    private static final int TRIALS = 20;

    private final SplittableRandom random = new SplittableRandom(1);
    private final LevelCoder coder = new LevelCoder();

    @ParameterizedTest
    @CsvSource({"2, 3, 8000", "3, 10, 8000", "5, 17, 8000", "8, 22, 8000", "8, 22, 2000", "7, 20, 150", "60, 40, 4000"})
    void theChosenParityIsEnoughButNotByMuch(int arity, double snrDb, int content) {
        Conditions conditions =
                new Conditions(Gaussian.sigma(snrDb), 0, 0, BlockHeader.MAX_CONTENT_DIGITS, Preamble.SINGLE, 0);
        LevelLayout layout =
                new LdpcPlanner(arity, conditions, 0, 3).choose(content).block().levels();
        int failures = failures(layout, snrDb);
        assertTrue(failures <= 1, failures + " blocks failed");
        double lowerDb = snrDb - 0.4 - 30 / Math.sqrt(content);
        failures = failures(layout, lowerDb);
        assertTrue(failures >= TRIALS / 4, "only " + failures + " blocks failed at " + lowerDb);
    }

    private int failures(LevelLayout layout, double snrDb) {
        int digits = layout.digits();
        float[] samples = new float[digits + layout.paritySamples()];
        byte[] sent = new byte[samples.length + LevelCoder.SLACK_LEVELS];
        byte[] found = new byte[sent.length];
        for (int i = 0; i < digits; i++) {
            sent[i] = (byte) random.nextInt(layout.arity());
        }
        coder.encode(layout, sent);
        double sigma = Gaussian.sigma(snrDb);
        int failures = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            for (int i = 0; i < samples.length; i++) {
                int top = (i < digits ? layout.arity() : 1 << layout.parityBits()) - 1;
                samples[i] = (float) (-1 + 2.0 * (sent[i] & 0xFF) / top + sigma * random.nextGaussian());
            }
            coder.decode(layout, new ReceivedSamples(samples, 0, 1, 0), 30, found);
            failures += Arrays.equals(sent, 0, digits, found, 0, digits) ? 0 : 1;
        }
        return failures;
    }
}
