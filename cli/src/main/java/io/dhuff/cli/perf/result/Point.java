package io.dhuff.cli.perf.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One test of a sweep.
 *
 * @param snrDb the simulated SNR, if there is one
 * @param arity the one asked for; null for the automatic choice
 * @param modem whether it went through the modem
 */
public record Point(
        @Nullable Double snrDb, @Nullable Integer arity, boolean modem, List<Span> intervals, Outcome outcome) {
    private static final String INTERRUPTED = "interrupted";

    /** A test that Ctrl-C kept from starting or from finishing. */
    public static Point interrupted(@Nullable Double snrDb, @Nullable Integer arity, boolean modem) {
        return new Point(snrDb, arity, modem, List.of(), Outcome.failure(INTERRUPTED));
    }

    public boolean isFinished() {
        return !INTERRUPTED.equals(outcome.error());
    }

    public Point(@Nullable Double snrDb, @Nullable Integer arity, List<Span> intervals, Outcome outcome) {
        this(snrDb, arity, false, intervals, outcome);
    }

    /** The SNR that the line's digits meet, if it is known. Above a modem's equaliser it can only be estimated. */
    public @Nullable Double lineSnrDb() {
        Flow flow = flow();
        return !modem ? snrDb : flow == null ? null : flow.received().snrDb();
    }

    /** The totals; null if the test failed. */
    public @Nullable Flow flow() {
        return outcome.error() == null ? outcome.flows().get(0) : null;
    }
}
