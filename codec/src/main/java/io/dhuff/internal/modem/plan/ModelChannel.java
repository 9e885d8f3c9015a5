package io.dhuff.internal.modem.plan;

import io.dhuff.internal.modem.Fft;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A measured channel's filter and noise, for signals of one length. It may run at a fraction of the channel's sample
 * rate, which makes a narrow waveform as cheap to try as a wide one.
 */
final class ModelChannel {
    private final int size;
    private final int decimation;
    private final Fft fft;

    // Spectra, each as its real and its imaginary part.
    private final double[][] response;
    private final double[][] white;

    /** Both numbers are powers of two. Models of one size have the same noise, which makes waveforms comparable. */
    ModelChannel(double[] impulseResponse, int size, int decimation) {
        this.size = size;
        this.decimation = decimation;
        fft = new Fft(size);
        response = new double[][] {Arrays.copyOf(decimate(impulseResponse, decimation), size), new double[size]};
        fft.forward(response[0], response[1]);
        SplittableRandom random = new SplittableRandom(size);
        white = new double[2][size];
        for (double[] part : white) {
            // Only the real part of the result is kept, which has half the power.
            Arrays.setAll(part, bin -> random.nextGaussian() * Math.sqrt(size));
        }
    }

    boolean fits(int otherSize, int otherDecimation) {
        return size == otherSize && decimation == otherDecimation;
    }

    /** The response that has the same spectrum below the slower rate's limit, up to where it must fade out. */
    private static double[] decimate(double[] taps, int factor) {
        if (factor == 1) {
            return taps;
        }
        int length = Math.max(4 * factor, 2 * Integer.highestOneBit(taps.length));
        double[][] wide = {Arrays.copyOf(taps, length), new double[length]};
        new Fft(length).forward(wide[0], wide[1]);
        int kept = length / factor;
        double[][] narrow = new double[2][kept];
        for (int bin = 1 - kept / 2; bin < kept / 2; bin++) {
            // A sharp edge would ring for the whole length. No waveform reaches the last tenth of the band.
            double fade = Math.sin(Math.PI / 2 * Math.min(1, 10 * (1 - 2.0 * Math.abs(bin) / kept)));
            for (int part = 0; part < 2; part++) {
                narrow[part][Math.floorMod(bin, kept)] = fade * fade * wide[part][Math.floorMod(bin, length)];
            }
        }
        new Fft(kept).inverse(narrow[0], narrow[1]);
        return narrow[0];
    }

    /** Filters the samples in place, and adds noise: so many times a spectrum as in {@link ChannelProfile}. */
    void pass(float[] samples, double[] noiseByBin, double noiseScale) {
        double[] real = new double[size];
        double[] imaginary = new double[size];
        Arrays.setAll(real, i -> samples[i]);
        fft.forward(real, imaginary);
        for (int i = 0; i < size; i++) {
            int bin = (int) Math.round(2.0 * Math.min(i, size - i) / size / decimation * (noiseByBin.length - 1));
            double sigma = Math.sqrt(noiseByBin[bin] * noiseScale / decimation);
            double re = real[i] * response[0][i] - imaginary[i] * response[1][i];
            double im = real[i] * response[1][i] + imaginary[i] * response[0][i];
            real[i] = re + sigma * white[0][i];
            imaginary[i] = im + sigma * white[1][i];
        }
        fft.inverse(real, imaginary);
        for (int i = 0; i < size; i++) {
            samples[i] = (float) real[i];
        }
    }
}
