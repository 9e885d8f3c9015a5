package io.dhuff.internal.modem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DemodulatorTest {
    private static final Waveform WIDE = new Waveform(48_000, 40_000, 0, -18, 1024);

    private final List<float[]> frames = new ArrayList<>();
    private final Demodulator demodulator =
            new Demodulator((values, count, arity, noise) -> frames.add(Arrays.copyOf(values, count)));

    /** The receiver is told nothing, so a waveform made at another rate is what another clock or capture gives it. */
    @ParameterizedTest
    @CsvSource({"48000, 43500, 0, 23", "44113, 9000, 0, 2", "8001, 3200, 1850, 37", "95900, 8000, 30000, 5"})
    void anyWaveformIsFoundAtAnyGainOffsetAndPolarity(
            double sampleRate, double symbolRate, double centreHz, int arity) {
        Waveform waveform = new Waveform(sampleRate, symbolRate, centreHz, -18, 1024);
        float[] block = Arrays.copyOf(Signals.randomLevels(501, arity, 1), 501 + 64);
        System.arraycopy(Signals.randomLevels(64, 16, 2), 0, block, 501, 64);
        float[] samples = Signals.withNoise(Signals.withEcho(send(waveform, arity, block, 2), 3, 0.3), -70);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = 0.2f - 0.01f * samples[i];
        }
        receive(samples);
        assertEquals(2, frames.size());
        assertArrayEquals(block, frames.get(0), 0.02f);
        assertEquals(1, demodulator.samplesPerSymbol() * symbolRate / sampleRate, 1e-4);
        assertEquals(centreHz / sampleRate, demodulator.centreCyclesPerSample(), 1e-5);
    }

    @Test
    void afterAJumpTheNextFrameIsFoundWithoutTraining() {
        float[] block = Signals.randomLevels(1000, 16, 1);
        float[] samples = Signals.withNoise(send(WIDE, 16, block, 5), -60);
        int cut = samples.length / 2 - 600;
        System.arraycopy(samples, cut + 333, samples, cut, samples.length - cut - 333);
        receive(Arrays.copyOf(samples, samples.length - 333));
        assertEquals(5, frames.size());
        assertArrayEquals(block, frames.get(2), 0.06f);
        assertEquals(1, demodulator.trainings());
    }

    @Test
    void framesBeforeTheFirstPreambleAreReadOnceItHasCome() {
        float[] block = Signals.randomLevels(1000, 16, 1);
        Modulator modulator = new Modulator(WIDE);
        modulator.idle();
        modulator.write(block, block.length, 16);
        modulator.trainNewcomers();
        modulator.idle();
        receive(Signals.withNoise(Signals.drain(modulator), -60));
        assertEquals(1, frames.size());
        assertArrayEquals(block, frames.get(0), 0.06f);
    }

    @Test
    void noiseAndValuesThatAreNotNumbersGiveNothing() {
        float[] samples = Signals.withNoise(new float[20_000], -10);
        Arrays.fill(samples, 5000, 5100, Float.NaN);
        samples[9000] = Float.POSITIVE_INFINITY;
        receive(samples);
        assertTrue(frames.isEmpty());
        assertFalse(demodulator.hasHeardPreamble());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100, 200, 300, 400})
    void aStrongEchoDoesNotHideAPreambleWhereverItStarts(int leadSamples) {
        float[] sent = send(new Waveform(48_000, 43_500, 0, -21, 2048), 2, Signals.randomLevels(200, 2, 1), 1);
        float[] late = new float[leadSamples + 2000 + sent.length + 1000];
        System.arraycopy(sent, 0, late, leadSamples + 2000, sent.length);
        receive(Signals.withNoise(Signals.withEcho(late, 53, 0.85), -50));
        assertEquals(1, demodulator.trainings());
    }

    private static float[] send(Waveform waveform, int arity, float[] block, int copies) {
        Modulator modulator = new Modulator(waveform);
        modulator.train();
        for (int copy = 0; copy < copies; copy++) {
            modulator.write(block, block.length, arity);
        }
        return Signals.drain(modulator);
    }

    private void receive(float[] samples) {
        demodulator.read(samples, 0, samples.length);
        demodulator.finish();
    }
}
