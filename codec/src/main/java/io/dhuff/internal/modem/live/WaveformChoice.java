package io.dhuff.internal.modem.live;

import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.ChannelProfile;
import io.dhuff.internal.modem.plan.Planner;
import java.util.Arrays;

/**
 * Chooses the waveform that the peer sends on, and says when it has stopped suiting the channel. Small changes need no
 * new one: the equaliser follows them, and the line changes its arity.
 */
final class WaveformChoice {
    private static final long SECOND = 1_000_000_000;

    /** The equaliser has settled by then, and the SNR is what later ones are compared with. */
    private static final long SETTLING_NANOS = 2 * SECOND;

    /** A change of one bit a digit. */
    private static final double CHANGE_DB = 6;

    /** The line's highest arity needs no more, so changes above this do not matter. */
    private static final double AMPLE_SNR_DB = 58;

    /** How long a change must last. It doubles each time, so that a restless channel is not measured all day. */
    private static final long FIRST_PATIENCE_NANOS = 3 * SECOND;

    /** A waveform that has held for this long clears the record. A cautious one is then replaced by a bolder. */
    private static final long PROVEN_NANOS = 60 * SECOND;

    /** After each waveform that was never heard, the next is planned for 6 dB more noise. */
    private static final double CAUTION = 4;

    /** Then the robust waveform is tried, and if that fails too the round starts again. */
    private static final int MAX_FAILURES = 3;

    private int failures;
    private boolean onTrial;
    private long patienceNanos = FIRST_PATIENCE_NANOS;
    private long heardSinceNanos = -1;
    private long steadyNanos;
    private double settledSnrDb;

    Waveform choose(ChannelProfile measured) {
        failures = onTrial ? (failures + 1) % (MAX_FAILURES + 1) : failures;
        onTrial = true;
        heardSinceNanos = -1;
        return failures == MAX_FAILURES
                ? Waveform.robust(measured.sampleRate())
                : plan(measured, Math.pow(CAUTION, failures));
    }

    /** The best waveform for a channel like this one, with so many times the noise. */
    static Waveform plan(ChannelProfile channel, double noiseFactor) {
        double[] noise =
                Arrays.stream(channel.noise()).map(power -> power * noiseFactor).toArray();
        return Planner.waveformFor(
                        new ChannelProfile(channel.sampleRate(), channel.gain(), noise, noise, channel.probeLevelDb()))
                .orElse(Waveform.robust(channel.sampleRate()));
    }

    /** Takes the SNR at which the chosen waveform is being heard. Returns whether to measure the channel again. */
    boolean isOutworn(double snrDb, long nowNanos) {
        double usefulDb = Math.min(AMPLE_SNR_DB, snrDb);
        heardSinceNanos = heardSinceNanos < 0 ? nowNanos : heardSinceNanos;
        if (nowNanos - heardSinceNanos < SETTLING_NANOS) {
            settledSnrDb = usefulDb;
            steadyNanos = nowNanos;
            return false;
        }
        onTrial = false;
        if (Math.abs(usefulDb - settledSnrDb) < CHANGE_DB) {
            steadyNanos = nowNanos;
        } else if (nowNanos - steadyNanos >= patienceNanos) {
            patienceNanos = Math.min(PROVEN_NANOS, 2 * patienceNanos);
            failures = 0;
            return true;
        }
        if (steadyNanos - heardSinceNanos < PROVEN_NANOS) {
            return false;
        }
        boolean cautious = failures > 0;
        failures = 0;
        patienceNanos = FIRST_PATIENCE_NANOS;
        return cautious;
    }
}
