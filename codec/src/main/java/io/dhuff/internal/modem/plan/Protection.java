package io.dhuff.internal.modem.plan;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Grouping;
import io.dhuff.internal.line.ldpc.LevelLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sizes both codes for the errors of a rehearsal. LDPC parity must make up for what the values leave unknown about their
 * levels. That is summed from the errors themselves, since an equaliser's are neither Gaussian nor independent.
 * Reed-Solomon parity takes the errors that are too large for LDPC to see, or all of them if that costs less.
 */
final class Protection {
    /** Even a perfect rehearsal gets this much Reed-Solomon parity, against a click, and LDPC's rare leftovers. */
    static final int MIN_PARITY = 3;

    /** The decoder does as an ideal one would with errors this much larger: 0.75 dB. */
    private static final double GAP = 1.09;

    /** The decoder is never surer of a bit than this, so a wrong one costs no more. */
    private static final double MAX_BITS_PER_ERROR = 8;

    /** The decoder weighs values as if levels were this many deviations apart at most, whatever the true noise. */
    private static final double MAX_SPACING_SIGMAS = 5;

    /** Errors with one cause mostly fall within one stretch of this many digits. */
    private static final int STRETCH_DIGITS = 256;

    private static final double DEVIATIONS = 2;

    /** The coded bits repeat every four levels. */
    private static final double UNSEEN_LEVELS = 2;

    /** Unseen errors come from clipped peaks, and less noise does not make them rarer. */
    private static final double MAX_LOSS_TO_UNSEEN = 1e-4;

    /** Of the worst block in some dozens, so about one in a hundred of all, as for LDPC. The margin does the rest. */
    private static final double MAX_LOSS_TO_NOISE = 0.1;

    /**
     * What some values leave unknown, in bits.
     *
     * @param mean for each digit
     * @param variance of a sum over many digits, for each of them
     * @param worstStretch how far the worst stretch was above the mean
     */
    private record Doubt(double mean, double variance, double worstStretch) {}

    private Protection() {}

    /** The rehearsed waveform and arity with the cheapest parity that is enough; null if none is. */
    static @Nullable ModemSetting choose(RehearsalResult heard, boolean ldpc) {
        ModemSetting plain = withoutLdpc(heard);
        ModemSetting soft = ldpc ? withLdpc(heard) : null;
        return plain == null || (soft != null && soft.payloadBitsPerSecond() > plain.payloadBitsPerSecond())
                ? soft
                : plain;
    }

    static @Nullable ModemSetting withoutLdpc(RehearsalResult heard) {
        int strength = heard.isComplete() ? parityFor(heard, 0.5, MAX_LOSS_TO_NOISE) : 0;
        return strength == 0
                ? null
                : new ModemSetting(heard.setting().waveform(), heard.setting().arity(), strength, 0);
    }

    static @Nullable ModemSetting withLdpc(RehearsalResult heard) {
        if (!heard.isComplete()) {
            return null;
        }
        ModemSetting tried = heard.setting();
        int arity = tried.arity();
        int parityBits = LevelLayout.parityBits(arity);
        double variance = (arity * arity - 1) / 12.0 / heard.snr();
        double closeness = ((1 << parityBits) - 1.0) / (arity - 1);
        Doubt data = doubt(heard.dataErrors(), variance);
        Doubt parity = tried.ldpcPercent() == 0 ? data : doubt(heard.parityErrors(), variance * closeness * closeness);
        // Without a rehearsal of its own levels, parity is taken to be like the data.
        double carried = (tried.ldpcPercent() == 0 ? Math.log(arity) / Math.log(2) : parityBits) - parity.mean;
        int strength = parityFor(heard, UNSEEN_LEVELS, MAX_LOSS_TO_UNSEEN);
        for (int percent = 1; percent <= ModemSetting.MAX_LDPC_PERCENT && strength > 0; percent++) {
            ModemSetting setting = new ModemSetting(tried.waveform(), arity, strength, percent);
            LevelLayout block = setting.fullBlock().levels();
            double needed = block.digits() * data.mean
                    + DEVIATIONS * Math.sqrt(block.digits() * data.variance + block.paritySamples() * parity.variance)
                    + Math.max(data.worstStretch, parity.worstStretch);
            if (block.paritySamples() * carried >= needed) {
                return setting;
            }
        }
        return null;
    }

    private static Doubt doubt(List<float[]> blocks, double noiseVariance) {
        double variance = Math.max(noiseVariance * GAP * GAP, 1 / (MAX_SPACING_SIGMAS * MAX_SPACING_SIGMAS));
        double sum = 0;
        double squares = 0;
        double worst = 0;
        int stretches = 0;
        double stretch = 0;
        int digits = 0;
        for (float[] errors : blocks) {
            for (float error : errors) {
                stretch += unknownBits(GAP * error, variance);
                if (++digits % STRETCH_DIGITS == 0) {
                    sum += stretch;
                    squares += stretch * stretch;
                    worst = Math.max(worst, stretch);
                    stretches++;
                    stretch = 0;
                }
            }
        }
        double mean = sum / Math.max(1, stretches);
        double spread = Math.max(0, squares / Math.max(1, stretches) - mean * mean);
        return new Doubt(mean / STRETCH_DIGITS, spread / STRETCH_DIGITS, worst - mean);
    }

    /** Minus the logarithm of the chance that a decoder gives to the right level, against the neighbour on that side. */
    static double unknownBits(double errorLevels, double variance) {
        double logOddsAgainst = (2 * Math.abs(errorLevels) - 1) / (2 * variance);
        // An error of zero is mostly a value beyond an outer level.
        return errorLevels == 0 ? 0 : Math.min(MAX_BITS_PER_ERROR, Math.log1p(Math.exp(logOddsAgainst)) / Math.log(2));
    }

    /** The least Reed-Solomon parity for the errors above a size, if every block were like the worst; 0 if none will do. */
    private static int parityFor(RehearsalResult heard, double minErrorLevels, double maxLoss) {
        int symbolDigits = Grouping.of(heard.setting().arity()).dataDigits();
        int worst = 0;
        for (float[] errors : heard.dataErrors()) {
            int wrong = 0;
            for (int i = 0, lastSymbol = -1; i < errors.length; i++) {
                if (Math.abs(errors[i]) > minErrorLevels && i / symbolDigits != lastSymbol) {
                    lastSymbol = i / symbolDigits;
                    wrong++;
                }
            }
            worst = Math.max(worst, wrong);
        }
        ModemSetting tried = heard.setting();
        for (int code = MIN_PARITY; code < BlockHeader.STRENGTH_CODES; code++) {
            int strength = BlockHeader.strengthOf(code);
            int codewords = new ModemSetting(tried.waveform(), tried.arity(), strength, 0)
                    .fullBlock()
                    .codewords();
            if (codewords * chanceOfMore(strength, (double) worst / codewords) < maxLoss) {
                return strength;
            }
        }
        return 0;
    }

    /** The chance that a Poisson count with this mean is above a limit. */
    static double chanceOfMore(int limit, double mean) {
        double term = Math.exp(-mean);
        double sum = term;
        for (int count = 1; count <= limit; count++) {
            term *= mean / count;
            sum += term;
        }
        return 1 - sum;
    }
}
