package io.dhuff.bench.load;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Figures of a peer and of a subject, taken in turn so that each pair met the same machine. */
final class Rounds {
    private record Pair(double peer, double subject) {
        double ratio() {
            return subject / peer;
        }
    }

    private final List<Pair> pairs = new ArrayList<>();

    static void printHeading(String peer, String subject) {
        System.out.printf("%-46s %9s %10s  ratio  quartiles%n", "medians", peer, subject);
    }

    void add(double peer, double subject) {
        pairs.add(new Pair(peer, subject));
    }

    /** Prints a row, and returns the median ratio of subject to peer. */
    double report(String description) {
        double ratio = quantile(Pair::ratio, 0.5);
        System.out.printf(
                "%-46s %9.0f %10.0f %6.3f  %.2f-%.2f%n",
                description,
                quantile(Pair::peer, 0.5),
                quantile(Pair::subject, 0.5),
                ratio,
                quantile(Pair::ratio, 0.25),
                quantile(Pair::ratio, 0.75));
        return ratio;
    }

    private double quantile(ToDoubleFunction<Pair> figure, double share) {
        return pairs.stream().mapToDouble(figure).sorted().toArray()[(int) (pairs.size() * share)];
    }
}
