package io.dhuff.internal.modem.live;

import io.dhuff.internal.modem.Waveform;
import java.util.List;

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

    /** How many waveforms in a row were never heard. Each is followed by a more cautious, round and round. */
    private int failures;

    private boolean onTrial;
    private long patienceNanos = FIRST_PATIENCE_NANOS;
    private long heardSinceNanos = -1;
    private long steadyNanos;
    private double settledSnrDb;

    Waveform choose(Candidates candidates) {
        List<Waveform> waveforms = candidates.inOrder();
        failures = onTrial ? (failures + 1) % waveforms.size() : failures;
        onTrial = true;
        heardSinceNanos = -1;
        return waveforms.get(failures);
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
