package io.dhuff.cli.perf.run;

import io.dhuff.LineStats;
import io.dhuff.cli.perf.result.Counts;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Reception;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.netty.Counters;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Verifies one stream and counts it in intervals, by this side's clock. */
final class Receiver {
    /** What is in flight as the sender stops joins the last interval, unless it takes longer than this to come. */
    private static final long TAIL_NANOS = 1_000_000_000;

    private static final long NEVER = Long.MAX_VALUE / 2;

    private final StreamEnd end;
    private final Plan plan;
    private final Verifier verifier;
    private final boolean levels;
    private long bytes;
    private long messages;
    private Counts reported;

    /** On levels: the handler's counters at the last message, and the coded size of the messages so far. */
    private Counters coded;

    private double codedBits;
    private long unweighedDigits;

    private boolean running;
    private boolean begun;
    private boolean omitting;
    private long originNanos;

    /** The bounds of the open interval, from the origin. */
    private long fromNanos;

    private long toNanos;

    /** Make it when the set-up is over: what came before does not count. */
    Receiver(StreamEnd end, Plan plan, Verifier verifier) {
        this.end = end;
        this.plan = plan;
        this.verifier = verifier;
        levels = end.lineStats() != null;
        coded = end.handler.received();
        reported = counts(end.lineStats());
    }

    void begin() {
        if (begun) {
            throw Control.BEGIN.unexpected();
        }
        begun = true;
        running = true;
        coded = end.handler.received();
        omitting = plan.omitNanos() > 0;
        originNanos = end.nowNanos();
        toNanos = nextBoundary();
        tick();
    }

    void message(ByteBuf message) {
        if (!running) {
            throw Control.violation("a message came outside the test");
        }
        closeDueIntervals(end.nowNanos());
        verifier.check(message);
        bytes += message.readableBytes();
        messages++;
        if (levels) {
            weigh(message.readableBytes());
        }
    }

    /** A frame that went plain has no digits of codewords, and counts at its own size. */
    private void weigh(int messageBytes) {
        Counters now = end.handler.received();
        unweighedDigits += now.digits() - coded.digits();
        long frames = Math.max(1, now.frames() - coded.frames());
        codedBits += 8.0 * messageBytes * (now.plainFrames() - coded.plainFrames()) / frames;
        coded = now;
    }

    Control.Received finish() {
        if (!running) {
            throw Control.END.unexpected();
        }
        long nowNanos = end.nowNanos();
        closeDueIntervals(nowNanos);
        running = false;
        closeInterval(nowNanos - originNanos);
        return new Control.Received(bytes, messages, reception(end.lineStats()), end.cpu());
    }

    /** Closes the intervals in which nothing arrives. */
    private void tick() {
        if (running) {
            closeDueIntervals(end.nowNanos());
            if (toNanos != NEVER) {
                end.at(originNanos + toNanos, this::tick);
            }
        }
    }

    private void closeDueIntervals(long nowNanos) {
        while (nowNanos - originNanos >= toNanos) {
            closeInterval(toNanos);
            if (omitting && fromNanos == plan.omitNanos()) {
                omitting = false;
                originNanos += fromNanos;
                fromNanos = 0;
            }
            toNanos = nextBoundary();
        }
    }

    private long nextBoundary() {
        long next = plan.intervalNanos() == 0 ? NEVER : fromNanos + plan.intervalNanos();
        if (omitting) {
            return Math.min(next, plan.omitNanos());
        }
        long durationNanos = plan.extent().nanos();
        return fromNanos < durationNanos && next >= durationNanos ? Math.max(next, durationNanos + TAIL_NANOS) : next;
    }

    private void closeInterval(long atNanos) {
        LineStats line = end.lineStats();
        int arity = line != null ? line.receiveArity() : end.terms().receiving().arity();
        codedBits += unweighedDigits * Math.log(arity) / Math.log(2);
        unweighedDigits = 0;
        Counts now = counts(line);
        Double snrDb = line != null && Double.isFinite(line.snrDb()) ? Math.round(line.snrDb() * 100) / 100.0 : null;
        Span span = new Span(fromNanos, atNanos, omitting, now.minus(reported), arity, snrDb, 0);
        reported = now;
        fromNanos = atNanos;
        end.measured(span);
    }

    private Counts counts(@Nullable LineStats line) {
        long wireBytes = end.handler.received().wireBytes();
        if (line == null) {
            return new Counts(bytes, messages, wireBytes, wireBytes, 0, 0, 0, 0, 0, 0);
        }
        return new Counts(
                bytes,
                messages,
                wireBytes,
                Math.round(codedBits / 8),
                line.samplesReceived(),
                line.digitsChecked(),
                line.digitErrors(),
                line.blocksReceived(),
                line.blocksCorrected(),
                line.blocksLost());
    }

    private static @Nullable Reception reception(@Nullable LineStats line) {
        if (line == null) {
            return null;
        }
        return new Reception(
                line.receiveParitySymbols(),
                line.gain(),
                line.offset(),
                line.histogramLimit(),
                Arrays.stream(line.histogram()).boxed().toList(),
                Arrays.stream(line.thresholds()).boxed().toList());
    }
}
