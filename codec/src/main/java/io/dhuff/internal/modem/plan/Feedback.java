package io.dhuff.internal.modem.plan;

import io.dhuff.internal.modem.Waveform;

/**
 * What a waveform loses by leaning on the equaliser's feedback. Theory would use a channel far down its slopes, and let
 * the feedback make up for them. But where that is strong, one wrong decision starts a run of them that can last to the
 * end of the frame. A rehearsal shows this; a choice by formula alone has to allow for it.
 */
final class Feedback {
    /** Each bin is split, since the steep edge of a narrow channel can lie within one. */
    private static final int POINTS_PER_BIN = 4;

    /** Found by trial on channels with slopes, steep edges and echoes. From 0.4 to 1 the rates differ by a few percent. */
    private static final double COST_OF_RELIANCE = 0.4;

    private final double pointHz;

    // Running sums over the points, of log(1 + SNR) and of 1 / (1 + SNR).
    private final double[] logsBelow;
    private final double[] inversesBelow;

    Feedback(ChannelProfile channel) {
        int points = (channel.bins() - 1) * POINTS_PER_BIN;
        pointHz = channel.binHz() / POINTS_PER_BIN;
        logsBelow = new double[points + 1];
        inversesBelow = new double[points + 1];
        for (int point = 0; point < points; point++) {
            // Only a long tail of feedback is needed for a notch at 0 Hz, so the first bin is left out.
            int bin = Math.max(1, point / POINTS_PER_BIN);
            double share = point < POINTS_PER_BIN ? 0 : (point % POINTS_PER_BIN + 0.5) / POINTS_PER_BIN;
            double log = (1 - share) * logSnr(channel, bin) + share * logSnr(channel, bin + 1);
            logsBelow[point + 1] = logsBelow[point] + log;
            inversesBelow[point + 1] = inversesBelow[point] + Math.exp(-log);
        }
    }

    private static double logSnr(ChannelProfile channel, int bin) {
        double signal = Math.pow(10, channel.probeLevelDb() / 10) * channel.gain()[bin];
        return signal > 0 ? Math.log1p(Math.min(1e9, signal / channel.noise()[bin])) : 0;
    }

    /**
     * How much more noise an equaliser without feedback would leave, as a share of what one with it does. With it, the
     * noise is the geometric mean of 1 / (1 + SNR) over the band; without it, the arithmetic mean.
     */
    double reliance(Waveform waveform) {
        double lowHz = Math.max(0, waveform.centreHz() - waveform.symbolRate() / 2);
        int from = Math.min(logsBelow.length - 2, (int) (lowHz / pointHz));
        int to = Math.min(logsBelow.length - 1, (int) ((lowHz + waveform.digitsPerSecond() / 2) / pointHz) + 1);
        double meanLog = (logsBelow[to] - logsBelow[from]) / (to - from);
        return (inversesBelow[to] - inversesBelow[from]) / (to - from) * Math.exp(meanLog) - 1;
    }

    /** How many times the SNR it takes to keep such runs rare. */
    double cost(Waveform waveform) {
        return 1 + COST_OF_RELIANCE * Math.max(0, reliance(waveform));
    }
}
