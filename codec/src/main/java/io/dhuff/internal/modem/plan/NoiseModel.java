package io.dhuff.internal.modem.plan;

import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.sample.Gaussian;

/** How a channel's noise changes when a waveform takes the probe's place: some of it is distortion, and follows the signal. */
final class NoiseModel {
    /** The least share of the noise that counts as distortion. A probe knows the quiet noise to a few percent. */
    private static final double MIN_DISTORTION_SHARE = 0.05;

    /** A capture whose rms is higher, where full scale is 1, would clip more than one sample in 10,000. */
    private static final double MAX_HEARD_RMS = 0.25;

    private final ChannelProfile channel;
    private final double[] gainBelow;

    /** Of the noise at the frequencies that get through. */
    private final double distortionShare;

    /** Where the channel clips, in units of the probe's rms; infinite if it did not. */
    private final double clipSigmas;

    NoiseModel(ChannelProfile channel) {
        this.channel = channel;
        gainBelow = new double[channel.bins() + 1];
        double quiet = 0;
        for (int bin = 0; bin < channel.bins(); bin++) {
            double gain = channel.gain()[bin];
            gainBelow[bin + 1] = gainBelow[bin] + gain;
            quiet += channel.noise()[bin] > 0
                    ? gain * Math.min(2, channel.quietNoise()[bin] / channel.noise()[bin])
                    : gain;
        }
        double share = 1 - quiet / gainBelow[channel.bins()];
        distortionShare = share > MIN_DISTORTION_SHARE ? share : 0;
        double sigmas = 0;
        while (channel.clippedShare() > 0 && 2 * Gaussian.tail(sigmas) > channel.clippedShare()) {
            sigmas += 0.01;
        }
        clipSigmas = channel.clippedShare() > 0 ? sigmas : Double.POSITIVE_INFINITY;
    }

    /** Whether a waveform could be clipped by the capture, which a narrow channel hides from the wide probe. */
    boolean overloads(Waveform waveform) {
        double probePower = Math.pow(10, channel.probeLevelDb() / 10) * meanGain(0, channel.sampleRate() / 2);
        return heardRatio(waveform) > Math.max(2, MAX_HEARD_RMS * MAX_HEARD_RMS / probePower);
    }

    /** The noise under a waveform over that under the probe, at the frequencies that get through. */
    double growth(Waveform waveform) {
        return 1 + distortionShare * (distortionGrowth(waveform) - 1);
    }

    /** The noise in each bin under a waveform. */
    double[] spectrum(Waveform waveform) {
        double growth = growth(waveform);
        double[] noise = new double[channel.bins()];
        for (int bin = 0; bin < noise.length; bin++) {
            double probed = channel.noise()[bin];
            // Less distortion leaves hum as loud as it was.
            noise[bin] = Math.max(probed * growth, growth < 1 ? Math.min(probed, channel.quietNoise()[bin]) : 0);
        }
        return noise;
    }

    private double distortionGrowth(Waveform waveform) {
        double sent = sentRatio(waveform);
        double heard = heardRatio(waveform);
        if (Double.isInfinite(clipSigmas)) {
            // Companding follows what is heard, and a soft limit the cube of what is sent. Rounding stays as it is.
            return Math.max(1, Math.max(heard, sent * sent * sent));
        }
        // The clipping may be before the channel's filters or after them.
        double louder = Math.max(sent, heard);
        double hard = louder * clippingNoise(clipSigmas / Math.sqrt(louder)) / clippingNoise(clipSigmas);
        // A soft limit also flattens peaks, and its distortion fades far more slowly.
        return Math.max(hard, louder * louder * louder);
    }

    /** The power that clipping a Gaussian signal of unit power adds, besides lowering its gain. */
    static double clippingNoise(double sigmas) {
        double beyond = 2 * Gaussian.tail(sigmas);
        double density = Math.exp(-sigmas * sigmas / 2) / Math.sqrt(2 * Math.PI);
        return Math.max(0, (1 + sigmas * sigmas) * beyond - 2 * sigmas * density - beyond * beyond);
    }

    private double sentRatio(Waveform waveform) {
        return Math.pow(10, (waveform.levelDb() - channel.probeLevelDb()) / 10);
    }

    private double heardRatio(Waveform waveform) {
        double half = waveform.symbolRate() / 2;
        return sentRatio(waveform)
                * meanGain(Math.max(0, waveform.centreHz() - half), waveform.centreHz() + half)
                / meanGain(0, channel.sampleRate() / 2);
    }

    private double meanGain(double lowHz, double highHz) {
        int from = (int) (lowHz / channel.binHz());
        int to = Math.min(channel.bins(), (int) (highHz / channel.binHz()) + 1);
        return (gainBelow[to] - gainBelow[from]) / (to - from);
    }
}
