package io.dhuff.internal.modem.plan;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.Rehearsal.Length;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class PlannerTest {
    private static final int BINS = 4097;
    private static final double RATE = 8000;

    /** White noise that is so many decibels under a probe at -15 dBFS. */
    private static ChannelProfile channel(double snrDb, DoubleUnaryOperator gainByHz) {
        double[] gain = new double[BINS];
        Arrays.setAll(gain, bin -> gainByHz.applyAsDouble(bin * RATE / 2 / (BINS - 1)));
        double[] noise = new double[BINS];
        Arrays.fill(noise, Math.pow(10, (-15 - snrDb) / 10));
        double[] impulse = new double[256];
        impulse[128] = 1;
        return new ChannelProfile(RATE, gain, noise, noise, -15, impulse, 0, 0);
    }

    /** Two equal poles, so that the gain falls by 38 dB across the band. The noise is as above, at 0 Hz. */
    private static ChannelProfile steepSlope(double snrDb) {
        double pole = 0.8;
        double dc = (1 - pole) * (1 - pole);
        ChannelProfile slope = channel(
                snrDb, hz -> Math.pow(dc / (1 + pole * pole - 2 * pole * Math.cos(2 * Math.PI * hz / RATE)), 2));
        Arrays.setAll(slope.impulseResponse(), i -> i < 128 ? 0 : dc * (i - 127) * Math.pow(pole, i - 128));
        return slope;
    }

    /** With feedback at its least-squares strength, 2.7% of these digits are wrong. */
    @Test
    void clippedPeaksStartFewRunsOfErrorsOnASteepSlope() {
        ChannelProfile slope = steepSlope(50);
        ModemSetting loud = new ModemSetting(new Waveform(RATE, 4800, 0, -13, 2048), 12, 3, 0);
        RehearsalResult heard = new Rehearsal(slope, new NoiseModel(slope)).run(loud, Margin.NONE, Length.SHORT, null);
        assertTrue(heard.isComplete());
        assertEquals(0, heard.wrongShare(), 0.008);
    }

    /** Dense echoes, which theory cancels and the equaliser cannot, make a forecast this wrong. */
    @Test
    void anAuditionFindsTheArityThoughItsGuessIsThirtyDecibelsTooHigh() {
        ChannelProfile flat = channel(15, hz -> 1);
        Waveform waveform = new Waveform(RATE, 7200, 0, -15, 1024);
        Audition audition = new Audition(new Rehearsal(flat, new NoiseModel(flat)), waveform, Margin.NONE, true);
        assertEquals(
                4,
                requireNonNull(audition.rough(Math.pow(10, 4.5), 0)).setting().arity());
    }

    /** A quarter of the band has a quarter of the noise. The model of so narrow a waveform runs at a lower rate. */
    @Test
    void forecastAndRehearsalAgreeWithTheoryOnAFlatChannel() {
        ChannelProfile flat = channel(20, hz -> 1);
        NoiseModel noise = new NoiseModel(flat);
        Waveform waveform = new Waveform(RATE, 2000, 0, -18, 1024);
        assertEquals(23, 10 * Math.log10(new Forecast(flat, noise).snr(waveform)), 0.1);
        RehearsalResult heard =
                new Rehearsal(flat, noise).run(new ModemSetting(waveform, 4, 3, 0), Margin.NONE, Length.SHORT, null);
        // An equaliser fitted to 1,024 digits adds 0.3 dB of its own.
        assertEquals(23 - 0.3, 10 * Math.log10(heard.snr()), 0.2);
        assertTrue(heard.isIntact());
    }

    @Test
    void aBandWithoutLowFrequenciesGetsACarrierWaveInsideIt() {
        ChannelProfile band = channel(30, hz -> hz > 1000 && hz < 3000 ? 1 : 0);
        Waveform waveform = Planner.waveformFor(band).orElseThrow();
        assertEquals(2000, waveform.centreHz(), 50);
        assertEquals(2000, waveform.symbolRate(), 100);
    }

    @Test
    void basebandIsJudgedByItsLowestFrequencies() {
        Waveform baseband = new Waveform(RATE, 6000, 0, -15, 1024);
        for (double cornerHz : new double[] {3, 30}) {
            ChannelProfile highPass = channel(30, hz -> hz * hz / (hz * hz + cornerHz * cornerHz));
            assertEquals(
                    cornerHz < 10, new Forecast(highPass, new NoiseModel(highPass)).passesLowFrequencies(baseband));
        }
    }

    @Test
    void aChannelThatPassesNothingGetsNoAdvice() {
        assertTrue(Planner.plan(channel(20, hz -> 0), true).isEmpty());
    }

    /** Levels 4.4 deviations apart are wrong once in 40. */
    @Test
    void theParityThatIsChosenIsEnoughAndAThirdOfItIsNot() {
        ChannelProfile flat = channel(20, hz -> 1);
        Rehearsal rehearsal = new Rehearsal(flat, new NoiseModel(flat));
        Waveform waveform = new Waveform(RATE, 7200, 0, -15, 1024);
        RehearsalResult first = rehearsal.run(new ModemSetting(waveform, 8, 3, 10), Margin.NONE, Length.SHORT, null);
        ModemSetting soft = requireNonNull(Protection.withLdpc(first));
        ModemSetting thin = new ModemSetting(waveform, 8, soft.parity(), soft.ldpcPercent() / 3);
        assertTrue(rehearsal.run(soft, Margin.NONE, Length.SHORT, null).isIntact());
        assertFalse(rehearsal.run(thin, Margin.NONE, Length.SHORT, null).isIntact());
        assertTrue(soft.payloadBitsPerSecond()
                > requireNonNull(Protection.withoutLdpc(first)).payloadBitsPerSecond());
    }

    @Test
    void aRehearsalThatLostFramesGivesNoSetting() {
        assertNull(Protection.choose(new RehearsalResult(ModemSetting.robust(48_000), 1), true));
    }

    @Test
    void aValueOnAThresholdLeavesOneBitUnknownAndAClearOneNone() {
        assertEquals(1, Protection.unknownBits(-0.5, 0.04), 1e-9);
        assertEquals(0, Protection.unknownBits(0.01, 0.04), 1e-4);
        // One in e^2.5 + 1 of such values belongs to the nearer level's neighbour.
        assertEquals(Math.log(Math.exp(2.5) + 1) / Math.log(2), Protection.unknownBits(0.6, 0.04), 1e-9);
    }

    @Test
    void clippingAtTwoDeviationsAddsNoiseTwentyDecibelsDown() {
        assertEquals(-20.2, 10 * Math.log10(NoiseModel.clippingNoise(2)), 0.1);
    }

    @Test
    void everySettingHasBlocksOfEveryLength() {
        Waveform waveform = new Waveform(48_000, 43_500, 0, -15, 1024);
        for (int arity : new int[] {2, 3, 17, 256}) {
            for (int parity : new int[] {0, 20, ModemSetting.MAX_PARITY}) {
                for (int percent : new int[] {0, 1, ModemSetting.MAX_LDPC_PERCENT}) {
                    ModemSetting setting = new ModemSetting(waveform, arity, parity, percent);
                    for (int content = setting.contentDigits(); content > 0; content /= 2) {
                        assertTrue(setting.block(content).isValid(), setting + " with " + content);
                    }
                }
            }
        }
    }
}
