package io.dhuff.internal.modem;

import static io.dhuff.internal.modem.Signals.decibels;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pulse, the shaper that sends it, and the filter that is matched to it. */
class PulseTest {
    private static final int STEPS = 8;

    /** A raised cosine is flat to 0.45 of the symbol rate, at half power at 0.5, and nothing from 0.55 on. */
    @Test
    void theSpectrumIsARaisedCosine() {
        assertEquals(1, power(0), 0.005);
        assertEquals(1, power(0.42), 0.005);
        assertEquals(0.5, power(0.5), 0.02);
        assertTrue(decibels(power(0.6)) < -55, "at 0.6: " + decibels(power(0.6)));
    }

    private static double power(double cyclesPerSymbol) {
        double sum = IntStream.rangeClosed(-Pulse.REACH_SYMBOLS * STEPS, Pulse.REACH_SYMBOLS * STEPS)
                .mapToDouble(i -> Pulse.at((double) i / STEPS) * Math.cos(2 * Math.PI * cyclesPerSymbol * i / STEPS))
                .sum();
        return sum * sum / (STEPS * STEPS);
    }

    @ParameterizedTest
    @CsvSource({"43500, 0", "7000, 0", "3100, 1800", "20000, 12000"})
    void theMatchedFilterGivesTheDigitsBack(double symbolRate, double centreHz) {
        assertTrue(snrDb(new Waveform(48_000, symbolRate, centreHz, -20, 1024), -200) > 45);
    }

    /** All the signal's energy is gathered, and only the noise of half the digit rate's band. */
    @ParameterizedTest
    @CsvSource({"43500, 0", "3100, 1800"})
    void theMatchedFilterReachesItsBound(double symbolRate, double centreHz) {
        Waveform waveform = new Waveform(48_000, symbolRate, centreHz, -20, 1024);
        assertEquals(15 + decibels(48_000 / waveform.digitsPerSecond()), snrDb(waveform, -35), 0.3);
    }

    @Test
    void noSampleExceedsHalfOfFullScale() {
        float loudest = 0;
        for (float sample : Signals.shape(new Waveform(48_000, 40_000, 0, -9, 1024), KnownDigits.training(1024))) {
            loudest = Math.max(loudest, Math.abs(sample));
        }
        assertEquals(Waveform.PEAK, loudest);
    }

    private static double snrDb(Waveform waveform, double noiseDb) {
        float[] digits = KnownDigits.training(2048);
        int axes = waveform.axes();
        SampleTape tape = Signals.tape(Signals.withNoise(Signals.shape(waveform, digits), noiseDb));
        float[] values =
                new MatchedFilter(tape, Signals.comb(waveform)).read(Signals.origin(waveform), digits.length / axes);
        double errors = 0;
        for (int i = 0; i < digits.length; i++) {
            // Values come twice a symbol. A carrier wave has half its axes' power.
            errors += Math.pow(values[2 * i - i % axes] * axes - digits[i], 2);
        }
        return decibels(digits.length / errors);
    }
}
