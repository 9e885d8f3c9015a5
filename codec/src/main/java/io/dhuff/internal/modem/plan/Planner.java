package io.dhuff.internal.modem.plan;

import static java.util.stream.Collectors.toCollection;

import io.dhuff.internal.modem.EyeTap;
import io.dhuff.internal.modem.Modulator;
import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.Audition.Verdict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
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
     * @param marginDb every block of a long rehearsal arrived with this much more noise than is expected
     */
    public record Advice(ModemSetting setting, double snrDb, double marginDb) {}

    /** With this much more noise about one block in a hundred is lost, and each half decibel less divides that by ten. */
    private static final double MARGIN_DB = 1.2;

    /** Makes clipped peaks about three times as common, and the large ones far more so. */
    private static final double PEAK_MARGIN_DB = 0.6;

    /** Where distortion is expected to grow beyond the probe's, the decibels of that growth may be this share too few. */
    private static final double GROWTH_DOUBT = 0.25;

    /** Settings are compared over a recording of this length, in which the first and last preamble matter a little. */
    private static final double RECORDING_SAMPLES = 1 << 20;

    /** Differences under this are the rehearsal's own noise. */
    private static final double MIN_GAIN = 0.008;

    /** Each takes about a tenth of a second. */
    private static final int MAX_AUDITIONS = 14;

    /** A short rehearsal seldom shows the runs of errors that strong feedback brings. Each e-fold of it must gain this. */
    private static final double RELIANCE_HANDICAP = 0.015;

    // How near to a setting that failed another must be, to be expected to fail too.
    private static final double LIKE_SPACING_RATIO = 1.1;
    private static final double LIKE_RELIANCE_SHARE = 0.5;

    /** After this many long rehearsals have failed, more parity is no longer tried, only fewer levels. */
    private static final int PATIENT_CONFIRMATIONS = 8;

    private static final int MAX_CONFIRMATIONS = 16;

    /** A starting point that does this well beside the best is also climbed from. */
    private static final double CONTENDER_SHARE = 0.97;

    /** An audition ends once it cannot reach this share of the best. */
    private static final double HOPELESS_SHARE = 0.95;

    private final ChannelProfile channel;
    private final boolean ldpc;
    private final NoiseModel noise;
    private final Forecast forecast;
    private final Feedback feedback;
    private final Rehearsal rehearsal;
    private final Map<Waveform, Optional<Verdict>> judged = new LinkedHashMap<>();

    /** The best rehearsal's SNR over its forecast, for guessing the next one's arity. */
    private double shortfall = 0.8;

    private double bestBitsPerSecond;

    private Planner(ChannelProfile channel, boolean ldpc) {
        this.ldpc = ldpc;
        this.channel = channel;
        noise = new NoiseModel(channel);
        forecast = new Forecast(channel, noise);
        feedback = new Feedback(channel);
        rehearsal = new Rehearsal(channel, noise);
    }

    /**
     * Empty if nothing gets through. It takes a few seconds, and needs the profile's impulse response.
     *
     * @param ldpc whether the setting may have LDPC parity
     */
    public static Optional<Advice> plan(ChannelProfile channel, boolean ldpc) {
        return new Planner(channel, ldpc).search();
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
        new Rehearsal(channel, new NoiseModel(channel)).run(setting, Margin.NONE, Rehearsal.Length.SHORT, tap);
    }

    /** A training of at most a tenth of a second, unless that is less than the shortest. */
    private static Waveform withUsualTraining(Waveform waveform) {
        int digits = Integer.highestOneBit((int) Math.min(4096, waveform.digitsPerSecond() / 10));
        Waveform trained = Neighbours.withTraining(waveform, digits);
        return trained == null ? waveform : trained;
    }

    private Optional<Advice> search() {
        Optional<Waveform> onWave = forecast.best(2);
        List<Waveform> starts = new ArrayList<>();
        forecast.best(1)
                .filter(baseband -> onWave.isEmpty() || forecast.passesLowFrequencies(baseband))
                .ifPresent(baseband -> starts.add(firstThatWorks(baseband)));
        onWave.ifPresent(waveform -> starts.add(firstThatWorks(waveform)));
        double best = starts.stream().mapToDouble(this::merit).max().orElse(0);
        starts.removeIf(start -> merit(start) <= CONTENDER_SHARE * best);
        starts.forEach(start -> Neighbours.climb(start, this::merit, MIN_GAIN, MAX_AUDITIONS));
        return firstConfirmed(finalists());
    }

    /** The best waveform at each of several arities, and every other one that worked. */
    private List<Verdict> finalists() {
        List<Verdict> finalists = judged.values().stream()
                .flatMap(Optional::stream)
                .sorted(Comparator.comparingDouble(this::worth).reversed())
                .collect(toCollection(ArrayList::new));
        if (!finalists.isEmpty()) {
            Verdict best = finalists.get(0);
            finalists.set(0, best.with(Audition::withFewerLevels));
            finalists.addAll(audition(best.setting().waveform()).around(best));
        }
        finalists.replaceAll(verdict -> verdict.with(Audition::uncrowded));
        return finalists;
    }

    /**
     * The best of many short rehearsals is often a lucky one. A setting that fails a long one rejoins the finalists,
     * safer, and so do those that are as bold as it was.
     */
    private Optional<Advice> firstConfirmed(List<Verdict> finalists) {
        for (int round = 1; round <= MAX_CONFIRMATIONS && !finalists.isEmpty(); round++) {
            Verdict tried = Collections.max(finalists, Comparator.comparingDouble(this::worth));
            Waveform waveform = tried.setting().waveform();
            Audition.Outcome outcome = audition(waveform).confirm(tried.setting());
            Verdict verdict = outcome.verdict();
            if (outcome.safe()) {
                double marginDb = marginDb(waveform);
                return Optional.of(new Advice(verdict.setting(), 10 * Math.log10(verdict.snr()) + marginDb, marginDb));
            }
            boolean beyondParity = verdict.setting().arity() < tried.setting().arity();
            UnaryOperator<ModemSetting> safer =
                    beyondParity || round >= PATIENT_CONFIRMATIONS ? Audition::withFewerLevels : Audition::reinforced;
            finalists.remove(tried);
            finalists.replaceAll(other -> isAsBold(other, tried) ? other.with(safer) : other);
            finalists.add(beyondParity || round < PATIENT_CONFIRMATIONS ? verdict : verdict.with(safer));
        }
        return Optional.empty();
    }

    /** Whether its levels are about as close, in deviations of the noise, and it leans about as hard on feedback. */
    private boolean isAsBold(Verdict other, Verdict failed) {
        return other.spacingSigmas() < LIKE_SPACING_RATIO * failed.spacingSigmas()
                && 1 + feedback.reliance(other.setting().waveform())
                        > LIKE_RELIANCE_SHARE
                                * (1 + feedback.reliance(failed.setting().waveform()));
    }

    /** The forecast's waveform, with a training that covers the echoes if that helps, and narrower if it fails. */
    private Waveform firstThatWorks(Waveform forecasted) {
        Waveform quieter = Neighbours.atLevel(forecasted, forecasted.levelDb() - PEAK_MARGIN_DB);
        Waveform waveform = withUsualTraining(quieter == null ? forecasted : quieter);
        while (true) {
            Waveform patient = Neighbours.withTraining(waveform, trainingForEchoes(waveform));
            Waveform better = patient != null && merit(patient) > merit(waveform) ? patient : waveform;
            Waveform narrower = Neighbours.rounded(
                    waveform.sampleRate(),
                    waveform.symbolRate() * 0.7,
                    waveform.centreHz(),
                    waveform.levelDb(),
                    waveform.trainingDigits());
            if (bestBitsPerSecond > 0 || narrower == null || forecast.bitsPerSecond(narrower) < 1) {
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
        return judge(waveform).map(this::worth).orElse(0.0);
    }

    private double worth(Verdict verdict) {
        Waveform waveform = verdict.setting().waveform();
        double preambleSamples =
                Modulator.preambleDigits(waveform) * waveform.sampleRate() / waveform.digitsPerSecond();
        return verdict.bitsPerSecond()
                / (1 + 1.5 * preambleSamples / RECORDING_SAMPLES)
                / (1 + RELIANCE_HANDICAP * Math.log1p(feedback.reliance(waveform)));
    }

    private Optional<Verdict> judge(Waveform waveform) {
        return noise.overloads(waveform) ? Optional.empty() : judged.computeIfAbsent(waveform, this::roughVerdict);
    }

    private Optional<Verdict> roughVerdict(Waveform waveform) {
        double expected = forecast.snr(waveform);
        Verdict verdict = audition(waveform).rough(expected * shortfall, HOPELESS_SHARE * bestBitsPerSecond);
        if (verdict != null && verdict.bitsPerSecond() > bestBitsPerSecond) {
            bestBitsPerSecond = verdict.bitsPerSecond();
            shortfall = verdict.snr() / expected;
        }
        return Optional.ofNullable(verdict);
    }

    private Audition audition(Waveform waveform) {
        return new Audition(rehearsal, waveform, new Margin(marginDb(waveform), PEAK_MARGIN_DB), ldpc);
    }

    /** A gain that wanders takes the signal under its mean by half its range. */
    private double marginDb(Waveform waveform) {
        double growthDb = Math.abs(10 * Math.log10(noise.growth(waveform)));
        return MARGIN_DB + channel.gainWanderDb() / 2 + GROWTH_DOUBT * growthDb;
    }
}
