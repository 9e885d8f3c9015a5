package io.dhuff.cli.perf.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One test of a sweep.
 *
 * @param snrDb the simulated SNR, if there is one
 * @param arity the one asked for; null for the automatic choice
 */
public record Point(@Nullable Double snrDb, @Nullable Integer arity, List<Span> intervals, Outcome outcome) {
    /** The totals; null if the test failed. */
    public @Nullable Flow flow() {
        return outcome.error() == null ? outcome.flows().get(0) : null;
    }
}
