package io.dhuff.cli.perf.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a test ended.
 *
 * @param start null if it never started
 * @param flows the totals; after a failure, of the intervals that were reported before it
 * @param serverOutput what the server printed of the test, if the client asked for that
 */
public record Outcome(
        @Nullable Start start,
        List<Flow> flows,
        @Nullable Latency latency,
        Cpu localCpu,
        Cpu remoteCpu,
        @Nullable String serverOutput,
        @Nullable String error) {
    public static Outcome failure(String error) {
        return new Outcome(null, List.of(), null, Cpu.NONE, Cpu.NONE, null, error);
    }
}
