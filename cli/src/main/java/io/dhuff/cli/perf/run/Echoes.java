package io.dhuff.cli.perf.run;

import io.dhuff.cli.perf.payload.Verifier;
import io.dhuff.cli.perf.result.Latency;
import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.Queue;
import org.HdrHistogram.Histogram;

/** Verifies and times the messages of a latency test as they come back. */
final class Echoes {
    private record Awaited(long dueNanos, boolean counts) {}

    private final Queue<Awaited> awaited = new ArrayDeque<>();
    private final Histogram roundTrips = Latency.newHistogram();
    private final Verifier verifier;
    private final boolean paced;
    private long unsent;

    Echoes(Verifier verifier, boolean paced) {
        this.verifier = verifier;
        this.paced = paced;
    }

    boolean allowsAnother() {
        return paced || awaited.isEmpty();
    }

    /** A paced message is timed from when it was due, so a stall counts against every message that it held back. */
    void sent(long dueNanos, boolean counts) {
        awaited.add(new Awaited(dueNanos, counts));
    }

    void returned(ByteBuf message, long nowNanos) {
        Awaited oldest = awaited.poll();
        if (oldest == null) {
            throw Control.violation("a message came back that was never sent");
        }
        verifier.check(message);
        if (oldest.counts()) {
            roundTrips.recordValue(nowNanos - oldest.dueNanos());
        }
    }

    /** Counts the messages that were still waiting for their turn at the end, the oldest for {@code waitNanos}. */
    void abandoned(long waitNanos, long periodNanos) {
        long before = roundTrips.getTotalCount();
        roundTrips.recordValueWithExpectedInterval(waitNanos, periodNanos);
        unsent = roundTrips.getTotalCount() - before;
    }

    Latency result() {
        if (!awaited.isEmpty()) {
            throw Control.violation(awaited.size() + " messages never came back");
        }
        return new Latency(paced ? Latency.Mode.PACED : Latency.Mode.ONE_AT_A_TIME, roundTrips, unsent);
    }
}
