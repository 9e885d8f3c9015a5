package io.dhuff.internal.modem.plan;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Grouping;
import io.dhuff.internal.modem.Waveform;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Chooses the arity and the parity that carry the most through a pattern of errors. */
final class Protection {
    /** With the margin used up, one block in this many may be lost. With it, that is one in many millions. */
    private static final double MAX_BLOCK_LOSS = 1e-3;

    /** A block's header is lost with three wrong symbols of its eight, and there are 56 ways to choose them. */
    private static final int HEADER_FAILURE_WAYS = 56;

    private static final int HEADER_SYMBOL_DIGITS = 10;

    /** Even a perfect rehearsal gets this much parity, against a click. */
    private static final int MIN_PARITY = 4;

    private Protection() {}

    /** The fastest setting that is safe at an SNR by the worst of the patterns; null if there is none. */
    static @Nullable ModemSetting choose(Waveform waveform, List<ErrorPattern> patterns, double snr, int maxArity) {
        ModemSetting best = null;
        for (int arity = maxArity; arity >= 2; arity--) {
            if (best != null
                    && new ModemSetting(waveform, arity, 0).payloadBitsPerSecond() < best.payloadBitsPerSecond()) {
                continue;
            }
            ModemSetting setting = leastParity(waveform, patterns, snr, arity);
            if (setting != null && (best == null || setting.payloadBitsPerSecond() > best.payloadBitsPerSecond())) {
                best = setting;
            }
        }
        return best;
    }

    private static double worst(List<ErrorPattern> patterns, ToDoubleFunction<ErrorPattern> measure) {
        return patterns.stream().mapToDouble(measure).max().orElseThrow();
    }

    private static @Nullable ModemSetting leastParity(
            Waveform waveform, List<ErrorPattern> patterns, double snr, int arity) {
        double headerErrorRate = worst(patterns, errors -> errors.errorRate(2, snr));
        double headerLoss = HEADER_FAILURE_WAYS * Math.pow(HEADER_SYMBOL_DIGITS * headerErrorRate, 3);
        double errorRate = worst(patterns, errors -> errors.errorRate(arity, snr));
        for (int code = MIN_PARITY; code < BlockHeader.STRENGTH_CODES; code++) {
            ModemSetting setting = new ModemSetting(waveform, arity, BlockHeader.strengthOf(code));
            BlockHeader block = setting.fullBlock();
            int codewords = block.codewords();
            double mean = errorRate * block.bodySamples() / codewords;
            double bunching =
                    worst(patterns, errors -> errors.bunching(Grouping.of(arity).dataDigits(), codewords));
            if (headerLoss + codewords * chanceOfMore(setting.parity(), mean, bunching) < MAX_BLOCK_LOSS) {
                return setting;
            }
        }
        return null;
    }

    /** The chance of a count above a limit, by the negative binomial with this mean, and this variance over the mean. */
    static double chanceOfMore(int limit, double mean, double bunching) {
        double excess = Math.max(1e-6, bunching - 1);
        double term = Math.exp(-mean / excess * Math.log1p(excess));
        double sum = term;
        for (int count = 0; count < limit; count++) {
            term *= (mean + count * excess) / (count + 1) / (1 + excess);
            sum += term;
        }
        return 1 - sum;
    }
}
