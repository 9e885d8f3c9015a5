package io.dhuff.cli.perf.result;

import org.jspecify.annotations.Nullable;

/**
 * What the client knows of the line because it simulates it.
 *
 * @param snrDb the SNR, if it is set and never fades
 */
public record Simulation(@Nullable Double snrDb, @Nullable Double symbolRate) {
    public static final Simulation NONE = new Simulation(null, null);
}
