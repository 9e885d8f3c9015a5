package io.dhuff.internal.modem.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.channel.SimulatedChannel;
import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.ChannelProfile;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoundingTest {
    private static float[] soundingAfter(int silence) {
        float[] samples = new float[silence + Sounding.SAMPLES + Sounding.PERIOD_SAMPLES];
        for (int i = 0; i < Sounding.SAMPLES; i++) {
            samples[silence + i] = Sounding.sample(i);
        }
        return samples;
    }

    private static @Nullable ChannelProfile measure(float[] heard) {
        SoundingMeter meter = new SoundingMeter(48_000);
        meter.read(heard, heard.length, true);
        return meter.profile();
    }

    private static double meanDb(double[] powers) {
        return 10 * Math.log10(Arrays.stream(powers, 1, 200).average().orElseThrow());
    }

    @Test
    void theSignalIsThatOfTheProtocolPage() {
        assertEquals(
                List.of(30, 66, 97, 8163),
                IntStream.of(1, 2, 3, 255).mapToObj(Sounding::toneBin).toList());
        assertEquals(
                List.of(3372, 7114, 421, 5313),
                IntStream.range(0, 4)
                        .mapToObj(i -> Math.round(32_768 * Sounding.sample(i)))
                        .toList());
        assertTrue(IntStream.range(0, Sounding.SAMPLES).allMatch(i -> Math.abs(Sounding.sample(i)) <= Waveform.PEAK));
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 40", "777, 300, 70", "3000, -2000, 55"})
    void gainAndNoiseAreMeasuredAtAnyStartAndClock(int silence, double ppm, double noiseDb) {
        SimulatedChannel channel = SimulatedChannel.builder()
                .lowPass(8000)
                .clockOffsetPpm(ppm)
                .snrDb(noiseDb)
                .build();
        ChannelProfile profile = measure(channel.newFilter(0).apply(soundingAfter(silence)));
        assertNotNull(profile);
        assertEquals(-noiseDb, meanDb(profile.noise()), 0.7);
        assertEquals(-noiseDb, meanDb(profile.quietNoise()), 0.7);
        assertEquals(0, profile.clippedShare());
        for (int band : new int[] {5, 40, 85, 110}) {
            double ratio = Math.tan(Math.PI * band / 512) / Math.tan(Math.PI / 6);
            assertEquals(-10 * Math.log10(1 + Math.pow(ratio, 4)), 10 * Math.log10(profile.gain()[band]), 1);
        }
    }

    @Test
    void clippingIsToldFromNoiseAndAnsweredWithAQuieterWaveform() {
        float[] heard = soundingAfter(0);
        double errors = 0;
        for (int i = 0; i < heard.length; i++) {
            float clipped = Math.max(-0.3f, Math.min(0.3f, heard[i]));
            errors += Math.pow(heard[i] - clipped, 2) / Sounding.TONE_SAMPLES;
            heard[i] = clipped;
        }
        ChannelProfile profile = measure(heard);
        assertNotNull(profile);
        assertEquals(10 * Math.log10(errors), meanDb(profile.noise()), 3);
        assertTrue(meanDb(profile.quietNoise()) < -90);
        // A Gaussian signal is beyond 2.12 deviations for this share of the time.
        assertEquals(0.034, profile.clippedShare(), 0.01);
        assertTrue(Candidates.plan(profile).best().levelDb() < Sounding.LEVEL_DB - 3);
    }

    @Test
    void noiseAndSilenceAreNoSounding() {
        assertNull(measure(new float[40_000]));
        assertNull(measure(
                SimulatedChannel.builder().snrDb(10).build().newFilter(0).apply(new float[100_000])));
    }
}
