package io.dhuff.internal.modem.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.internal.line.Line.Arrival;
import io.dhuff.internal.modem.live.Ear.HeardFrame;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SnrReportTest {
    private static final long FRAME_NANOS = 200_000_000;

    private final SnrReport report = new SnrReport();
    private final SplittableRandom random = new SplittableRandom(1);
    private long soundNanos;
    private long lockLosses;

    /** The slicer always reads 30 dB, as it may when it is given too many levels. */
    private void hear(int frames, Arrival arrival, double trueSnrDb) {
        for (int frame = 0; frame < frames; frame++) {
            float[] values = new float[8000];
            for (int i = 0; i < 100; i++) {
                values[i] = (float) (1 + Math.pow(10, -trueSnrDb / 20) * random.nextGaussian());
            }
            soundNanos += FRAME_NANOS;
            report.add(new HeardFrame(values, 16, 30, 1, lockLosses), arrival, soundNanos);
        }
    }

    @Test
    void theMarginGrowsWhileNoDataGetsThroughAndIsGivenBackAfterwards() {
        hear(200, Arrival.DATA, 30);
        assertEquals(30, report.snrDb(), 0.01);
        hear(30, Arrival.DAMAGED, 40);
        assertEquals(30 - 0.4 * (1 + 2 + 4 + 8), report.snrDb(), 0.01);
        hear(600, Arrival.DATA, 30);
        assertEquals(30, report.snrDb(), 0.01);
    }

    @Test
    void aDropoutLeavesTheReportNearlyAsItWas() {
        hear(200, Arrival.DATA, 30);
        hear(1, Arrival.DAMAGED, 0);
        lockLosses++;
        hear(2, Arrival.DATA, 30);
        assertEquals(30, report.snrDb(), 0.11);
    }

    @Test
    void aFadeIsReportedAfterTwoLostBlocks() {
        hear(10, Arrival.DATA, 30);
        hear(2, Arrival.DAMAGED, 15);
        assertTrue(report.snrDb() < 17, () -> report.snrDb() + " dB");
    }
}
