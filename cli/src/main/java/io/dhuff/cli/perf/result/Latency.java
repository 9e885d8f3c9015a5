package io.dhuff.cli.perf.result;

import org.HdrHistogram.Histogram;

/**
 * Round trips, in nanoseconds.
 *
 * @param unsent messages of a paced test whose turn had come but which never left; each counts with its wait so far
 */
public record Latency(Mode mode, Histogram roundTrips, long unsent) {
    public enum Mode {
        /** Each message leaves when the one before is back. */
        ONE_AT_A_TIME,
        /** Messages keep to a timetable, and each is timed from when it should have left. */
        PACED,
        /** A few short messages after a throughput test, one at a time. */
        IDLE
    }

    public static Histogram newHistogram() {
        return new Histogram(3);
    }

    public Latency plus(Latency other) {
        Histogram both = newHistogram();
        both.add(roundTrips);
        both.add(other.roundTrips);
        return new Latency(mode, both, unsent + other.unsent);
    }

    public double millisAt(double percentile) {
        return roundTrips.getValueAtPercentile(percentile) / 1e6;
    }
}
