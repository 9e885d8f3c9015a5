package io.dhuff.internal.modem.live;

import static io.dhuff.internal.modem.live.Sounding.BANDS;

import io.dhuff.internal.modem.Fft;
import java.util.Arrays;

/** Tells how much of the noise under a {@link Sounding} the sounding itself caused. A louder signal would cause more. */
final class Distortion {
    /** Leaves the rest of the pause for the channel's echoes to die in. */
    private static final int QUIET_SAMPLES = 4096;

    private static final int SEARCH_STEP_SAMPLES = 256;

    /** A pause with more than this share of the sounding's noise differs from it by no more than the estimates do. */
    private static final double SAME_NOISE_SHARE = 0.7;

    /** A sounding has one or two samples this near its peak. One with many has been clipped. */
    private static final double NEAR_PEAK = 0.98;

    private static final int MIN_CLIPPED_SAMPLES = 16;

    private static final Fft FFT = new Fft(QUIET_SAMPLES);
    private static final double[] WINDOW = SoundingMeter.window(QUIET_SAMPLES);

    private Distortion() {}

    /** The share of a sounding's samples that the channel clipped, as far as its filters have left that to be seen. */
    static double clippedShare(float[] sounding) {
        float peak = 0;
        for (float sample : sounding) {
            peak = Math.max(peak, Math.abs(sample));
        }
        int clipped = 0;
        for (float sample : sounding) {
            clipped += Math.abs(sample) > NEAR_PEAK * peak ? 1 : 0;
        }
        return clipped < MIN_CLIPPED_SAMPLES ? 0 : (double) clipped / sounding.length;
    }

    /** The noise in each band during the pause, which is somewhere in the samples. It is {@code noise} unless clearly less. */
    static double[] quietNoise(float[] samples, double[] gain, double[] noise) {
        double[] power = SoundingMeter.powerSpectrum(samples, quietestStart(samples), WINDOW, FFT);
        int bandBins = QUIET_SAMPLES / 2 / BANDS;
        double[] quiet = new double[BANDS + 1];
        double share = 0;
        for (int band = 0; band <= BANDS; band++) {
            int from = Math.max(0, (band - 2) * bandBins);
            int to = Math.min(QUIET_SAMPLES / 2, (band + 2) * bandBins);
            quiet[band] = Arrays.stream(power, from, to).sum() / (to - from);
            share += gain[band] * Math.min(2, quiet[band] / noise[band]);
        }
        return share < SAME_NOISE_SHARE * Arrays.stream(gain).sum() ? quiet : noise;
    }

    private static int quietestStart(float[] samples) {
        int quietest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int start = 0; start + QUIET_SAMPLES <= samples.length; start += SEARCH_STEP_SAMPLES) {
            double energy = 0;
            for (int i = start; i < start + QUIET_SAMPLES; i++) {
                energy += samples[i] * samples[i];
            }
            if (energy < least) {
                least = energy;
                quietest = start;
            }
        }
        return quietest;
    }
}
