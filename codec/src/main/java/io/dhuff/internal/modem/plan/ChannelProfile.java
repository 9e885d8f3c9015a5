package io.dhuff.internal.modem.plan;

import java.util.Arrays;

/**
 * A channel as a probe of white noise found it. Each spectrum has 2^k + 1 bins, evenly spaced from 0 to half the sample
 * rate. White noise of variance v is v in every bin.
 *
 * @param sampleRate the sender's
 * @param gain the ratio of the power that comes out to the power that goes in
 * @param noise all that is not the linear response while the probe plays, so distortion is in it
 * @param quietNoise the noise while nothing plays
 * @param probeLevelDb the probe's rms over full scale
 * @param impulseResponse at the sender's rate, with any delay; empty if only the spectra are known
 * @param clippedShare of the probe's samples, those that the channel clipped
 * @param gainWanderDb from the lowest gain to the highest
 */
@SuppressWarnings("ArrayRecordComponent") // Thousands of numbers, which nobody changes or compares.
public record ChannelProfile(
        double sampleRate,
        double[] gain,
        double[] noise,
        double[] quietNoise,
        double probeLevelDb,
        double[] impulseResponse,
        double clippedShare,
        double gainWanderDb) {
    /** Refuses arrays that are not spectra of one size. */
    public ChannelProfile {
        for (double[] spectrum : new double[][] {gain, noise, quietNoise}) {
            if (spectrum.length != gain.length || spectrum.length < 3 || Integer.bitCount(spectrum.length - 1) != 1) {
                throw new IllegalArgumentException(
                        "a spectrum has %d bins; all must have the same 2^k + 1".formatted(spectrum.length));
            }
            if (!Arrays.stream(spectrum).allMatch(power -> power >= 0 && Double.isFinite(power))) {
                throw new IllegalArgumentException("a spectrum has a power that is negative or not finite");
            }
        }
    }

    /** A channel of which only the spectra are known, which is enough for {@link Planner#waveformFor}. */
    public ChannelProfile(double sampleRate, double[] gain, double[] noise, double[] quietNoise, double probeLevelDb) {
        this(sampleRate, gain, noise, quietNoise, probeLevelDb, new double[0], 0, 0);
    }

    int bins() {
        return gain.length;
    }

    double binHz() {
        return sampleRate / 2 / (bins() - 1);
    }
}
