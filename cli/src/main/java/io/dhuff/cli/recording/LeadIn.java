package io.dhuff.cli.recording;

import io.dhuff.cli.samples.SampleOutput;
import io.dhuff.cli.samples.Track;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.modem.Fft;
import java.util.Arrays;
import java.util.Random;

/**
 * What plain levels start with in WAV: the outer levels at random, on which a player can start and a receiver's loops
 * can settle. It can still be recognised after a filter or a resampler has destroyed the recording behind it.
 */
public final class LeadIn {
    /** A quarter of a second at 48 kHz. */
    private static final int SYMBOLS = 12_000;

    /** Over this many, clocks 200 ppm apart drift by little more than half a symbol. */
    private static final int SOUGHT_SYMBOLS = 3000;

    /** Five seconds at 48 kHz. */
    private static final int KEPT_SAMPLES = 1 << 18;

    /** Of the squared correlation times the number of independent samples. Chance reaches about 25 in all that is kept. */
    private static final double CONVINCING = 50;

    private final Track track;
    private float[] kept = new float[0];

    /** Looks for the lead-in near the start of a track. */
    LeadIn(Track track) {
        this.track = track;
    }

    public static void writeTo(Line.Output output) {
        output.write(levels(), SYMBOLS);
    }

    private static float[] levels() {
        Random random = new Random(0);
        float[] levels = new float[SYMBOLS];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = random.nextBoolean() ? 1 : -1;
        }
        return levels;
    }

    /** Takes the track's latest samples. */
    void update() {
        int before = kept.length;
        int count = Math.min(track.count(), KEPT_SAMPLES - before);
        if (count > 0) {
            kept = Arrays.copyOf(kept, before + count);
            System.arraycopy(track.samples(), 0, kept, before, count);
        }
    }

    /** Whether it is there, if it was played at the default rate. The track's rate is NaN if it is not known. */
    boolean isHeard(double sampleRate) {
        double samplesPerSymbol = Double.isNaN(sampleRate) ? 1 : sampleRate / SampleOutput.DEFAULT_SAMPLE_RATE;
        int length = (int) (SOUGHT_SYMBOLS * samplesPerSymbol);
        if (length == 0 || length > kept.length) {
            return false;
        }
        float[] levels = levels();
        double[] pattern = new double[length];
        Arrays.setAll(pattern, i -> levels[(int) Math.round(i / samplesPerSymbol)]);
        double[] heard = new double[kept.length];
        Arrays.setAll(heard, i -> Float.isFinite(kept[i]) ? kept[i] : 0);
        double mean = Arrays.stream(heard).average().orElseThrow();
        Arrays.setAll(heard, i -> heard[i] - mean);

        double[] products = correlate(heard, pattern);
        int best = 0;
        for (int at = 0; at + length <= heard.length; at++) {
            best = Math.abs(products[at]) > Math.abs(products[best]) ? at : best;
        }
        double energy =
                Arrays.stream(heard, best, best + length).map(x -> x * x).sum();
        return products[best] * products[best] / (energy * length) * Math.min(length, SOUGHT_SYMBOLS) > CONVINCING;
    }

    private static double[] correlate(double[] signal, double[] pattern) {
        int size = Integer.highestOneBit(2 * signal.length - 1);
        Fft fft = new Fft(size);
        double[] real = Arrays.copyOf(signal, size);
        double[] imaginary = new double[size];
        double[] patternReal = Arrays.copyOf(pattern, size);
        double[] patternImaginary = new double[size];
        fft.forward(real, imaginary);
        fft.forward(patternReal, patternImaginary);
        // The product with the pattern's conjugate.
        for (int bin = 0; bin < size; bin++) {
            double product = real[bin] * patternReal[bin] + imaginary[bin] * patternImaginary[bin];
            imaginary[bin] = imaginary[bin] * patternReal[bin] - real[bin] * patternImaginary[bin];
            real[bin] = product;
        }
        fft.inverse(real, imaginary);
        return real;
    }
}
