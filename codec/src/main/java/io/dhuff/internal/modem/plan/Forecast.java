package io.dhuff.internal.modem.plan;

import io.dhuff.internal.modem.Waveform;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What theory expects of any waveform on a channel, quickly enough to try thousands. */
final class Forecast {
    /** The band is judged in this many slices. */
    private static final int SLICES = 32;

    /** Levels with Reed-Solomon parity and a margin need this many times the SNR that capacity does: 8 dB. */
    private static final double GAP = 6.3;

    /** Below 10.5 dB the blocks' headers are lost too often, whatever protects their bodies. */
    private static final double MIN_SNR = 11.2;

    private static final double MAX_BITS_PER_DIGIT = 8;

    /**
     * A slice that is this far under the band's mean SNR counts as a loss. Theory would cross it with strong feedback,
     * which a short equaliser cannot give, and which turns one wrong decision into many.
     */
    private static final double DEAD_SLICE_RATIO = 20;

    private static final double DEAD_SLICE_LOSS = 0.8;

    /** Theory asks for far more on a steep slope, but the equaliser holds its feedback back. */
    private static final double MAX_FEEDBACK_ENERGY = 20;

    // At baseband, the SNR around this share of the symbol rate may be this many times less than the usual one.
    private static final double LOWEST_SHARE = 1e-3;
    private static final double MAX_LOW_LOSS = 5;

    private static final double COARSE_RATE_RATIO = 1.12;
    private static final int MAX_CENTRES = 96;

    private final ChannelProfile channel;
    private final NoiseModel noise;
    private final ToDoubleFunction<Waveform> extraGap;

    /** The running sum over the bins of log(1 + the probe's SNR). */
    private final double[] logSnrBelow;

    Forecast(ChannelProfile channel, NoiseModel noise) {
        this(channel, noise, waveform -> 1);
    }

    /** A waveform needs {@code extraGap} times the SNR that it otherwise would. */
    Forecast(ChannelProfile channel, NoiseModel noise, ToDoubleFunction<Waveform> extraGap) {
        this.extraGap = extraGap;
        this.channel = channel;
        this.noise = noise;
        logSnrBelow = new double[channel.bins() + 1];
        double probePower = Math.pow(10, channel.probeLevelDb() / 10);
        for (int bin = 0; bin < channel.bins(); bin++) {
            double signal = probePower * channel.gain()[bin];
            double snr = signal > 0 ? Math.min(1e9, signal / channel.noise()[bin]) : 0;
            logSnrBelow[bin + 1] = logSnrBelow[bin] + Math.log1p(snr);
        }
    }

    /** The best waveform at baseband, or on a carrier wave; empty if none would carry anything. */
    Optional<Waveform> best(int axes) {
        double fastest = channel.sampleRate() / (1 + Waveform.ROLL_OFF) / axes;
        Waveform best = null;
        double most = 0;
        for (double rate = fastest; rate * axes * MAX_BITS_PER_DIGIT > most; rate /= COARSE_RATE_RATIO) {
            if (rate * axes < channel.sampleRate() / Waveform.MAX_SAMPLES_PER_DIGIT) {
                break;
            }
            double half = rate * (1 + Waveform.ROLL_OFF) / 2;
            double room = axes == 1 ? 0 : channel.sampleRate() / 2 - 2 * half;
            int steps = (int) Math.min(MAX_CENTRES, Math.ceil(room / (rate / 8)));
            for (int step = 0; step <= steps; step++) {
                double centre = axes == 1 ? 0 : half + room * step / Math.max(1, steps);
                Waveform candidate = quietEnough(Neighbours.rounded(channel.sampleRate(), rate, centre, -12, 1024));
                double bits = candidate == null ? 0 : bitsPerSecond(candidate);
                if (bits > most) {
                    most = bits;
                    best = candidate;
                }
            }
        }
        return Optional.ofNullable(best)
                .map(start -> Neighbours.climb(start, this::bitsPerSecond, 0, Integer.MAX_VALUE));
    }

    /** The waveform, made quieter for as long as the channel's own distortion makes that better. */
    private @Nullable Waveform quietEnough(@Nullable Waveform loud) {
        Waveform waveform = loud;
        while (waveform != null && (noise.overloads(waveform) || noise.growth(waveform) > 1.5)) {
            Waveform quieter = Neighbours.atLevel(waveform, waveform.levelDb() - 3);
            if (quieter == null || (!noise.overloads(waveform) && noise.growth(quieter) > noise.growth(waveform) / 2)) {
                break;
            }
            waveform = quieter;
        }
        return waveform;
    }

    /** Of payload, roughly. A waveform that is too noisy gets a tiny figure, which still rises with its SNR. */
    double bitsPerSecond(Waveform waveform) {
        if (noise.overloads(waveform)) {
            return 0;
        }
        double snr = snr(waveform);
        if (snr < MIN_SNR) {
            return 1e-6 * snr;
        }
        double bits =
                Math.min(MAX_BITS_PER_DIGIT, Math.log1p(snr / GAP / extraGap.applyAsDouble(waveform)) / Math.log(4));
        return waveform.digitsPerSecond() * Math.max(0.9, bits);
    }

    /**
     * Whether a baseband waveform's lowest frequencies get through. If not, feedback must stand in for them, and then
     * decisions that are all one level too high look right, and stay so for hundreds of digits.
     */
    boolean passesLowFrequencies(Waveform baseband) {
        double lowHz = LOWEST_SHARE * baseband.symbolRate();
        return meanLogSnr(0.5 * lowHz, 1.5 * lowHz) > meanLogSnr(0, baseband.symbolRate() / 2) - Math.log(MAX_LOW_LOSS);
    }

    /**
     * The SNR after an ideal decision-feedback equaliser. By Salz's formula, 1 + SNR is the geometric mean of 1 + SNR(f)
     * over the band. The sender's clipping is then added as noise, with its echoes: feedback cancels only those of levels.
     */
    double snr(Waveform waveform) {
        double lowHz = Math.max(0, waveform.centreHz() - waveform.symbolRate() / 2);
        double sliceHz = waveform.digitsPerSecond() / 2 / SLICES;
        // The probe spread its power over the whole band.
        double boost = Math.pow(10, (waveform.levelDb() - channel.probeLevelDb()) / 10)
                * (channel.sampleRate() / waveform.digitsPerSecond())
                / noise.growth(waveform);
        double[] slices = new double[SLICES];
        double logSum = 0;
        for (int slice = 0; slice < SLICES; slice++) {
            slices[slice] = boost * Math.expm1(meanLogSnr(lowHz + slice * sliceHz, lowHz + (slice + 1) * sliceHz));
            logSum += Math.log1p(slices[slice]);
        }
        double mean = Math.expm1(logSum / SLICES);
        double snr = mean;
        double feedbackEnergy = -1;
        for (double slice : slices) {
            snr *= slice < mean / DEAD_SLICE_RATIO ? DEAD_SLICE_LOSS : 1;
            feedbackEnergy += (1 + slice) / (1 + mean) / SLICES;
        }
        return 1 / (1 / snr + senderClipping(waveform.levelDb()) * (1 + Math.min(MAX_FEEDBACK_ENERGY, feedbackEnergy)));
    }

    /**
     * What the modulator's clipping adds, as a share of the signal. It is a curve through measurements with many levels:
     * 17 dB down at the highest level, 30 dB at 3 dB under that, and 50 dB at 6 dB under.
     */
    private static double senderClipping(double levelDb) {
        double backOffDb = Waveform.MAX_LEVEL_DB - levelDb;
        return Math.pow(10, -(16.5 + 3.6 * backOffDb + 0.33 * backOffDb * backOffDb) / 10);
    }

    private double meanLogSnr(double lowHz, double highHz) {
        return (logSnrBelow(highHz) - logSnrBelow(lowHz)) * channel.binHz() / (highHz - lowHz);
    }

    /** Each bin stands for the frequencies within half a bin of its own. */
    private double logSnrBelow(double hz) {
        double place = hz / channel.binHz() + 0.5;
        int bin = Math.min(channel.bins() - 1, (int) place);
        return logSnrBelow[bin] + (place - bin) * (logSnrBelow[bin + 1] - logSnrBelow[bin]);
    }
}
