package io.dhuff.cli.perf.run;

import io.dhuff.LineStats;
import io.dhuff.cli.perf.payload.Verifier;
import io.dhuff.cli.perf.result.Counts;
import io.dhuff.cli.perf.result.CpuMeter;
import io.dhuff.cli.perf.result.Ledger;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Reception;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.netty.Counters;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Verifies one stream and counts it in intervals, by this side's clock. */
final class Receiver {
    /** What is in flight as the sender stops joins the last interval, unless it takes longer than this to come. */
    static final long TAIL_NANOS = 1_000_000_000;

    private static final long NEVER = Long.MAX_VALUE / 2;

    private final Dialogue peer;
    private final Role role;
    private final Consumer<Ledger.Closing> done;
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
    private boolean omitting;
    private long originNanos;

    /** The bounds of the open interval, from the origin. */
    private long fromNanos;

    private long toNanos;

    private Receiver(Dialogue peer, Role role, Consumer<Ledger.Closing> done) {
        this.peer = peer;
        this.role = role;
        this.done = done;
        plan = role.plan();
        verifier = role.verifier();
        levels = peer.lineStats().isPresent();
        coded = peer.received();
        reported = counts(peer.lineStats().orElse(null));
    }

    /** Call it when the set-up is over: what came before does not count. {@code done} gets both sides' totals. */
    static void start(Dialogue peer, Role role, Consumer<Ledger.Closing> done) {
        Receiver receiver = new Receiver(peer, role, done);
        peer.expectOne(Control.BEGIN, empty -> receiver.begin());
    }

    private void begin() {
        CpuMeter cpu = new CpuMeter();
        running = true;
        coded = peer.received();
        omitting = plan.omitNanos() > 0;
        long beganNanos = peer.nowNanos();
        originNanos = beganNanos;
        toNanos = nextBoundary();
        peer.onPayload = this::message;
        peer.expectOne(Control.END, empty -> finish(cpu));
        peer.watchdog.excuseWhile(() -> running && peer.nowNanos() - beganNanos < plan.nextNanos(bytes, messages));
        tick();
    }

    private void message(ByteBuf message) {
        if (!running) {
            throw Control.violation("a message came outside the test");
        }
        closeDueIntervals(peer.nowNanos());
        verifier.check(message);
        bytes += message.readableBytes();
        messages++;
        if (levels) {
            weigh(message.readableBytes());
        }
        if (plan.latency()) {
            peer.reply(message.retain());
        }
    }

    /** A frame that went plain has no digits of codewords, and counts at its own size. */
    private void weigh(int messageBytes) {
        Counters now = peer.received();
        unweighedDigits += now.digits() - coded.digits();
        long frames = Math.max(1, now.frames() - coded.frames());
        codedBits += 8.0 * messageBytes * (now.plainFrames() - coded.plainFrames()) / frames;
        coded = now;
    }

    private void finish(CpuMeter cpu) {
        long nowNanos = peer.nowNanos();
        closeDueIntervals(nowNanos);
        running = false;
        closeInterval(nowNanos - originNanos);
        Control.Received ours =
                new Control.Received(bytes, messages, reception(peer.lineStats().orElse(null)), cpu.sinceStart());
        peer.expectOne(Control.TOTALS, content -> {
            Control.Totals theirs = Control.TOTALS.readJson(content, Control.Totals.class);
            done.accept(new Ledger.Closing(theirs.sent(), ours.reception(), ours.cpu(), theirs.cpu(), null));
        });
        peer.send(Control.RECEIVED.withJson(ours));
    }

    /** Closes the intervals in which nothing arrives. */
    private void tick() {
        if (running) {
            closeDueIntervals(peer.nowNanos());
            if (toNanos != NEVER) {
                peer.at(originNanos + toNanos, this::tick);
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
        LineStats line = peer.lineStats().orElse(null);
        int arity =
                line != null ? line.receiveArity() : peer.terms().receiving().arity();
        codedBits += unweighedDigits * Math.log(arity) / Math.log(2);
        unweighedDigits = 0;
        Counts now = counts(line);
        Double snrDb = line != null && Double.isFinite(line.snrDb()) ? Math.round(line.snrDb() * 100) / 100.0 : null;
        Span span = new Span(fromNanos, atNanos, omitting, now.minus(reported), arity, snrDb, 0);
        reported = now;
        fromNanos = atNanos;
        role.ledger().interval(role.connection(), span);
        peer.send(Control.interval(span));
    }

    private Counts counts(@Nullable LineStats line) {
        long wireBytes = peer.received().wireBytes();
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
                line.receiveLdpcShare(),
                line.gain(),
                line.offset(),
                line.histogramLimit(),
                Arrays.stream(line.histogram()).boxed().toList(),
                Arrays.stream(line.thresholds()).boxed().toList(),
                line.modem()
                        .filter(modem -> Double.isFinite(modem.snrDb()))
                        .map(modem ->
                                new Reception.Tuning(modem.receiveSymbolRate(), modem.receiveCentreHz(), modem.snrDb()))
                        .orElse(null));
    }
}
