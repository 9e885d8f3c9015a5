package io.dhuff.internal.modem.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dhuff.internal.modem.Waveform;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedbackTest {
    /** Without feedback, the channel 1 / (1 - a z) is undone by the taps 1 and -a, which add a^2 to the noise. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 0.8})
    void oneSlopeReliesOnFeedbackAsTheorySays(double pole) {
        Waveform waveform = new Waveform(48_000, 24_000, 0, -15, 1024);
        double[] gain = new double[257];
        double[] noise = new double[257];
        Arrays.setAll(gain, bin -> 1 / (1 + pole * pole - 2 * pole * Math.cos(Math.PI * bin / 128)));
        Arrays.fill(noise, 1e-8);
        double reliance = new Feedback(new ChannelProfile(48_000, gain, noise, noise, -15)).reliance(waveform);
        assertEquals(pole * pole, reliance, 0.01);
    }
}
