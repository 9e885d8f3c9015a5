package io.dhuff.internal.modem.plan;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.line.ldpc.LevelLayout;
import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.Rehearsal.Length;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the arity and parity for one waveform: roughly, to compare it with others, and then with care. */
final class Audition {
    /**
     * Levels this many deviations of the noise apart are mistaken once in 80. LDPC alone would do best at 3.3, but
     * there the equaliser's feedback and the loops would be fed one wrong decision in ten.
     */
    private static final double USUAL_SPACING_SIGMAS = 5;

    /** Closer than this, so many decisions are wrong that the loops have half their gain. */
    private static final double LEAST_SPACING_SIGMAS = 4.1;

    /** Multiples of the rough arity that are tried with care. */
    private static final double[] ARITY_RATIOS = {1.15, 1.07, 1, 0.9, 0.8, 0.7};

    /** Much more than Gaussian noise needs at the usual spacing, so errors come in bursts, and fewer levels may do better. */
    private static final double BURSTY_PARITY_BITS = 0.45;

    // The share of an arity to try next.
    private static final double AFTER_FAILURE = 0.7;
    private static final double AFTER_BURSTS = 0.8;

    // With this share of its decisions wrong, a receiver cannot tell how large the noise is. With few levels it can.
    private static final double HOPELESS_WRONG_SHARE = 0.4;
    private static final int GAUGING_ARITY = 3;

    /** How many times as many levels as the data the parity may have, and not be crowded. */
    private static final double MAX_CROWDING = 1.25;

    private static final int SPARE_PARITY = 2;

    private static final int MAX_GUESSES = 5;

    /** Rehearsed while the true need is unknown. */
    private static final int TRIAL_LDPC_PERCENT = 10;

    /**
     * What a waveform can carry.
     *
     * @param snr after the equaliser, with the margin's noise
     */
    record Verdict(ModemSetting setting, double snr) {
        double bitsPerSecond() {
            return setting.payloadBitsPerSecond();
        }

        double spacingSigmas() {
            return Math.sqrt(12 * snr / (setting.arity() * setting.arity() - 1));
        }

        Verdict with(UnaryOperator<ModemSetting> change) {
            return new Verdict(change.apply(setting), snr);
        }
    }

    /** A setting that has proved safe, or else the one to try next. */
    record Outcome(Verdict verdict, boolean safe) {}

    private final Rehearsal rehearsal;
    private final Waveform waveform;
    private final Margin margin;
    private final boolean ldpc;

    /** Settings must work with the margin used up. Without {@code ldpc} they have only Reed-Solomon parity. */
    Audition(Rehearsal rehearsal, Waveform waveform, Margin margin, boolean ldpc) {
        this.rehearsal = rehearsal;
        this.waveform = waveform;
        this.margin = margin;
        this.ldpc = ldpc;
    }

    /** Null if no setting is safe. The guess of the SNR, and the least rate of interest, only save rehearsals. */
    @Nullable
    Verdict rough(double guessedSnr, double minBitsPerSecond) {
        Verdict best = null;
        int arity = arityAt(guessedSnr, USUAL_SPACING_SIGMAS);
        int highest = Radix.MAX_ARITY;
        for (int guess = 0; guess < MAX_GUESSES; guess++) {
            RehearsalResult heard = rehearse(arity, 0);
            Verdict verdict = verdictOn(heard);
            if (best != null && (verdict == null || verdict.bitsPerSecond() <= best.bitsPerSecond())) {
                break;
            }
            best = verdict;
            int next;
            if (verdict == null || isBursty(verdict.setting)) {
                highest = Math.max(2, (int) (arity * (verdict == null ? AFTER_FAILURE : AFTER_BURSTS)));
                next = highest;
            } else {
                next = Math.min(highest, arityAt(verdict.snr, USUAL_SPACING_SIGMAS));
            }
            // Near the best arity, a tenth more or less changes little.
            if (Math.abs(next - arity) <= arity / 10 || mostAt(next) < minBitsPerSecond) {
                break;
            }
            arity = heard.wrongShare() > HOPELESS_WRONG_SHARE ? Math.min(next, GAUGING_ARITY) : next;
        }
        return best;
    }

    /** The verdicts on the arities around a rough one's, with LDPC parity on its own levels. */
    List<Verdict> around(Verdict rough) {
        List<Verdict> candidates = new ArrayList<>();
        for (int arity : aritiesAround(rough)) {
            boolean hopeless = candidates.stream().anyMatch(other -> other.bitsPerSecond() > mostAt(arity));
            Verdict verdict = hopeless || (ldpc && isCrowded(arity))
                    ? null
                    : verdictOn(rehearse(arity, ldpc ? TRIAL_LDPC_PERCENT : 0));
            if (verdict != null) {
                candidates.add(verdict);
            }
        }
        return candidates;
    }

    /** Gives a setting a long rehearsal, in which every block must arrive, with the margin used up and without. */
    Outcome confirm(ModemSetting tried) {
        RehearsalResult heard = rehearsal.run(tried, margin, Length.LONG, null);
        double snr = heard.snr();
        if (heard.isIntact()) {
            // A margin can also flatter: an equaliser that is trained in more noise leans less on its feedback.
            RehearsalResult expected = rehearsal.run(tried, Margin.NONE, Length.LONG, null);
            heard = expected.isIntact() ? heard : expected;
        }
        ModemSetting needed = tried.ldpcPercent() > 0 ? Protection.withLdpc(heard) : Protection.withoutLdpc(heard);
        if (needed == null) {
            return new Outcome(new Verdict(withFewerLevels(tried), snr), false);
        }
        ModemSetting next = stronger(heard.isIntact() ? tried : reinforced(tried), needed);
        if (heard.isIntact() && next.ldpcPercent() > 0) {
            // A rehearsal is too short for the worst clipped peaks of a recording, and this is cheap.
            int parity = Math.min(ModemSetting.MAX_PARITY, next.parity() + SPARE_PARITY);
            next = new ModemSetting(
                    waveform,
                    next.arity(),
                    parity,
                    next.ldpcPercent() + (next.ldpcPercent() < ModemSetting.MAX_LDPC_PERCENT ? 1 : 0));
        }
        return new Outcome(new Verdict(next, snr), heard.isIntact());
    }

    static ModemSetting withFewerLevels(ModemSetting setting) {
        int arity = uncrowded(Math.max(2, (int) (setting.arity() * AFTER_BURSTS)));
        return new ModemSetting(setting.waveform(), arity, setting.parity(), setting.ldpcPercent());
    }

    /**
     * The highest arity up to this one whose LDPC parity has hardly more levels than the data. Just above 2^b / 1.7 the
     * parity's levels are far closer than the data's, which the equaliser may not bear.
     */
    private static int uncrowded(int most) {
        int arity = most;
        while (isCrowded(arity)) {
            arity--;
        }
        return arity;
    }

    /** Crowded parity can pass a rehearsal, and still lose a block in some hundreds. */
    static ModemSetting uncrowded(ModemSetting setting) {
        int arity = setting.ldpcPercent() > 0 ? uncrowded(setting.arity()) : setting.arity();
        return new ModemSetting(setting.waveform(), arity, setting.parity(), setting.ldpcPercent());
    }

    private static boolean isCrowded(int arity) {
        return 1 << LevelLayout.parityBits(arity) > MAX_CROWDING * arity;
    }

    /** From high to low. */
    private static int[] aritiesAround(Verdict rough) {
        int arity = rough.setting.arity();
        int most = Math.max(arity, arityAt(rough.snr, LEAST_SPACING_SIGMAS));
        return IntStream.concat(
                        IntStream.of(uncrowded(arity), arity + 1),
                        Arrays.stream(ARITY_RATIOS).mapToInt(ratio -> (int) Math.round(ratio * arity)))
                .mapToObj(each -> Math.max(2, Math.min(most, each)))
                .distinct()
                .sorted(Comparator.reverseOrder())
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private RehearsalResult rehearse(int arity, int ldpcPercent) {
        ModemSetting trial = new ModemSetting(waveform, arity, Protection.MIN_PARITY, ldpcPercent);
        return rehearsal.run(trial, margin, Length.SHORT, null);
    }

    private @Nullable Verdict verdictOn(RehearsalResult heard) {
        ModemSetting setting = Protection.choose(heard, ldpc);
        return setting == null ? null : new Verdict(setting, heard.snr());
    }

    /** The bits a second of an arity with the least parity. */
    private double mostAt(int arity) {
        return new ModemSetting(waveform, arity, Protection.MIN_PARITY, 0).payloadBitsPerSecond();
    }

    private static boolean isBursty(ModemSetting setting) {
        BlockHeader block = setting.fullBlock();
        double parityShare = 1 - (double) block.contentDigits() / block.bodySamples();
        return parityShare * Radix.of(setting.arity()).bitsPerDigit() > BURSTY_PARITY_BITS;
    }

    /** With a step more of the parity that does most of the work. */
    static ModemSetting reinforced(ModemSetting setting) {
        int parity = setting.parity();
        int percent = setting.ldpcPercent();
        return new ModemSetting(
                setting.waveform(),
                setting.arity(),
                percent > 0 ? parity : Math.min(ModemSetting.MAX_PARITY, parity + 1 + parity / 4),
                percent > 0 ? Math.min(ModemSetting.MAX_LDPC_PERCENT, percent + 2 + percent / 8) : 0);
    }

    /** With as much of each parity as either has. */
    private static ModemSetting stronger(ModemSetting first, ModemSetting second) {
        return new ModemSetting(
                first.waveform(),
                first.arity(),
                Math.max(first.parity(), second.parity()),
                Math.max(first.ldpcPercent(), second.ldpcPercent()));
    }

    /** Levels of unit power are the root of 12 / (D^2 - 1) apart. */
    private static int arityAt(double snr, double spacingSigmas) {
        double arity = Math.sqrt(1 + 12 * snr / (spacingSigmas * spacingSigmas));
        return (int) Math.max(2, Math.min(Radix.MAX_ARITY, Math.round(arity)));
    }
}
