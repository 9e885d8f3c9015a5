package io.dhuff.internal.modem.plan;

import io.dhuff.internal.modem.Demodulator;
import io.dhuff.internal.modem.EyeTap;
import io.dhuff.internal.modem.Fft;
import io.dhuff.internal.modem.Modulator;
import io.dhuff.internal.modem.Waveform;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Runs the real modem through a model of a measured channel. That shows what no formula does: how much an equaliser of
 * finite length leaves, what the sender's clipping costs, and how errors bunch.
 */
final class Rehearsal {
    /** About 200 wrong digits at a usual setting, which gives their rate to 10%. */
    private static final int WANTED_DIGITS = 80_000;

    /** A slow waveform makes do with fewer digits than it would like. */
    private static final int MAX_SAMPLES = 1 << 18;

    private static final int MIN_FRAMES = 3;
    private static final int FRAME_DIGITS = 2048;

    private final ChannelProfile channel;
    private final NoiseModel noise;
    private @Nullable Model model;

    /** The channel's spectrum and a spectrum of white noise, at one size of transform. */
    private static final class Model {
        final int size;
        final Fft fft;
        final double[][] response;
        final double[][] white;

        Model(int size, double[] impulseResponse) {
            this.size = size;
            fft = new Fft(size);
            response = new double[][] {Arrays.copyOf(impulseResponse, size), new double[size]};
            fft.forward(response[0], response[1]);
            // The same noise for every waveform makes them comparable.
            SplittableRandom random = new SplittableRandom(1);
            white = new double[2][size];
            for (double[] part : white) {
                Arrays.setAll(part, bin -> random.nextGaussian() * Math.sqrt(size));
            }
        }
    }

    Rehearsal(ChannelProfile channel, NoiseModel noise) {
        if (channel.impulseResponse().length == 0) {
            throw new IllegalArgumentException("a rehearsal needs the channel's impulse response");
        }
        this.channel = channel;
        this.noise = noise;
    }

    /** Sends random digits with some decibels more noise than the channel has. Null if no frame was received. */
    @Nullable
    ErrorPattern run(Waveform waveform, int arity, double extraNoiseDb, @Nullable EyeTap tap) {
        double samplesPerDigit = waveform.sampleRate() / waveform.digitsPerSecond();
        int frameDigits = FRAME_DIGITS + Modulator.FRAME_OVERHEAD_DIGITS;
        // One frame's time is left for the pulses to ring out.
        double fixed =
                (Modulator.preambleDigits(waveform) + frameDigits) * samplesPerDigit + channel.impulseResponse().length;
        double least = fixed + MIN_FRAMES * frameDigits * samplesPerDigit;
        double wanted = Math.max(least, Math.min(MAX_SAMPLES, fixed + WANTED_DIGITS * samplesPerDigit));
        int size = 2 * Integer.highestOneBit((int) wanted - 1);
        float[][] frames = new float[(int) ((size - fixed) / samplesPerDigit / frameDigits)][];
        // A frame is known by its length.
        Arrays.setAll(frames, index -> new float[FRAME_DIGITS - index]);

        Modulator modulator = new Modulator(waveform);
        modulator.train();
        SplittableRandom random = new SplittableRandom(2);
        for (float[] frame : frames) {
            for (int i = 0; i < frame.length; i++) {
                frame[i] = (float) (2.0 * (int) (random.nextDouble() * arity) / (arity - 1) - 1);
            }
            modulator.write(frame, frame.length, arity);
        }
        modulator.end();
        float[] samples = new float[size];
        modulator.read(samples, 0, size);
        pass(samples, noise.spectrum(waveform), Math.pow(10, extraNoiseDb / 10));

        ErrorPattern errors = new ErrorPattern(arity);
        Demodulator demodulator = new Demodulator(
                (values, count, heardArity, variance) -> {
                    int index = FRAME_DIGITS - count;
                    if (index >= 0 && index < frames.length) {
                        errors.add(frames[index], values, variance);
                    }
                },
                size);
        if (tap != null) {
            demodulator.tap(tap);
        }
        demodulator.read(samples, 0, size);
        for (int lost = errors.frames(); lost < frames.length; lost++) {
            errors.addLost(FRAME_DIGITS);
        }
        return errors.frames() > 0 ? errors : null;
    }

    private void pass(float[] samples, double[] noiseByBin, double noiseScale) {
        int size = samples.length;
        if (model == null || model.size != size) {
            model = new Model(size, channel.impulseResponse());
        }
        double[] real = new double[size];
        double[] imaginary = new double[size];
        Arrays.setAll(real, i -> samples[i]);
        model.fft.forward(real, imaginary);
        for (int i = 0; i < size; i++) {
            int bin = (int) Math.round(2.0 * Math.min(i, size - i) / size * (noiseByBin.length - 1));
            double sigma = Math.sqrt(noiseByBin[bin] * noiseScale);
            double re = real[i] * model.response[0][i] - imaginary[i] * model.response[1][i];
            double im = real[i] * model.response[1][i] + imaginary[i] * model.response[0][i];
            real[i] = re + sigma * model.white[0][i];
            imaginary[i] = im + sigma * model.white[1][i];
        }
        model.fft.inverse(real, imaginary);
        for (int i = 0; i < size; i++) {
            samples[i] = (float) real[i];
        }
    }
}
