package io.dhuff.internal.modem.live;

import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.ChannelProfile;
import io.dhuff.internal.modem.plan.Planner;
import java.util.Arrays;
import java.util.List;

/**
 * The waveforms that suit a measured channel.
 *
 * @param best for the noise that was measured
 * @param careful for 6 dB more
 * @param safe for 12 dB more
 */
record Candidates(Waveform best, Waveform careful, Waveform safe) {
    static Candidates plan(ChannelProfile channel) {
        return new Candidates(plan(channel, 1), plan(channel, 4), plan(channel, 16));
    }

    private static Waveform plan(ChannelProfile channel, double noiseFactor) {
        ChannelProfile noisier = new ChannelProfile(
                channel.sampleRate(),
                channel.gain(),
                times(noiseFactor, channel.noise()),
                times(noiseFactor, channel.quietNoise()),
                channel.probeLevelDb(),
                channel.impulseResponse(),
                channel.clippedShare(),
                channel.gainWanderDb());
        return Planner.waveformFor(noisier).orElse(Waveform.robust(channel.sampleRate()));
    }

    private static double[] times(double factor, double[] powers) {
        return Arrays.stream(powers).map(power -> power * factor).toArray();
    }

    /** In the order in which they are tried. The last needs no measurement to be right. */
    List<Waveform> inOrder() {
        return List.of(best, careful, safe, Waveform.robust(best.sampleRate()));
    }
}
