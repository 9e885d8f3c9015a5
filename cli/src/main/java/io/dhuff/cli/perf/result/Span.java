package io.dhuff.cli.perf.result;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What arrived over a stretch of the receiver's clock: one interval of one stream, or a sum of those. The clock starts
 * again after the omitted time. A ratio with nothing under it is 0, never NaN.
 *
 * @param arity the latest, as is the estimated SNR
 * @param expectedErrors how many of the digits checked should have been wrong, in theory
 */
public record Span(
        long startNanos,
        long endNanos,
        boolean omitted,
        Counts counts,
        int arity,
        @Nullable Double snrDb,
        double expectedErrors) {
    public static final Span EMPTY = new Span(0, 0, false, Counts.ZERO, 0, null, 0);

    public Span {
        Objects.requireNonNull(counts, "counts");
    }

    /** Adds a later interval, or another stream's. */
    public Span plus(Span other) {
        if (equals(EMPTY)) {
            return other;
        }
        return new Span(
                Math.min(startNanos, other.startNanos),
                Math.max(endNanos, other.endNanos),
                omitted,
                counts.plus(other.counts),
                other.arity == 0 ? arity : other.arity,
                other.snrDb == null ? snrDb : other.snrDb,
                expectedErrors + other.expectedErrors);
    }

    public double seconds() {
        return (endNanos - startNanos) / 1e9;
    }

    public double bitsPerSecond() {
        return ratio(8.0 * counts.bytes(), seconds());
    }

    public double messagesPerSecond() {
        return ratio((double) counts.messages(), seconds());
    }

    /** How many times smaller the messages were as coded. */
    public double compression() {
        return ratio((double) counts.bytes(), (double) counts.codedBytes());
    }

    public double bitsPerSample() {
        return ratio(8.0 * counts.bytes(), (double) counts.samples());
    }

    public double symbolErrorRate() {
        return ratio((double) counts.digitErrors(), (double) counts.digitsChecked());
    }

    public double symbolErrorRateInTheory() {
        return ratio(expectedErrors, (double) counts.digitsChecked());
    }

    static double ratio(double over, double under) {
        return under > 0 ? over / under : 0;
    }
}
