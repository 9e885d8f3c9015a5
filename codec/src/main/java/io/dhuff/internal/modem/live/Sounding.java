package io.dhuff.internal.modem.live;

import io.dhuff.internal.modem.Fft;

/**
 * The signal that a channel is measured with: a comb of equal tones. The tones give the channel's gain, and the gaps
 * between them its noise, so a receiver needs neither the sender's timing nor its clock. The tones are spaced unevenly,
 * so that the products of distortion fall into the gaps and count as noise.
 */
final class Sounding {
    /** The signal repeats after this many samples, and tone frequencies are whole cycles in it. */
    static final int PERIOD_SAMPLES = 16_384;

    /** Half a period more than a receiver needs, for the channel to settle and for the receiver's steps. */
    static final int TONE_SAMPLES = PERIOD_SAMPLES * 3 / 2;

    /** With the pause after the tones, which shows the noise that is there without them. */
    static final int SAMPLES = TONE_SAMPLES + 6144;

    /** Tone k, from 1 to BANDS - 1, is near k / BANDS of half the sample rate. */
    static final int BANDS = 256;

    private static final int BAND_BINS = PERIOD_SAMPLES / 2 / BANDS;

    /** The rms, in dB of full scale. */
    static final double LEVEL_DB = -17;

    /** The first with which the peak stays under half of full scale. */
    private static final int SEED = 467;

    private static final int[] TONE_BINS = new int[BANDS];
    private static final float[] PERIOD = new float[PERIOD_SAMPLES];

    static {
        double[] re = new double[PERIOD_SAMPLES];
        double[] im = new double[PERIOD_SAMPLES];
        double amplitude = Math.pow(10, LEVEL_DB / 20) * Math.sqrt(2.0 / (BANDS - 1));
        int state = SEED;
        for (int tone = 1; tone < BANDS; tone++) {
            state = state * 1_664_525 + 1_013_904_223;
            // The top 4 bits move the tone by -8 to 7 bins, and the next 12 are its phase, in parts of a turn.
            int bin = tone * BAND_BINS + (state >>> 28) - 8;
            double phase = 2 * Math.PI * (state >>> 16 & 0xFFF) / 0x1000;
            TONE_BINS[tone] = bin;
            re[bin] = amplitude * Math.cos(phase);
            im[bin] = -amplitude * Math.sin(phase);
        }
        // The real part of the forward transform is the sum of the cosines.
        new Fft(PERIOD_SAMPLES).forward(re, im);
        for (int i = 0; i < PERIOD_SAMPLES; i++) {
            PERIOD[i] = (float) re[i];
        }
    }

    private Sounding() {}

    static int toneBin(int tone) {
        return TONE_BINS[tone];
    }

    static float sample(int index) {
        return index < TONE_SAMPLES ? PERIOD[index % PERIOD_SAMPLES] : 0;
    }
}
