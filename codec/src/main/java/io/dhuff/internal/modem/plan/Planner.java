package io.dhuff.internal.modem.plan;

import io.dhuff.internal.modem.EyeTap;
import io.dhuff.internal.modem.Modulator;
import io.dhuff.internal.modem.Waveform;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the setting that carries the most through a measured channel. A {@link Forecast} says where to start; from
 * there each of the {@link Neighbours} gets an {@link Audition}, in which the real modem runs through a model of the channel.
 */
public final class Planner {
    /**
     * A setting, and how safe it is.
     *
     * @param snrDb to expect after the equaliser
     * @param marginDb with this much more noise, 999 blocks in 1,000 would still arrive
     */
    public record Advice(ModemSetting setting, double snrDb, double marginDb) {}

    private static final double MARGIN_DB = 1;

    /** Settings are compared over a recording of this length, in which the first and last preamble matter a little. */
    private static final double RECORDING_SAMPLES = 1 << 20;

    /** Differences under this are the rehearsal's own noise. */
    private static final double MIN_GAIN = 0.005;

    /** Each takes about a tenth of a second. */
    private static final int MAX_AUDITIONS = 16;

    /** A starting point that does this well beside the best is also climbed from. */
    private static final double CONTENDER_SHARE = 0.97;

    private final ChannelProfile channel;
    private final NoiseModel noise;
    private final Forecast forecast;
    private final Audition audition;

    /** A gain that wanders takes the signal under its mean by half its range. */
    private final double extraNoiseDb;

    private final Map<Waveform, Optional<Advice>> judged = new HashMap<>();

    /** The latest rehearsal's SNR over its forecast, for guessing the next one's arity. */
    private double shortfall = 0.8;

    private Planner(ChannelProfile channel) {
        this.channel = channel;
        noise = new NoiseModel(channel);
        forecast = new Forecast(channel, noise);
        extraNoiseDb = MARGIN_DB + channel.gainWanderDb() / 2;
        audition = new Audition(new Rehearsal(channel, noise), extraNoiseDb);
    }

    /** Empty if nothing gets through. It takes a few seconds, and needs the profile's impulse response. */
    public static Optional<Advice> plan(ChannelProfile channel) {
        return new Planner(channel).search();
    }

    /** A good waveform by formula alone, in a few milliseconds, for a line that chooses its own arity and parity. */
    public static Optional<Waveform> waveformFor(ChannelProfile channel) {
        Forecast forecast = new Forecast(channel, new NoiseModel(channel), new Feedback(channel)::cost);
        return Stream.of(1, 2)
                .flatMap(axes -> forecast.best(axes).stream())
                .filter(waveform -> forecast.bitsPerSecond(waveform) >= 1)
                .max(Comparator.comparingDouble(forecast::bitsPerSecond))
                .map(Planner::withUsualTraining);
    }

    /** Shows a tap what a receiver would see of a setting, on a model of the channel. */
    public static void rehearse(ChannelProfile channel, ModemSetting setting, EyeTap tap) {
        new Rehearsal(channel, new NoiseModel(channel)).run(setting.waveform(), setting.arity(), 0, tap);
    }

    /** A training of at most a tenth of a second, unless that is less than the shortest. */
    private static Waveform withUsualTraining(Waveform waveform) {
        int digits = Integer.highestOneBit((int) Math.min(4096, waveform.digitsPerSecond() / 10));
        Waveform trained = Neighbours.withTraining(waveform, digits);
        return trained == null ? waveform : trained;
    }

    private Optional<Advice> search() {
        List<Waveform> starts = new ArrayList<>();
        Stream.of(1, 2)
                .forEach(axes -> forecast.best(axes).map(this::firstThatWorks).ifPresent(starts::add));
        double best = starts.stream().mapToDouble(this::merit).max().orElse(0);
        starts.removeIf(start -> merit(start) <= CONTENDER_SHARE * best);
        return starts.stream()
                .map(start -> Neighbours.climb(start, this::merit, MIN_GAIN, MAX_AUDITIONS))
                .max(Comparator.comparingDouble(this::merit))
                .flatMap(this::judge);
    }

    /** The forecast's waveform, with a training that covers the echoes if that helps, and narrower if it fails. */
    private Waveform firstThatWorks(Waveform forecasted) {
        Waveform waveform = withUsualTraining(forecasted);
        while (true) {
            Waveform patient = Neighbours.withTraining(waveform, trainingForEchoes(waveform));
            Waveform better = patient != null && merit(patient) > merit(waveform) ? patient : waveform;
            Waveform narrower = Neighbours.rounded(
                    waveform.sampleRate(),
                    waveform.symbolRate() * 0.7,
                    waveform.centreHz(),
                    waveform.levelDb(),
                    waveform.trainingDigits());
            if (merit(better) > 0 || narrower == null || forecast.bitsPerSecond(narrower) < 1) {
                return better;
            }
            waveform = narrower;
        }
    }

    /** Twice the delay after which the response holds less than a tenth of the noise, and no shorter than it is. */
    private int trainingForEchoes(Waveform waveform) {
        double[] response = channel.impulseResponse();
        // Differences leave out the slow tail of a high-pass filter, which the equaliser cancels without long taps.
        double[] powers = new double[response.length];
        double total = 0;
        int strongest = 0;
        for (int i = 1; i < response.length; i++) {
            powers[i] = (response[i] - response[i - 1]) * (response[i] - response[i - 1]);
            total += powers[i];
            strongest = powers[i] > powers[strongest] ? i : strongest;
        }
        int last = response.length - 1;
        for (double spare = total / forecast.snr(waveform) / 10; last > strongest && spare > powers[last]; last--) {
            spare -= powers[last];
        }
        double delayDigits = (last - strongest) * waveform.digitsPerSecond() / waveform.sampleRate();
        int digits = waveform.trainingDigits();
        while (digits < 2 * delayDigits && digits < Waveform.MAX_TRAINING_DIGITS) {
            digits *= 2;
        }
        return digits;
    }

    private double merit(Waveform waveform) {
        double preambleSamples =
                Modulator.preambleDigits(waveform) * waveform.sampleRate() / waveform.digitsPerSecond();
        return judge(waveform)
                        .map(advice -> advice.setting.payloadBitsPerSecond())
                        .orElse(0.0)
                / (1 + 1.5 * preambleSamples / RECORDING_SAMPLES);
    }

    private Optional<Advice> judge(Waveform waveform) {
        return noise.overloads(waveform) ? Optional.empty() : judged.computeIfAbsent(waveform, this::audition);
    }

    private Optional<Advice> audition(Waveform waveform) {
        double expected = forecast.snr(waveform);
        Audition.Verdict verdict = audition.judge(waveform, expected * shortfall);
        if (verdict == null) {
            return Optional.empty();
        }
        shortfall = verdict.snr() / expected;
        return Optional.of(new Advice(verdict.setting(), 10 * Math.log10(verdict.snr()) + extraNoiseDb, MARGIN_DB));
    }
}
