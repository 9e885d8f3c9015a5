package io.dhuff.cli.probe;

import static io.dhuff.cli.probe.LinearFit.TAPS;
import static io.dhuff.cli.probe.TestSignal.BODY;
import static io.dhuff.cli.probe.TestSignal.PREFIX;
import static io.dhuff.cli.probe.TestSignal.SILENCE;

import io.dhuff.cli.samples.SampleInput;
import io.dhuff.cli.samples.SampleOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Turns a capture of the test signal into a {@link Measurement}: it undoes clock and drift, and fits a filter. */
final class Analysis {
    /** Each round of fitting the filter and the drift in turn leaves about a tenth of the error. */
    private static final int ROUNDS = 6;

    private static final int BINS = TAPS / 2 + 1;
    private static final int NOISE_SEGMENT = 2048;
    private static final int TAP_BLOCK = 64;

    /** No channel reads as better than 120 dB, so that every ratio is finite. */
    private static final double LEAST_NOISE = 1e-12;

    /** A capture's own filter and the interpolator's both end within this share of its band. */
    private static final double CAPTURED_BAND = 0.97;

    private static final double[] USUAL_RATES = {
        8000, 11_025, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000, 384_000
    };

    private final double[] capture;
    private final double[] body;
    private final Arrival arrival;
    private final Drift drift = new Drift();
    private final LinearFit fit;

    /** Measures the best of a file's channels. Throws, with the cause, if none holds the test signal. */
    static Measurement of(SampleInput input, double sampleRate) throws IOException {
        List<Capture> captures = Capture.read(input);
        double[] body = TestSignal.body();
        List<Measurement> found = new ArrayList<>();
        for (Capture capture : captures) {
            double[] samples = capture.samples();
            Arrival.find(samples, body)
                    .map(arrival -> new Analysis(samples, body, arrival))
                    .ifPresent(analysis -> found.add(analysis.measure(sampleRate, input.sampleRate(capture.track))));
        }
        Capture loudest = captures.get(0);
        return found.stream()
                .max(Comparator.comparingDouble(Measurement::capacityBitsPerSecond))
                .orElseThrow(() -> new IOException(input.name() + ": no test signal found: "
                        + input.doubt().or(loudest.loudness::silence).orElse(whatIsNeeded(loudest))));
    }

    private static String whatIsNeeded(Capture capture) {
        return "it must hold all of what 'dhuff probe -o' writes, with no gap and not buried in noise"
                + (capture.isFull() ? ", within its first %,d samples".formatted(Capture.MAX_SAMPLES) : "");
    }

    private Analysis(double[] capture, double[] body, Arrival arrival) {
        this.capture = capture;
        this.body = body;
        this.arrival = arrival;
        Spectrum sent = Spectrum.of(body);
        LinearFit latest = new LinearFit(sent, heard());
        for (int round = 0; round < ROUNDS; round++) {
            double before = power(latest.rest);
            drift.learnFrom(latest);
            latest = new LinearFit(sent, heard());
            if (power(latest.rest) > 0.98 * before) {
                break;
            }
        }
        fit = latest;
    }

    /** The body as it arrived, on the sender's clock and at a steady gain. */
    private double[] heard() {
        double[] heard =
                Interpolator.EXACT.resample(capture, BODY, i -> arrival.placeOf(i + drift.delayAt(i)), arrival.step());
        Arrays.setAll(heard, i -> heard[i] / drift.gainAt(i));
        return heard;
    }

    /** Either rate may be NaN. */
    private Measurement measure(double givenSampleRate, double captureRate) {
        double playedRate = captureRate / (arrival.step() * (1 + drift.delayPerSample()));
        double sampleRate = Double.isNaN(givenSampleRate) ? nominal(playedRate) : givenSampleRate;
        double[] noise = noiseOf(fit.rest, LinearFit.NOISE_KEPT);
        double[] taps = clearTaps();
        double[] gain = gainOf(taps, noise);
        double strongest = Arrays.stream(gain).max().orElseThrow();
        return new Measurement(
                sampleRate,
                taps,
                gain,
                noise,
                quietNoise(noise),
                1e6 * (playedRate / sampleRate - 1),
                drift.gainRangeDb(),
                Clipping.share(body, fit),
                isDisturbed(),
                Echo.find(fit.taps, Band.where(gain, strongest / 100, sampleRate), sampleRate));
    }

    /** The rate that the sender meant: a usual one if that is near, or else the nearest with two digits. */
    private static double nominal(double playedRate) {
        if (Double.isNaN(playedRate)) {
            return SampleOutput.DEFAULT_SAMPLE_RATE;
        }
        double unit = Math.pow(10, Math.floor(Math.log10(playedRate)) - 1);
        return DoubleStream.of(USUAL_RATES)
                .filter(rate -> Math.abs(playedRate / rate - 1) < 0.015)
                .findFirst()
                .orElse(unit * Math.rint(playedRate / unit));
    }

    /** The response without the stretches that hold only noise, which would look like countless faint echoes. */
    private double[] clearTaps() {
        double[] taps = new double[TAPS];
        for (int start = 0; start < TAPS; start += TAP_BLOCK) {
            int from = Math.max(0, start - TAP_BLOCK);
            int to = Math.min(TAPS, start + 2 * TAP_BLOCK);
            if (power(Arrays.copyOfRange(fit.taps, from, to)) > 2 * fit.tapNoise) {
                System.arraycopy(fit.taps, start, taps, start, TAP_BLOCK);
            }
        }
        return taps;
    }

    /** Zero where the capture has no such frequencies, and where the taps' noise could explain it. */
    private double[] gainOf(double[] taps, double[] noise) {
        Spectrum response = Spectrum.of(taps);
        double errorPerNoise = Arrays.stream(taps).filter(tap -> tap != 0).count() / (BODY * power(body));
        return IntStream.range(0, BINS)
                .mapToDouble(bin -> bin > lastBin() || response.power(bin) < 8 * errorPerNoise * noise[bin]
                        ? 0
                        : response.power(bin))
                .toArray();
    }

    private int lastBin() {
        return (int) ((BINS - 1) * Math.min(1, CAPTURED_BAND * arrival.step()));
    }

    private double[] noiseOf(double[] signal, double shareKept) {
        double[] density = Spectrum.density(signal, NOISE_SEGMENT);
        double floor = LEAST_NOISE * power(fit.expected);
        return IntStream.range(0, BINS)
                .mapToDouble(bin -> {
                    double place = (double) Math.min(bin, lastBin()) * NOISE_SEGMENT / TAPS;
                    return Math.max(floor, Spectrum.between(density, place) / shareKept);
                })
                .toArray();
    }

    /** A capture that began too late for the silence gets the noise that is known. */
    private double[] quietNoise(double[] noise) {
        int first = -PREFIX - SILENCE;
        if (arrival.placeOf(first) < -1) {
            return noise;
        }
        return noiseOf(
                Interpolator.EXACT.resample(
                        capture, SILENCE - LinearFit.EARLY_TAPS, i -> arrival.placeOf(first + i), arrival.step()),
                1);
    }

    /** Whether a 32nd of the time holds over a third of the noise. */
    private boolean isDisturbed() {
        int part = BODY / 32;
        double worst = IntStream.range(0, 32)
                .mapToDouble(i -> power(Arrays.copyOfRange(fit.rest, i * part, (i + 1) * part)))
                .max()
                .orElseThrow();
        return worst / 32 > power(fit.rest) / 3 && worst > 1e-7 * power(fit.expected);
    }

    private static double power(double[] signal) {
        double sum = 0;
        for (double value : signal) {
            sum += value * value;
        }
        return sum / signal.length;
    }
}
