package io.dhuff.internal.modem;

import static io.dhuff.internal.modem.Signals.decibels;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The equaliser's training, and the detector and loops that keep it aligned. */
class EqualiserTest {
    /** Two samples a symbol, so an echo of an even number of samples is a whole number of symbols late. */
    private static final Waveform BASEBAND = new Waveform(48_000, 24_000, 0, -20, 2048);

    private static final Waveform ON_A_WAVE = new Waveform(48_000, 12_000, 9000, -20, 1024);
    private static final double NOISE_DB = -42;
    private static final double SNR = 2 * Math.pow(10, (-20 - NOISE_DB) / 10);

    /** Salz: 1 + SNR is the geometric mean of 1 + SNR(f). A linear equaliser would be 4 dB worse here. */
    @Test
    void feedbackReachesSalzsBound() {
        double meanLog = IntStream.range(0, 100)
                .mapToDouble(i -> Math.log1p(SNR * (1 + 0.8 * 0.8 + 2 * 0.8 * Math.cos(Math.PI * (i + 0.5) / 100))))
                .average()
                .orElseThrow();
        Training training = requireNonNull(train(BASEBAND, Signals.withEcho(preamble(BASEBAND), 2, 0.8), NOISE_DB));
        assertEquals(decibels(Math.exp(meanLog)) - 0.3, decibels(1 / training.noise()), 0.5);
    }

    @Test
    void aLateEchoGetsATapOfItsOwn() {
        Training training = requireNonNull(train(BASEBAND, Signals.withEcho(preamble(BASEBAND), 600, 0.3), NOISE_DB));
        assertTrue(Arrays.stream(training.equaliser().layout.echoDelays).anyMatch(delay -> delay == 300));
        assertEquals(decibels(SNR) - 0.3, decibels(1 / training.noise()), 0.6);
    }

    @Test
    void noiseAloneGivesNoTraining() {
        assertNull(train(BASEBAND, new float[8000], -20));
    }

    @Test
    void theDetectorTellsTimePhaseAndGainApart() {
        Training training = requireNonNull(train(ON_A_WAVE, preamble(ON_A_WAVE), -50));
        Alignment wrong = training.start().after(KnownDigits.COMB_DIGITS / 2.0);
        wrong.shift(new Misalignment(0.02, -0.03, 0.04), 1);
        DigitReceiver receiver = new DigitReceiver(training);
        receiver.seek(
                new DigitReceiver.State(training.equaliser(), wrong, 0.01),
                Arrays.copyOf(KnownDigits.preamble(1024), KnownDigits.COMB_DIGITS));
        Misalignment mean = Misalignment.NONE;
        for (int batch = 0; batch < 24; batch++) {
            receiver.follow(
                    KnownDigits.training(1024), batch * FeedbackSlicer.BATCH_DIGITS, FeedbackSlicer.BATCH_DIGITS);
            mean = mean.plus(receiver.misalignment(), 1.0 / 24);
        }
        assertEquals(-0.02, mean.symbols(), 0.005);
        assertEquals(0.03, mean.radians(), 0.005);
        assertEquals(-0.04, mean.gain(), 0.005);
    }

    /** A loop of first order would be left 0.06 of a symbol behind. */
    @Test
    void aSteadyDriftLeavesTheLoopNoError() {
        double trueSamplesPerSymbol = 2 * 1.0003;
        Alignment alignment = new Alignment(0, 2);
        double error = 0;
        for (int symbol = 0; symbol < 8192; symbol += 32) {
            error = (symbol * trueSamplesPerSymbol - alignment.time) / trueSamplesPerSymbol;
            TrackingLoop.correct(alignment, new Misalignment(error, 0, 0), 32, 1);
            alignment = alignment.after(32);
        }
        assertEquals(0, error, 1e-5);
        assertEquals(trueSamplesPerSymbol, alignment.samplesPerSymbol, 1e-7);
    }

    private static float[] preamble(Waveform waveform) {
        return Signals.shape(waveform, KnownDigits.preamble(waveform.trainingDigits()));
    }

    private static @Nullable Training train(Waveform waveform, float[] samples, double noiseDb) {
        SampleTape tape = Signals.tape(Signals.withNoise(samples, noiseDb));
        return EqualiserTrainer.train(tape, Signals.comb(waveform), Signals.origin(waveform));
    }
}
