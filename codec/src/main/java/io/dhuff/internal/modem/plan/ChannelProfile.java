package io.dhuff.internal.modem.plan;

import java.util.Arrays;

/**
 * A channel as a probe found it. Each array has 2^k + 1 bins, evenly spaced from 0 to half the sample rate. White noise
 * of variance v is v in every bin.
 *
 * @param sampleRate the sender's
 * @param gain the ratio of the power that comes out to the power that goes in
 * @param noise all that is not the linear response while the probe plays, so distortion is in it
 * @param quietNoise the noise while nothing plays
 * @param probeLevelDb the probe's rms over full scale
 */
@SuppressWarnings("ArrayRecordComponent") // Thousands of numbers, which nobody changes or compares.
public record ChannelProfile(
        double sampleRate, double[] gain, double[] noise, double[] quietNoise, double probeLevelDb) {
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

    int bins() {
        return gain.length;
    }

    double binHz() {
        return sampleRate / 2 / (bins() - 1);
    }
}
