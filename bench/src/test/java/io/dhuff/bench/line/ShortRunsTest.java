package io.dhuff.bench.line;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ShortRunsTest {
    @Test
    void mixedFaultsCostNoMessage() {
        Soak.Totals totals = Soak.run(8000, 2000, 1);
        assertEquals(8000, totals.messages);
        assertTrue(totals.blocksResent > 0 && totals.blocksCorrected > 0 && totals.codeChanges > 2 * totals.links);
    }

    /** Nine tenths of what RS(544, k) and hard decisions allow, even over a transfer short enough for training to show. */
    @ParameterizedTest
    @CsvSource({"14, 1.45", "18, 1.88", "22, 2.35", "26, 2.85", "30, 3.35", "34, 3.9"})
    void goodputIsNearItsLimit(double snrDb, double leastBitsPerSample) {
        double bitsPerSample = Goodput.measure(snrDb, 8, true).bitsPerSampleBothWays();
        assertTrue(bitsPerSample >= leastBitsPerSample, () -> "only " + bitsPerSample);
    }
}
