package io.dhuff.bench.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The clock, and the parts that act by it. They take turns on one thread, and idle time is skipped. */
final class World {
    static final long NEVER = Long.MAX_VALUE;

    private static final long ROUND_NANOS = 10_000;
    private static final int MAX_ROUNDS = 300_000;

    interface Part {
        /** When it next has something to do. */
        long dueNanos();

        void takeTurn();
    }

    private final List<Part> parts = new ArrayList<>();
    private final @Nullable List<String> trace;
    private long nowNanos;
    private int rounds;
    private @Nullable Part acting;
    private @Nullable Violation violation;

    World(@Nullable List<String> trace) {
        this.trace = trace;
    }

    <P extends Part> P add(P part) {
        parts.add(part);
        return part;
    }

    long nowNanos() {
        return nowNanos;
    }

    long nowMillis() {
        return TimeUnit.NANOSECONDS.toMillis(nowNanos);
    }

    long nanosAfter(long millis) {
        return nowNanos + TimeUnit.MILLISECONDS.toNanos(millis);
    }

    /** Work takes time, in which nothing else happens. */
    void spend(long nanos) {
        nowNanos += nanos;
    }

    boolean isActing(Part part) {
        return part.equals(acting);
    }

    /** A part may call this in its own turn, to let the others go on while it stands still. */
    void runFor(long millis) {
        long endNanos = nanosAfter(millis);
        while (nowNanos < endNanos && violation == null) {
            long dueNanos = endNanos;
            for (Part part : parts) {
                dueNanos = Math.min(dueNanos, part.dueNanos());
            }
            nowNanos = Math.max(nowNanos, dueNanos);
            runRound();
        }
    }

    /** Gives one turn to each part that is due. */
    void runRound() {
        Part outer = acting;
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            if (part.dueNanos() <= nowNanos) {
                acting = part;
                part.takeTurn();
            }
        }
        acting = outer;
        nowNanos += ROUND_NANOS;
        check(++rounds < MAX_ROUNDS, Rule.NOTHING_SPINS, "the loops", "never come to rest");
    }

    /** Keeps the first violation. It cannot be thrown, since Netty would catch it. */
    void check(boolean holds, Rule rule, Object who, Object what) {
        if (!holds && violation == null) {
            violation = new Violation(rule, (who instanceof Party ? "one side" : who) + " " + what);
            note(who, "VIOLATION", what);
        }
    }

    @Nullable
    Violation violation() {
        return violation;
    }

    void note(Object who, String verb, Object what) {
        if (trace != null && (violation == null || verb.equals("VIOLATION"))) {
            trace.add("%10.2f ms  %s %s %s".formatted(nowNanos / 1e6, who, verb, what));
        }
    }
}
