package io.dhuff.cli.perf.run;

import io.dhuff.LineStats;
import io.dhuff.cli.perf.payload.Payload;
import io.dhuff.cli.perf.result.CpuMeter;
import io.dhuff.cli.perf.result.Latency;
import io.dhuff.cli.perf.result.Ledger;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Sent;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes one stream, as fast as its pace, its {@link SendWindow} and the channel allow. */
final class Sender {
    /** So much is written before the event loop gets a turn. */
    private static final int BATCH_BYTES = 256 * 1024;

    private static final int WINDOW_FLOOR_BYTES = 4 * 1024;

    /** A paced latency test must not wait for its window to open. */
    private static final int LATENCY_WINDOW_FLOOR_BYTES = 64 * 1024;

    /** Rides out a pause of either process, or a shaper that works in bursts. */
    private static final long WINDOW_MARGIN_NANOS = 150_000_000;

    private static final int CONFIRMATIONS_PER_WINDOW = 4;

    /** However long the intervals are, the wait for the next excuses no longer a silence than this. */
    private static final long MAX_REPORT_NANOS = 60_000_000_000L;

    private final Dialogue peer;
    private final Role role;
    private final Consumer<Ledger.Closing> done;
    private final CpuMeter cpu = new CpuMeter();
    private final Channel channel;
    private final Plan plan;
    private final Payload payload;
    private final @Nullable Echoes echoes;
    private final SendWindow window;
    private final long byteQuota;
    private final long messageQuota;
    private final long startNanos;

    private long bytes;
    private long messages;

    /** The totals as the omitted time ended; null until then. */
    private @Nullable Sent omitted;

    private long intervalsHeard;
    private long lastIntervalNanos;
    private long askedWeight;
    private long endedNanos = -1;
    private long wakeNanos = -1;
    private boolean stopAsked;
    private boolean pumping;
    private boolean pumpAgain;
    private boolean pumpQueued;

    private Sender(Dialogue peer, Role role, Consumer<Ledger.Closing> done) {
        this.peer = peer;
        this.role = role;
        this.done = done;
        channel = peer.channel();
        plan = role.plan();
        payload = role.payload();
        echoes = plan.latency() ? new Echoes(role.verifier(), plan.pace().isSet()) : null;
        Plan.Extent extent = plan.extent();
        byteQuota = extent.bytes() > 0 ? plan.share(extent.bytes(), role.connection()) : Long.MAX_VALUE;
        messageQuota = extent.messages() > 0 ? plan.share(extent.messages(), role.connection()) : Long.MAX_VALUE;
        window = new SendWindow(
                Math.max(
                        echoes == null ? WINDOW_FLOOR_BYTES : LATENCY_WINDOW_FLOOR_BYTES,
                        plan.payload().messageBytes() + 2),
                extent.nanos() > 0 ? Math.min(WINDOW_MARGIN_NANOS, extent.nanos() / 4) : WINDOW_MARGIN_NANOS);
        startNanos = peer.nowNanos();
    }

    /** {@code done} gets both sides' totals. */
    static Sender start(Dialogue peer, Role role, Consumer<Ledger.Closing> done) {
        Sender sender = new Sender(peer, role, done);
        sender.begin();
        return sender;
    }

    private void begin() {
        peer.onPayload = this::echoed;
        peer.onWritable = this::pumpSoon;
        peer.expectAny(Control.INTERVAL, this::interval);
        peer.watchdog.excuseWhile(this::expectsNothing);
        peer.send(Control.BEGIN.alone());
        askConfirmation();
        if (plan.extent().nanos() > 0) {
            peer.at(startNanos + plan.omitNanos() + plan.extent().nanos(), this::pump);
        }
        pump();
    }

    void stop() {
        stopAsked = true;
        pump();
    }

    /** It waits for its pace; or for the next interval, which on a slow link may be the only news. */
    private boolean expectsNothing() {
        long reportNanos = Math.min(plan.intervalNanos(), MAX_REPORT_NANOS) + Receiver.TAIL_NANOS;
        return (endedNanos < 0 && elapsedNanos() < plan.nextNanos(bytes, messages))
                || elapsedNanos() < lastIntervalNanos + reportNanos;
    }

    private void echoed(ByteBuf message) {
        if (echoes == null) {
            throw Control.violation("a message came from the receiver");
        }
        echoes.returned(message, elapsedNanos());
        pump();
    }

    /** Intervals are kept until every stream has reported, so a peer may not send more than time allows. */
    private void interval(ByteBuf content) {
        lastIntervalNanos = elapsedNanos();
        if (intervalsHeard++ >= 4 + (plan.intervalNanos() == 0 ? 0 : 2 * lastIntervalNanos / plan.intervalNanos())) {
            throw Control.INTERVAL.unexpected();
        }
        role.ledger().interval(role.connection(), Control.readInterval(content));
    }

    private void exchangeTotals(Control.Received theirs) {
        Control.Totals ours = new Control.Totals(totals(theirs), cpu.sinceStart());
        Latency latency = echoes == null ? null : echoes.result();
        peer.expectNo(Control.INTERVAL);
        peer.send(Control.TOTALS.withJson(ours));
        done.accept(new Ledger.Closing(ours.sent(), theirs.reception(), ours.cpu(), theirs.cpu(), latency));
    }

    private Sent totals(Control.Received received) {
        if (received.bytes() != bytes || received.messages() != messages) {
            throw Control.violation("%d messages of %d bytes in all were sent, but %d of %d bytes arrived"
                    .formatted(messages, bytes, received.messages(), received.bytes()));
        }
        Sent all = soFar();
        Sent before = omitted == null ? all : omitted;
        return new Sent(
                Math.max(0, endedNanos - plan.omitNanos()),
                all.bytes() - before.bytes(),
                all.messages() - before.messages(),
                all.blocks() - before.blocks(),
                all.blocksResent() - before.blocksResent());
    }

    /** By a timer, since an event loop runs a task that queues itself for as much as a second before it reads again. */
    private void pumpSoon() {
        if (!pumpQueued) {
            pumpQueued = true;
            peer.at(peer.nowNanos(), () -> {
                pumpQueued = false;
                pump();
            });
        }
    }

    /** A write can call back here; that call only leaves a note. */
    private void pump() {
        if (pumping) {
            pumpAgain = true;
        } else if (endedNanos < 0) {
            pumping = true;
            writeBatch();
            channel.flush();
            pumping = false;
            if (pumpAgain) {
                pumpAgain = false;
                pumpSoon();
            }
        }
    }

    private void writeBatch() {
        long batchEnd = weight() + BATCH_BYTES;
        while (channel.isActive()) {
            long nowNanos = elapsedNanos();
            if (omitted == null && nowNanos >= plan.omitNanos()) {
                omitted = soFar();
            }
            long dueNanos = plan.pace().isSet() ? plan.pace().dueNanos(bytes, messages) : nowNanos;
            if (isOver(nowNanos)) {
                finish(nowNanos, dueNanos);
                return;
            }
            if (weight() - askedWeight >= window.sizeBytes() / CONFIRMATIONS_PER_WINDOW) {
                askConfirmation();
            }
            if (!window.hasRoom(weight()) || !channel.isWritable() || (echoes != null && !echoes.allowsAnother())) {
                return;
            }
            if (dueNanos > nowNanos) {
                wakeAt(dueNanos);
                return;
            }
            if (weight() >= batchEnd) {
                pumpAgain = true;
                return;
            }
            write(dueNanos);
        }
    }

    private boolean isOver(long nowNanos) {
        long durationNanos = plan.extent().nanos();
        return stopAsked
                || (durationNanos > 0 && nowNanos >= plan.omitNanos() + durationNanos)
                || (omitted != null
                        && (bytes - omitted.bytes() >= byteQuota || messages - omitted.messages() >= messageQuota));
    }

    private void write(long dueNanos) {
        ByteBuffer next = payload.next();
        int length = next.remaining();
        if (omitted != null) {
            length = (int) Math.min(length, byteQuota - (bytes - omitted.bytes()));
        }
        bytes += length;
        messages++;
        if (echoes != null) {
            echoes.sent(dueNanos, dueNanos >= plan.omitNanos());
        }
        ByteBuf message = channel.alloc().heapBuffer(length).writeBytes(next.limit(next.position() + length));
        channel.write(message);
    }

    private void finish(long nowNanos, long dueNanos) {
        endedNanos = nowNanos;
        long lastNanos = Math.min(nowNanos, plan.omitNanos() + plan.extent().nanos());
        long waitNanos = lastNanos - Math.max(dueNanos, plan.omitNanos());
        if (echoes != null && plan.pace().isSet() && plan.extent().nanos() > 0 && waitNanos > 0 && messages > 0) {
            echoes.abandoned(waitNanos, Math.max(100, dueNanos / messages));
        }
        peer.expectOne(
                Control.RECEIVED,
                content -> exchangeTotals(Control.RECEIVED.readJson(content, Control.Received.class)));
        peer.send(Control.END.alone());
    }

    private void askConfirmation() {
        long weight = weight();
        long askedNanos = elapsedNanos();
        askedWeight = weight;
        peer.whenConfirmed(() -> {
            window.confirmed(weight, askedNanos, elapsedNanos());
            pumpSoon();
        });
    }

    private void wakeAt(long dueNanos) {
        if (wakeNanos != dueNanos) {
            wakeNanos = dueNanos;
            if (echoes != null) {
                peer.exactlyAt(startNanos + dueNanos, this::pump);
            } else {
                peer.at(startNanos + dueNanos, this::pump);
            }
        }
    }

    /** The bytes so far, with one for each message's header, so that empty messages fill the window too. */
    private long weight() {
        return bytes + messages;
    }

    private long elapsedNanos() {
        return peer.nowNanos() - startNanos;
    }

    private Sent soFar() {
        LineStats line = peer.lineStats().orElse(null);
        return new Sent(
                0, bytes, messages, line == null ? 0 : line.blocksSent(), line == null ? 0 : line.blocksResent());
    }
}
