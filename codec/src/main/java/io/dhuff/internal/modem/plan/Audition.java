package io.dhuff.internal.modem.plan;

import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.modem.Waveform;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best arity and parity for one waveform. A safe setting makes too few errors in a short rehearsal to show how
 * they bunch, and one long burst loses a block. So one rehearsal is always run where errors are common.
 */
final class Audition {
    /** Levels this many standard deviations of the noise apart are wrong 3 times in 1,000, as at the best settings. */
    private static final double USUAL_SPACING_SIGMAS = 5.9;

    /** This spacing gives 7 in 1,000. */
    private static final double STRESSED_SPACING_SIGMAS = 5.4;

    /** A rehearsal speaks for arities within this share of its own. */
    private static final double ARITY_REACH = 0.1;

    private static final int MAX_GUESSES = 4;

    /**
     * What a waveform can carry.
     *
     * @param snr after the equaliser, with the extra noise
     */
    record Verdict(ModemSetting setting, double snr) {}

    private final Rehearsal rehearsal;
    private final double extraNoiseDb;

    /** Settings must be safe with this much more noise than the channel has. */
    Audition(Rehearsal rehearsal, double extraNoiseDb) {
        this.rehearsal = rehearsal;
        this.extraNoiseDb = extraNoiseDb;
    }

    /** Null if no setting is safe. The guess of the SNR only saves rehearsals. */
    @Nullable
    Verdict judge(Waveform waveform, double guessedSnr) {
        ErrorPattern usual = atUsualArity(waveform, guessedSnr);
        if (usual == null) {
            return null;
        }
        double snr = usual.snr();
        int arity = usual.arity();
        List<ErrorPattern> patterns = new ArrayList<>(List.of(usual));
        if (!usual.isTelling()) {
            double spacingSigmas = Math.sqrt(12 * snr / (arity * arity - 1));
            double stressDb = 20 * Math.log10(spacingSigmas / STRESSED_SPACING_SIGMAS);
            rehearse(waveform, arity, stressDb, patterns);
        }
        ModemSetting setting =
                Protection.choose(waveform, patterns, snr, Math.min(Radix.MAX_ARITY, arity + reach(arity)));
        if (setting != null && setting.arity() < arity - reach(arity)) {
            // Clipped peaks make errors that a formula would not expect at the lower arity.
            rehearse(waveform, setting.arity(), 0, patterns);
            setting = Protection.choose(waveform, patterns, snr, setting.arity());
        }
        return setting == null ? null : new Verdict(setting, snr);
    }

    private void rehearse(Waveform waveform, int arity, double stressDb, List<ErrorPattern> patterns) {
        ErrorPattern errors = rehearsal.run(waveform, arity, extraNoiseDb + stressDb, null);
        if (errors != null) {
            patterns.add(errors);
        }
    }

    /** With too many levels the SNR reads too high, and with too few the sender clips less. */
    private @Nullable ErrorPattern atUsualArity(Waveform waveform, double guessedSnr) {
        int arity = usualArity(guessedSnr);
        for (int guess = 1; ; guess++) {
            ErrorPattern errors = rehearsal.run(waveform, arity, extraNoiseDb, null);
            if (errors == null) {
                return null;
            }
            int usual = usualArity(errors.snr());
            if (Math.abs(usual - arity) <= ARITY_REACH / 2 * arity + 0.5 || guess == MAX_GUESSES) {
                return errors;
            }
            // Values that are all noise read as 0.6 of the arity, whatever the true SNR.
            arity = usual < 0.7 * arity ? Math.max(2, usual * 2 / 3) : usual;
        }
    }

    private static int reach(int arity) {
        return (int) Math.max(1, ARITY_REACH * arity);
    }

    /** Levels of unit power are the root of 12 / (D^2 - 1) apart. */
    private static int usualArity(double snr) {
        double arity = Math.sqrt(1 + 12 * snr / (USUAL_SPACING_SIGMAS * USUAL_SPACING_SIGMAS));
        return (int) Math.max(2, Math.min(Radix.MAX_ARITY, Math.round(arity)));
    }
}
