package io.dhuff.bench.load;

import io.dhuff.bench.load.Workload.Measure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;

/**
 * Message rates and idle memory of this build beside another's: {@code BesideRelease JAR [JVMS]}. The two take short
 * rounds in turn, so that both meet the same machine, and in several JVMs, since each compiles a little differently.
 */
public final class BesideRelease {
    private static final double TOLERANCE = 0.05;

    /** About five seconds: on two cores, the optimising compiler needs that long. */
    private static final int WARM_UP_ROUNDS = 32;

    private static final int ROUNDS = 11;

    private BesideRelease() {}

    public static void main(String[] args) {
        Load.runAndExit(() -> {
            Load.check(args.length == 1 || args.length == 2, "usage: BesideRelease JAR [JVMS]");
            Map<Measure, Rounds> results = new EnumMap<>(Measure.class);
            for (int jvms = args.length > 1 ? Integer.parseInt(args[1]) : 3; jvms > 0; jvms--) {
                try (ChildProcess release = new ChildProcess(Workload.class, Path.of(args[0]));
                        ChildProcess now = new ChildProcess(Workload.class, null)) {
                    for (Measure measure : Measure.values()) {
                        alternate(measure, release, now, results.computeIfAbsent(measure, none -> new Rounds()));
                    }
                }
            }
            Rounds.printHeading("release", "this build");
            boolean met = true;
            for (Map.Entry<Measure, Rounds> result : results.entrySet()) {
                double ratio = result.getValue().report(result.getKey().description);
                met &= result.getKey().isMemory() ? ratio <= 1 + TOLERANCE : ratio >= 1 - TOLERANCE;
            }
            Load.check(met, "this build is over 5% worse than the release");
            return null;
        });
    }

    private static void alternate(Measure measure, ChildProcess release, ChildProcess now, Rounds rounds)
            throws IOException {
        int warmUp = measure.isMemory() ? 3 : WARM_UP_ROUNDS;
        for (int round = -warmUp; round < (measure.isMemory() ? 1 : ROUNDS); round++) {
            double before = Double.parseDouble(release.ask(measure.name()));
            double after = Double.parseDouble(now.ask(measure.name()));
            if (round >= 0) {
                rounds.add(before, after);
            }
        }
    }
}
