package io.dhuff.bench.load;

import io.dhuff.bench.load.Workload.Measure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Message rates and idle memory of this build beside another's: {@code BesideRelease JAR [JVMS]}. The two take short
 * rounds in turn, so that both meet the same machine, and in several JVMs, since each compiles a little differently.
 */
public final class BesideRelease {
    private static final double TOLERANCE = 0.05;
    private static final int WARM_UP_ROUNDS = 8;
    private static final int ROUNDS = 7;

    private record Pair(double release, double now) {
        double ratio() {
            return now / release;
        }
    }

    private BesideRelease() {}

    public static void main(String[] args) {
        Load.runAndExit(() -> {
            Load.check(args.length == 1 || args.length == 2, "usage: BesideRelease JAR [JVMS]");
            Map<Measure, List<Pair>> results = new EnumMap<>(Measure.class);
            for (int jvms = args.length > 1 ? Integer.parseInt(args[1]) : 5; jvms > 0; jvms--) {
                try (ChildProcess release = new ChildProcess(Workload.class, Path.of(args[0]));
                        ChildProcess now = new ChildProcess(Workload.class, null)) {
                    for (Measure measure : Measure.values()) {
                        results.computeIfAbsent(measure, none -> new ArrayList<>())
                                .addAll(alternate(measure, release, now));
                    }
                }
            }
            System.out.printf("%-46s %9s %10s  ratio  quartiles%n", "medians", "release", "this build");
            boolean met = true;
            for (Measure measure : Measure.values()) {
                met &= report(measure, results.getOrDefault(measure, List.of()));
            }
            Load.check(met, "this build is over 5% worse than the release");
            return null;
        });
    }

    private static List<Pair> alternate(Measure measure, ChildProcess release, ChildProcess now) throws IOException {
        int warmUp = measure.isMemory() ? 1 : WARM_UP_ROUNDS;
        List<Pair> pairs = new ArrayList<>();
        while (pairs.size() < warmUp + (measure.isMemory() ? 1 : ROUNDS)) {
            pairs.add(new Pair(
                    Double.parseDouble(release.ask(measure.name())), Double.parseDouble(now.ask(measure.name()))));
        }
        return pairs.subList(warmUp, pairs.size());
    }

    /** Returns whether the target is met. */
    private static boolean report(Measure measure, List<Pair> pairs) {
        double ratio = quantile(pairs, Pair::ratio, 0.5);
        System.out.printf(
                "%-46s %9.0f %10.0f %6.3f  %.2f-%.2f%n",
                measure.description,
                quantile(pairs, Pair::release, 0.5),
                quantile(pairs, Pair::now, 0.5),
                ratio,
                quantile(pairs, Pair::ratio, 0.25),
                quantile(pairs, Pair::ratio, 0.75));
        return measure.isMemory() ? ratio <= 1 + TOLERANCE : ratio >= 1 - TOLERANCE;
    }

    private static double quantile(List<Pair> pairs, ToDoubleFunction<Pair> figure, double share) {
        return pairs.stream().mapToDouble(figure).sorted().toArray()[(int) (pairs.size() * share)];
    }
}
