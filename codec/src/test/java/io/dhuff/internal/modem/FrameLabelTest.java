package io.dhuff.internal.modem;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FrameLabelTest {
    @Test
    void theCodeHasGolaysWeights() {
        assertEquals(
                Map.of(0, 1L, 8, 759L, 12, 2576L, 16, 759L, 24, 1L),
                IntStream.range(0, 4096).mapToObj(Golay::encode).collect(groupingBy(Integer::bitCount, counting())));
    }

    /** Each of the four interleaved codewords corrects three. */
    @Test
    void anyTwelveWrongDigitsInARowAreCorrected() {
        FrameLabel label = new FrameLabel(256, 1022, FrameLabel.MAX_COUNT, 128, 16_376);
        for (int start = 0; start + 12 <= FrameLabel.DIGITS; start += 7) {
            float[] values = label.digits();
            for (int i = start; i < start + 12; i++) {
                values[i] = -values[i];
            }
            assertEquals(label, FrameLabel.read(values, 0));
        }
    }

    @Test
    void headAndTailAreFoundAtEveryArity() {
        for (int arity = 3; arity < 256; arity++) {
            int tailArity = Integer.highestOneBit(17 * arity / 10);
            float[] block = Arrays.copyOf(Signals.randomLevels(301, arity, arity), 301 + 64);
            System.arraycopy(Signals.randomLevels(122, 2, arity), 0, block, 0, 122);
            System.arraycopy(Signals.randomLevels(64, tailArity, arity), 0, block, 301, 64);
            FrameLabel label = FrameLabel.of(block, block.length, arity);
            assertTrue(label.head() >= 122, label.toString());
            for (int i = 0; i < block.length; i++) {
                double place = (block[i] + 1) / 2 * (label.arityAt(i, 1) - 1);
                assertEquals(Math.rint(place), place, 1e-3);
            }
        }
    }

    @Test
    void partsThatWouldOverlapAreCutShort() {
        assertEquals(new FrameLabel(5, 4, 21, 8, 16), FrameLabel.read(new FrameLabel(5, 100, 21, 8, 800).digits(), 0));
    }
}
