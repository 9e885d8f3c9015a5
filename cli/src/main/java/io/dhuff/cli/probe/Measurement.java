package io.dhuff.cli.probe;

import io.dhuff.internal.modem.plan.ChannelProfile;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What is known of a channel. The spectra have the same bins, evenly from 0 to half the sender's sample rate.
 *
 * @param taps the impulse response, with its strongest path near {@link LinearFit#EARLY_TAPS}
 * @param gain of power
 * @param noise with distortion, while the signal played; white noise reads its variance in every bin
 * @param quietNoise the same, in the silence before it
 * @param clockOffsetPpm how much faster the sender's clock runs; NaN if the capture's rate is not known
 * @param clippedShare of the samples
 * @param disturbed whether some moment was far noisier than the rest, as from a click or a dropout
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record Measurement(
        double sampleRate,
        double[] taps,
        double[] gain,
        double[] noise,
        double[] quietNoise,
        double clockOffsetPpm,
        double gainWanderDb,
        double clippedShare,
        boolean disturbed,
        List<Echo> echoes) {

    private static final double SIGNAL_POWER = Math.pow(10, TestSignal.LEVEL_DB / 10);

    ChannelProfile profile() {
        return new ChannelProfile(
                sampleRate, gain, noise, quietNoise, TestSignal.LEVEL_DB, taps, clippedShare, gainWanderDb);
    }

    double binHz() {
        return sampleRate / 2 / (gain.length - 1);
    }

    /** Of the test signal, which is white, as a ratio in each bin. */
    double[] snr() {
        return IntStream.range(0, gain.length)
                .mapToDouble(bin -> SIGNAL_POWER * gain[bin] / noise[bin])
                .toArray();
    }

    /** At its highest. */
    double gainDb() {
        return 10 * Math.log10(Arrays.stream(smooth(gain)).max().orElseThrow());
    }

    /** Where the gain is within 3 dB of its highest. */
    Band passBand() {
        return Band.where(smooth(gain), Math.pow(10, gainDb() / 10) / 2, sampleRate);
    }

    /** Where the signal is above the noise. */
    Band usableBand() {
        return Band.where(smooth(snr()), 1, sampleRate);
    }

    /** The mean of the decibels over a band, which is about what an equaliser can make of it. It is never below 0. */
    double snrDb(Band band) {
        return Arrays.stream(snr(), (int) (band.lowHz() / binHz()), (int) (band.highHz() / binHz()) + 1)
                .map(ratio -> 10 * Math.log10(1 + ratio))
                .average()
                .orElseThrow();
    }

    /**
     * Shannon's, for the test signal's power poured into the bins like water. That sends more of it through a narrow
     * channel, and so raises the part of the noise that comes from the signal.
     */
    double capacityBitsPerSecond() {
        double[] snr = snr();
        double[] powers = waterFill(snr);
        double louder = sum(bin -> powers[bin] * gain[bin]) / sum(bin -> gain[bin]);
        double noisier = 1 + signalShareOfNoise() * (louder - 1);
        return binHz() * sum(bin -> Math.log(1 + powers[bin] * snr[bin] / noisier)) / Math.log(2);
    }

    /** The best power for each bin, with a mean of 1. */
    private static double[] waterFill(double[] snr) {
        double[] floors = Arrays.stream(snr).map(ratio -> 1 / ratio).sorted().toArray();
        double water = floors.length;
        int wet = 0;
        while (wet < floors.length && (water + floors[wet]) / (wet + 1) > floors[wet]) {
            water += floors[wet++];
        }
        double level = water / wet;
        return Arrays.stream(snr)
                .map(ratio -> ratio > 0 ? Math.max(0, level - 1 / ratio) : 0)
                .toArray();
    }

    /** How much of the noise in the band is there only while the signal is: distortion, or a companded capture. */
    private double signalShareOfNoise() {
        return Math.max(0, 1 - sum(bin -> gain[bin] * quietNoise[bin] / noise[bin]) / sum(bin -> gain[bin]));
    }

    private double sum(IntToDoubleFunction ofBin) {
        return IntStream.range(0, gain.length).mapToDouble(ofBin).sum();
    }

    /** Each bin as the mean of those within 2% of its frequency. */
    private static double[] smooth(double[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(bin -> Arrays.stream(values, bin - bin / 50, Math.min(values.length, bin + bin / 50 + 1))
                        .average()
                        .orElseThrow())
                .toArray();
    }
}
