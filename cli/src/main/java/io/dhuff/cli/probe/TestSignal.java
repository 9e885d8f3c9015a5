package io.dhuff.cli.probe;

import java.util.Random;

/**
 * What the probe plays: white noise that is known, as loud as a modem's signal and with the same peaks.
 *
 * <pre>
 * silence | the body's end | body | the body's start | silence
 * </pre>
 *
 * To a channel the body so looks periodic, and one division of spectra gives the response. The repeated end also marks
 * the body's length, which shows the ratio of the two clocks. Nothing repeats within the body, so distortion cannot
 * pass for a part of the response. Lengths are in samples, whatever the rate.
 */
public final class TestSignal {
    /** The rms. The peaks are cut at half of full scale, which is 9 dB higher. */
    static final double LEVEL_DB = -15;

    static final int SILENCE = 16_384;
    static final int PREFIX = 32_768;
    static final int BODY = 131_072;
    static final int SUFFIX = 4096;
    static final int LENGTH = SILENCE + PREFIX + BODY + SUFFIX + SILENCE / 2;

    private static final double PEAK = 0.5;

    /** Recordings of this signal must stay readable, and {@link Random} promises the same numbers for ever. */
    private static final long SEED = 1;

    private TestSignal() {}

    public static float[] samples() {
        double[] body = body();
        float[] samples = new float[LENGTH];
        for (int i = -PREFIX; i < BODY + SUFFIX; i++) {
            samples[SILENCE + PREFIX + i] = (float) body[Math.floorMod(i, BODY)];
        }
        return samples;
    }

    /** Every frequency at one strength and a random phase, rounded to 16 bits as in the file. */
    static double[] body() {
        Random random = new Random(SEED);
        Spectrum tones = new Spectrum(BODY);
        double size = Math.pow(10, LEVEL_DB / 20) * Math.sqrt(BODY);
        for (int bin = 1; bin < BODY / 2; bin++) {
            double phase = 2 * Math.PI * random.nextDouble();
            tones.set(bin, size * Math.cos(phase), size * Math.sin(phase));
        }
        double[] body = tones.toSignal();
        for (int i = 0; i < BODY; i++) {
            body[i] = Math.rint(Math.max(-PEAK, Math.min(PEAK, body[i])) * 0x1p15) / 0x1p15;
        }
        return body;
    }
}
