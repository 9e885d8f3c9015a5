package io.dhuff.cli.perf.result;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of a receiver on the levels carrier as a test ends.
 *
 * @param ldpcShare of the samples of a full block
 * @param histogram counts of amplitudes in equal bins, from minus to plus {@code histogramLimit}
 */
public record Reception(
        int paritySymbols,
        double ldpcShare,
        double gain,
        double offset,
        double histogramLimit,
        List<Long> histogram,
        List<Double> thresholds,
        @Nullable Tuning modem) {
    /** The waveform that a modem was receiving, and its rms signal over the error. */
    public record Tuning(double symbolRate, double centreHz, double snrDb) {}

    public Reception {
        histogram = List.copyOf(Objects.requireNonNull(histogram, "histogram"));
        thresholds = List.copyOf(Objects.requireNonNull(thresholds, "thresholds"));
    }
}
