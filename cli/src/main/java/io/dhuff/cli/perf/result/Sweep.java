package io.dhuff.cli.perf.result;

import io.dhuff.Carrier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tests of a sweep, by SNR and then by arity.
 *
 * @param plan the same for each test, but for the SNR
 */
public record Sweep(Plan plan, Carrier carrier, boolean virtualTime, List<Point> points) {
    public boolean usesModem() {
        return points.get(0).modem();
    }

    /** A sweep is expected to pass what the line can carry, so it fails only if every test does. */
    public @Nullable String error() {
        return points.stream().anyMatch(point -> point.flow() != null)
                ? null
                : "every test failed: "
                        + points.get(points.size() - 1).outcome().error();
    }
}
