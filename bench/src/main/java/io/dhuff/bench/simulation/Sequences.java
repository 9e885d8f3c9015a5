package io.dhuff.bench.simulation;

import io.netty.channel.ChannelPipeline;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Plays the scenarios of a range of seeds: {@code Sequences COUNT [FIRST_SEED]}. For each kind of violation it prints
 * the first seed's scenario, shrunk, and then exits with 1. With a count of 1 it also prints each event.
 */
public final class Sequences {
    private final Consumer<ChannelPipeline> tamper;

    Sequences(Consumer<ChannelPipeline> tamper) {
        this.tamper = tamper;
    }

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        if (args.length < 1 || args.length > 2 || !String.join("", args).matches("\\d+")) {
            System.err.println("usage: Sequences COUNT [FIRST_SEED]");
            System.exit(2);
        }
        long count = Long.parseLong(args[0]);
        long firstSeed = args.length > 1 ? Long.parseLong(args[1]) : 0;
        long startNanos = System.nanoTime();
        Sequences sequences = new Sequences(pipeline -> {});
        Map<Violation, List<Long>> found = sequences.search(firstSeed, count);
        found.forEach((violation, seeds) -> System.out.printf(
                "%d times: %s%n%n", seeds.size(), sequences.explain(seeds.get(0), violation, count == 1)));
        System.out.printf(
                "%d sequences from seed %d in %.0f s: %d with a violation%n",
                count,
                firstSeed,
                (System.nanoTime() - startNanos) / 1e9,
                found.values().stream().mapToInt(List::size).sum());
        System.exit(found.isEmpty() ? 0 : 1);
    }

    /** Returns the seeds of each kind of violation. */
    Map<Violation, List<Long>> search(long firstSeed, long count) {
        Map<Violation, List<Long>> found = new LinkedHashMap<>();
        for (long seed = firstSeed; seed < firstSeed + count; seed++) {
            Violation violation = play(Dice.draw(seed), null);
            if (violation != null) {
                found.computeIfAbsent(violation, kind -> new ArrayList<>()).add(seed);
            }
        }
        return found;
    }

    String explain(long seed, Violation violation, boolean withEvents) {
        Scenario shrunk = Dice.draw(seed).shrink(scenario -> violation.equals(play(scenario, null)));
        List<String> lines = new ArrayList<>();
        lines.add("%s: %s, as in seed %d".formatted(violation.rule(), violation.detail(), seed));
        lines.add(shrunk.toString());
        if (withEvents) {
            play(shrunk, lines);
        }
        return String.join("\n", lines);
    }

    @Nullable
    Violation play(Scenario scenario, @Nullable List<String> trace) {
        return new Trial(scenario, trace, tamper).play();
    }
}
