package io.dhuff.cli.eval;

import java.util.List;
import java.util.Map;

/**
 * Which mode to use.
 *
 * @param best the cheapest that is nearly as small as any
 * @param forSecrets the same, among those in which no message's size tells about another
 */
record Advice(Mode best, Mode forSecrets) {
    /** A saving under this is not worth a codebook to look after, or more memory for each connection. */
    private static final double NEARLY = 1.03;

    /** The modes come in order of what they cost to run. */
    static Advice from(Map<Mode, Long> wireBytes) {
        List<Mode> all = List.copyOf(wireBytes.keySet());
        return new Advice(
                choose(all, wireBytes),
                choose(all.stream().filter(mode -> !mode.remembers()).toList(), wireBytes));
    }

    private static Mode choose(List<Mode> modes, Map<Mode, Long> wireBytes) {
        long least = modes.stream().mapToLong(wireBytes::get).min().orElseThrow();
        return modes.stream()
                .filter(mode -> wireBytes.getOrDefault(mode, Long.MAX_VALUE) <= NEARLY * least)
                .findFirst()
                .orElseThrow();
    }
}
