package io.dhuff.cli.probe;

import io.dhuff.cli.samples.SampleInput;
import io.dhuff.internal.modem.plan.Planner;
import io.dhuff.internal.modem.plan.Planner.Advice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** All that the probe has to say of a recording: what it measured, and what the modem's planner makes of that. */
public final class Survey {
    /** Above this, a lower volume gains more than it loses. */
    private static final double HARMFUL_CLIPPING = 0.002;

    /** No two clocks are this far apart, so one of the rates is not what it is said to be. */
    private static final double ABSURD_OFFSET_PPM = 5000;

    final String name;
    final Measurement measurement;
    final Optional<Advice> advice;

    /** The rate at which the signal was played is NaN if it is not known. Throws, with the cause, if there is none. */
    public Survey(SampleInput input, double sampleRate, boolean ldpc) throws IOException {
        name = input.name();
        measurement = Analysis.of(input, sampleRate);
        advice = Planner.plan(measurement.profile(), ldpc);
    }

    public boolean carriesMessages() {
        return advice.isPresent();
    }

    /** What the user could do better, or should know. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (measurement.clippedShare() > HARMFUL_CLIPPING) {
            warnings.add("the channel clips; lower the volume and probe again");
        }
        if (measurement.disturbed()) {
            warnings.add("a click or a dropout spoiled a moment of the test, so the channel may be better than this");
        }
        if (Math.abs(measurement.clockOffsetPpm()) > ABSURD_OFFSET_PPM) {
            warnings.add("the signal may not have been played at this rate; give the true one with --sample-rate");
        }
        return warnings;
    }
}
