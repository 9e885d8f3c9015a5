package io.dhuff.internal.modem.live;

import static io.dhuff.internal.modem.live.Sounding.BANDS;
import static io.dhuff.internal.modem.live.Sounding.PERIOD_SAMPLES;

import io.dhuff.internal.modem.Fft;
import io.dhuff.internal.modem.plan.ChannelProfile;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds each {@link Sounding} in a stream of samples, and keeps what the latest one says of the channel. */
final class SoundingMeter {
    private static final int STEP_SAMPLES = PERIOD_SAMPLES / 4;

    /** The window spreads a tone over 4 bins each way. One more allows for a tone between two bins. */
    private static final int TONE_HALF_BINS = 5;

    /** A sounding has at least this many tones that stand this far above their gaps. Noise has about none. */
    private static final int CLEAR_TONES = 6;

    private static final double CLEAR_RATIO = 6;

    /** Clock offsets are tried in steps that move the top tone by half a bin, up to 3,000 ppm either way. */
    private static final double STRETCH_STEP = 1.0 / PERIOD_SAMPLES;

    private static final int STRETCH_STEPS = 50;

    /** A measurement is of the call that follows it for this long: some 2.7 s at 48 kHz. */
    private static final int FRESH_SAMPLES = 8 * PERIOD_SAMPLES;

    private static final double ROUNDING_VARIANCE = 1 / (12.0 * 32_768 * 32_768);

    private static final Fft FFT = new Fft(PERIOD_SAMPLES);
    private static final double[] WINDOW = window(PERIOD_SAMPLES);

    /** What one window showed. */
    @SuppressWarnings("ArrayRecordComponent") // Nobody changes or compares it.
    private record Tones(double[] gain, double[] noise, double clippedShare) {}

    private final double sampleRate;
    private final float[] recent = new float[PERIOD_SAMPLES];
    private long position;
    private @Nullable Tones best;
    private @Nullable ChannelProfile profile;
    private double bestScore;
    private long bestPosition;

    SoundingMeter(double sampleRate) {
        this.sampleRate = sampleRate;
    }

    /** Blackman-Harris, whose side lobes are 92 dB down, scaled so that white noise of variance v reads v in each bin. */
    static double[] window(int samples) {
        double[] window = new double[samples];
        Arrays.setAll(window, i -> {
            double angle = 2 * Math.PI * i / samples;
            return 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
        });
        double norm = Math.sqrt(Arrays.stream(window).map(w -> w * w).sum());
        return Arrays.stream(window).map(w -> w / norm).toArray();
    }

    /** Takes samples. Unless it is {@code measuring}, it only remembers them. */
    void read(float[] samples, int count, boolean measuring) {
        for (int i = 0; i < count; i++) {
            recent[(int) (position++ % PERIOD_SAMPLES)] = samples[i];
            if (measuring && position % STEP_SAMPLES == 0 && position >= PERIOD_SAMPLES) {
                search();
            }
        }
    }

    /** The channel as a recent sounding showed it; null if there has been none, or if it is not over yet. */
    @Nullable
    ChannelProfile profile() {
        return position - bestPosition <= FRESH_SAMPLES ? profile : null;
    }

    private void search() {
        float[] samples = new float[PERIOD_SAMPLES];
        for (int i = 0; i < PERIOD_SAMPLES; i++) {
            samples[i] = recent[(int) ((position + i) % PERIOD_SAMPLES)];
        }
        measure(samples);
        // The window that follows the best one holds the pause.
        if (best != null && position - bestPosition == PERIOD_SAMPLES) {
            double[] quiet = Distortion.quietNoise(samples, best.gain, best.noise);
            profile = new ChannelProfile(
                    sampleRate, best.gain, best.noise, quiet, Sounding.LEVEL_DB, new double[0], best.clippedShare, 0);
        }
    }

    /** The lower half of what it returns is the power in each bin. */
    static double[] powerSpectrum(float[] samples, int from, double[] window, Fft fft) {
        double[] re = new double[window.length];
        double[] im = new double[window.length];
        Arrays.setAll(re, i -> window[i] * samples[from + i]);
        fft.forward(re, im);
        for (int bin = 0; bin <= window.length / 2; bin++) {
            re[bin] = re[bin] * re[bin] + im[bin] * im[bin];
        }
        return re;
    }

    private void measure(float[] samples) {
        double[] power = powerSpectrum(samples, 0, WINDOW, FFT);
        double stretch = stretch(power);
        double[] noise = gapNoise(power, stretch);
        double[] gain = new double[BANDS + 1];
        // A tone of power p puts p * PERIOD_SAMPLES / 2 into its bins.
        double sent = Math.pow(10, Sounding.LEVEL_DB / 10) / (BANDS - 1) * PERIOD_SAMPLES / 2;
        int clear = 0;
        double score = 0;
        for (int tone = 1; tone < BANDS; tone++) {
            int centre = heardBin(tone, stretch);
            double heard = sum(power, centre - TONE_HALF_BINS, centre + TONE_HALF_BINS + 1);
            double floor = (2 * TONE_HALF_BINS + 1) * noise[tone];
            // Noise alone often reaches twice its mean, and must not pass for a weak signal.
            gain[tone] = heard > 2 * floor ? (heard - floor) / sent : 0;
            clear += heard > CLEAR_RATIO * floor ? 1 : 0;
            score += Math.log1p(gain[tone] * sent / floor);
        }
        // A window that holds only a part of a sounding has its tones smeared into the gaps, and so scores less.
        boolean another = best == null || position - bestPosition > Sounding.SAMPLES + STEP_SAMPLES;
        if (clear >= CLEAR_TONES && (another || score > bestScore)) {
            // No tone is at either edge. Most channels block direct current, so that is assumed.
            gain[BANDS] = gain[BANDS - 1];
            best = new Tones(gain, noise, Distortion.clippedShare(samples));
            profile = null;
            bestScore = score;
            bestPosition = position;
        }
    }

    /** The ratio of the sender's clock to this one: that which lays the comb best over the spectrum. */
    private static double stretch(double[] power) {
        double bestStretch = 1;
        double bestSum = 0;
        for (int step = -STRETCH_STEPS; step <= STRETCH_STEPS; step++) {
            double stretch = 1 + step * STRETCH_STEP;
            double sum = 0;
            for (int tone = 1; tone < BANDS; tone++) {
                // The fourth root gives the weak high tones, which tell the most, a say beside the strong low ones.
                sum += Math.sqrt(Math.sqrt(power[heardBin(tone, stretch)]));
            }
            if (sum > bestSum) {
                bestSum = sum;
                bestStretch = stretch;
            }
        }
        return bestStretch;
    }

    private static int heardBin(int tone, double stretch) {
        return Math.min(PERIOD_SAMPLES / 2 - TONE_HALF_BINS, (int) Math.round(Sounding.toneBin(tone) * stretch));
    }

    /** For each band, the mean power in the two gaps below its tone and the two above. */
    private static double[] gapNoise(double[] power, double stretch) {
        double[] noise = new double[BANDS + 1];
        for (int band = 0; band <= BANDS; band++) {
            double total = 0;
            int bins = 0;
            for (int below = Math.max(1, band - 2); below <= Math.min(BANDS - 2, band + 1); below++) {
                int from = heardBin(below, stretch) + TONE_HALF_BINS + 1;
                int to = Math.max(from, heardBin(below + 1, stretch) - TONE_HALF_BINS);
                total += sum(power, from, to);
                bins += to - from;
            }
            // No stream of 16-bit samples is quieter than their rounding.
            noise[band] = Math.max(total / Math.max(1, bins), ROUNDING_VARIANCE);
        }
        return noise;
    }

    private static double sum(double[] values, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum;
    }
}
