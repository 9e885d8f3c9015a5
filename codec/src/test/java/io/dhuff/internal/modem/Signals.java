package io.dhuff.internal.modem;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Signals for the tests of the modem's blocks. */
final class Signals {
    private Signals() {}

    /** Levels from -1 to 1. */
    static float[] randomLevels(int count, int arity, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        float[] levels = new float[count];
        for (int i = 0; i < count; i++) {
            levels[i] = (float) (2.0 * random.nextInt(arity) / (arity - 1) - 1);
        }
        return levels;
    }

    /** The first digit's pulse peaks {@link Pulse#REACH_SYMBOLS} symbols after the first sample. */
    static float[] shape(Waveform waveform, float[] digits) {
        PulseShaper shaper = new PulseShaper(waveform);
        for (float digit : digits) {
            shaper.add(digit);
        }
        shaper.ringOut();
        float[] samples = new float[shaper.available()];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = shaper.next();
        }
        return samples;
    }

    static float[] drain(Modulator modulator) {
        modulator.end();
        float[] samples = new float[modulator.available()];
        modulator.read(samples, 0, samples.length);
        return samples;
    }

    static float[] withEcho(float[] samples, int delaySamples, double gain) {
        float[] sum = Arrays.copyOf(samples, samples.length + delaySamples);
        for (int i = 0; i < samples.length; i++) {
            sum[i + delaySamples] += (float) (gain * samples[i]);
        }
        return sum;
    }

    static float[] withNoise(float[] samples, double levelDb) {
        SplittableRandom random = new SplittableRandom(1);
        double sigma = Math.pow(10, levelDb / 20);
        float[] sum = samples.clone();
        for (int i = 0; i < sum.length; i++) {
            sum[i] += (float) (sigma * random.nextGaussian());
        }
        return sum;
    }

    static SampleTape tape(float[] samples) {
        SampleTape tape = new SampleTape(4 * samples.length);
        for (int from = 0; from < samples.length; from += 1024) {
            tape.append(samples, from, Math.min(1024, samples.length - from));
        }
        tape.finish();
        return tape;
    }

    /** What the comb of a waveform would say. */
    static Comb comb(Waveform waveform) {
        return new Comb(
                KnownDigits.COMB_PERIOD * waveform.sampleRate() / waveform.digitsPerSecond(),
                waveform.centreHz() / waveform.sampleRate(),
                waveform.trainingDigits(),
                0);
    }

    /** Of the first digit that was shaped, with the gain that undoes the waveform's level. */
    static Alignment origin(Waveform waveform) {
        double samplesPerSymbol = waveform.sampleRate() / waveform.symbolRate();
        Alignment origin = new Alignment(Pulse.REACH_SYMBOLS * samplesPerSymbol, samplesPerSymbol);
        origin.gain = Math.pow(10, -waveform.levelDb() / 20);
        return origin;
    }

    static double decibels(double powerRatio) {
        return 10 * Math.log10(powerRatio);
    }
}
