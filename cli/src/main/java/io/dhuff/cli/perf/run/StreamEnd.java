package io.dhuff.cli.perf.run;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.cli.io.Address;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.Payload;
import io.dhuff.cli.perf.result.Cpu;
import io.dhuff.cli.perf.result.Latency;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.cli.perf.result.Start;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.DhuffHandshakeEvent;
import io.dhuff.netty.TaggedMessage;
import io.dhuff.netty.Terms;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One end of one connection of a test. From {@link Control#BEGIN} to {@link Control#TOTALS} the client and the server
 * do the same, and that is here. It all runs on the channel's event loop, and by that loop's clock.
 */
abstract class StreamEnd extends ChannelInboundHandlerAdapter {
    /** A peer that lets more than this pile up is not reading what it asks for. */
    private static final long MAX_UNREAD_BYTES = 4 * 1024 * 1024;

    final Channel channel;
    final DhuffHandler handler;
    private final Link link;
    private final Network network;

    /** Timers are cancelled at the close, since one set for tomorrow would keep the whole test in memory. */
    private final Set<Future<?>> timers = new HashSet<>();

    private @Nullable Role role;
    private @Nullable Sender sender;
    private @Nullable Receiver receiver;
    private @Nullable Echoes echoes;
    private Control.@Nullable Received received;
    private @Nullable CpuMeter cpuMeter;
    private long senderStartNanos;
    private long intervalsHeard;
    private boolean complete;
    private boolean failed;

    /** A connection's place in its test. */
    record Role(
            Ledger ledger,
            long cookie,
            int connection,
            @Nullable Corpus corpus) {
        Plan plan() {
            return ledger.plan();
        }

        Payload payload() {
            return plan().payload().open(cookie + connection, corpus);
        }

        Verifier verifier() {
            return new Verifier(payload(), plan().extent().bytes() > 0);
        }
    }

    /** Adds the link's handlers to the channel. The caller adds this one after them. */
    StreamEnd(Channel channel, Link link, Network network, int number) {
        this.channel = channel;
        this.link = link;
        this.network = network;
        handler = link.addTo(channel.pipeline(), number);
    }

    abstract void handshakeDone();

    /** Takes the control messages that only a client, or only a server, gets. */
    abstract void control(Control kind, ByteBuf content);

    /** Both sides' totals are known here. */
    abstract void completed(Ledger.Closing closing);

    abstract void failed(String reason);

    /** The peer has shown that messages get through. */
    void progressed() {}

    /** Ends the set-up. */
    final void takeRole(Role taken, int id) {
        role = taken;
        boolean reverse = taken.plan().isReverse(taken.connection());
        boolean sends = reverse == link.context().isServer();
        if (!sends) {
            receiver = new Receiver(this, taken.plan(), taken.verifier());
        }
        Terms.Direction code = sends ? terms().sending() : terms().receiving();
        taken.ledger()
                .connected(
                        taken.connection(),
                        new Start.Stream(
                                id,
                                reverse,
                                sends,
                                address(channel.localAddress()),
                                address(channel.remoteAddress()),
                                link.context().carrier(),
                                link.context().sampleFormat(),
                                code.source() == Terms.Source.BUILT_IN
                                        ? "built-in"
                                        : code.codebookHash().substring(0, 12)));
    }

    final boolean hasRole() {
        return role != null;
    }

    final boolean isComplete() {
        return complete;
    }

    final boolean maySend() {
        return role != null && receiver == null && sender == null;
    }

    final void startSending() {
        Plan plan = role().plan();
        cpuMeter = new CpuMeter();
        echoes = plan.latency() ? new Echoes(role().verifier(), plan.pace().isSet()) : null;
        senderStartNanos = nowNanos();
        sender = new Sender(this, plan, role().connection(), role().payload(), echoes);
        sender.start();
    }

    /** Returns whether this side sends. */
    final boolean stopSending() {
        if (sender != null) {
            sender.stop();
        }
        return sender != null;
    }

    @Override
    public final void handlerAdded(ChannelHandlerContext ctx) {
        if (!channel.isOpen()) {
            channelInactive(ctx);
        }
    }

    @Override
    public final void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof DhuffHandshakeEvent handshake) {
            Throwable cause = handshake.cause();
            if (cause == null) {
                handshakeDone();
            } else {
                fail(cause);
            }
        }
    }

    @Override
    public final void channelRead(ChannelHandlerContext ctx, Object message) {
        try {
            if (failed) {
                return;
            }
            if (message instanceof TaggedMessage tagged) {
                readControl(Control.of(tagged), tagged.content());
            } else {
                readPayload((ByteBuf) message);
            }
        } finally {
            ReferenceCountUtil.release(message);
        }
    }

    private void readPayload(ByteBuf message) {
        if (receiver != null) {
            receiver.message(message);
            if (role().plan().latency()) {
                write(message.retain());
            }
        } else if (sender != null) {
            sender.echoed(message);
        } else {
            throw Control.violation("a message came before the test began; the peer may not be dhuff perf");
        }
        progressed();
    }

    private void readControl(Control kind, ByteBuf content) {
        if (kind == Control.BEGIN && receiver != null) {
            cpuMeter = new CpuMeter();
            receiver.begin();
        } else if (kind == Control.END && receiver != null) {
            received = receiver.finish();
            send(Control.RECEIVED.withJson(received));
        } else if (kind == Control.TOTALS && receiver != null && received != null && !complete) {
            Control.Totals totals = kind.readJson(content, Control.Totals.class);
            complete(new Ledger.Closing(totals.sent(), received.reception(), received.cpu(), totals.cpu(), null));
        } else if (kind == Control.INTERVAL && sender != null && !complete && isIntervalDue()) {
            intervalsHeard++;
            role().ledger().interval(role().connection(), Control.readInterval(content));
            return;
        } else if (kind == Control.RECEIVED && sender != null && sender.hasEnded() && !complete) {
            Control.Received theirs = kind.readJson(content, Control.Received.class);
            Control.Totals totals = new Control.Totals(sender.totals(theirs), cpu());
            Latency latency = echoes == null ? null : echoes.result();
            send(Control.TOTALS.withJson(totals));
            complete(new Ledger.Closing(totals.sent(), theirs.reception(), totals.cpu(), theirs.cpu(), latency));
        } else {
            control(kind, content);
        }
        progressed();
    }

    /** Intervals are kept until every stream has reported, so a peer may not send more than time allows. */
    private boolean isIntervalDue() {
        long intervalNanos = role().plan().intervalNanos();
        return intervalsHeard < 4 + (intervalNanos == 0 ? 0 : 2 * (nowNanos() - senderStartNanos) / intervalNanos);
    }

    private void complete(Ledger.Closing closing) {
        complete = true;
        completed(closing);
    }

    final void measured(Span span) {
        role().ledger().interval(role().connection(), span);
        send(Control.interval(span));
    }

    @Override
    public final void channelReadComplete(ChannelHandlerContext ctx) {
        if (receiver != null && role().plan().latency()) {
            channel.flush();
        }
    }

    @Override
    public final void channelWritabilityChanged(ChannelHandlerContext ctx) {
        if (sender != null && channel.isWritable()) {
            sender.pumpSoon();
        }
    }

    @Override
    public final void channelInactive(ChannelHandlerContext ctx) {
        String peer = link.context().isServer() ? "client" : "server";
        report("the %s closed the connection before the end of the test".formatted(peer));
        timers.forEach(timer -> timer.cancel(false));
        timers.clear();
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        fail(cause);
    }

    /** Ends the connection, and tells the peer why. */
    final void fail(Throwable cause) {
        String reason = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        report(cause instanceof IOException ? "the connection was lost: " + reason : reason);
        if (channel.isActive()) {
            handler.abort(cause instanceof DhuffException fault ? fault.code() : ErrorCode.INTERNAL_ERROR, reason);
        }
    }

    private void report(String reason) {
        if (!failed) {
            failed = true;
            failed(reason);
        }
    }

    final void send(TaggedMessage message) {
        write(message);
        channel.flush();
    }

    private void write(Object message) {
        channel.write(message);
        if (channel.isActive() && channel.bytesBeforeWritable() > MAX_UNREAD_BYTES) {
            throw Control.violation("the peer has left over %d bytes unread".formatted(MAX_UNREAD_BYTES));
        }
    }

    /** Runs an action once the peer has had everything written so far. */
    final void whenConfirmed(Runnable action) {
        handler.confirm().addListener(confirmed -> {
            if (confirmed.isSuccess()) {
                progressed();
                guarded(action);
            }
        });
    }

    /** Runs an action on the event loop, from any thread. */
    final void soon(Runnable action) {
        if (channel.isOpen()) {
            channel.eventLoop().execute(() -> guarded(action));
        }
    }

    /** Runs an action at a time, or as much as a millisecond later. */
    final void at(long nanos, Runnable action) {
        if (channel.isOpen()) {
            timers.removeIf(Future::isDone);
            timers.add(channel.eventLoop().schedule(() -> guarded(action), nanos - nowNanos(), NANOSECONDS));
        }
    }

    /** For a timer whose lateness would be measured. */
    final void exactlyAt(long nanos, Runnable action) {
        network.exactTimer(channel).schedule(() -> soon(action), nanos - nowNanos(), NANOSECONDS);
    }

    private void guarded(Runnable action) {
        try {
            if (!failed) {
                action.run();
            }
        } catch (RuntimeException e) {
            fail(e);
        }
    }

    final long nowNanos() {
        return channel.eventLoop().ticker().nanoTime();
    }

    final Terms terms() {
        return handler.terms();
    }

    final @Nullable LineStats lineStats() {
        return handler.lineStats().orElse(null);
    }

    final Cpu cpu() {
        return cpuMeter == null ? Cpu.NONE : cpuMeter.sinceStart();
    }

    private Role role() {
        return Objects.requireNonNull(role);
    }

    private static Address address(@Nullable SocketAddress address) {
        return address instanceof InetSocketAddress ? Address.of(address) : new Address("virtual", 0);
    }
}
