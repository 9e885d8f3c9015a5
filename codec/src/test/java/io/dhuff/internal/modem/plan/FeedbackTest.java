package io.dhuff.internal.modem.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dhuff.internal.modem.Waveform;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedbackTest {
    /** The channel 1 / (1 - a z) has the response 1, a, a^2 and so on, of which feedback cancels all but the first. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 0.8})
    void theEnergyIsThatOfTheTapsThatOnePoleNeeds(double pole) {
        Waveform waveform = new Waveform(48_000, 24_000, 0, -15, 1024);
        double[] gain = new double[257];
        double[] noise = new double[257];
        Arrays.setAll(gain, bin -> 1 / (1 + pole * pole - 2 * pole * Math.cos(Math.PI * bin / 128)));
        Arrays.fill(noise, 1e-8);
        double energy = new Feedback(new ChannelProfile(48_000, gain, noise, noise, -15)).energy(waveform);
        assertEquals(pole * pole / (1 - pole * pole), energy, 0.01);
    }
}
