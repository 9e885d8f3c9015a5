package io.dhuff.cli.perf.run;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.result.Start;
import io.dhuff.internal.messaging.ConnectionEnd;
import io.dhuff.internal.messaging.Failures;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;

/**
 * One end of one connection of a test. Each step of the test says here what it expects next; anything else is out of
 * turn, and fails the connection, as does a step that throws. It all runs on the event loop, and by that loop's clock.
 */
final class Dialogue extends ConnectionEnd {
    /** A peer that lets more than this pile up is not reading what it asks for. */
    private static final long MAX_UNREAD_BYTES = 4 * 1024 * 1024;

    final Link link;
    final Watchdog watchdog;
    Runnable onOpen = () -> {};
    Runnable onWritable = () -> {};
    Consumer<String> onFailure = reason -> {};
    Consumer<ByteBuf> onPayload = message -> {
        throw Control.violation("a message came outside the test; the peer may not be dhuff perf");
    };

    private final ScheduledExecutorService exactTimer;
    private final Map<Control, Consumer<ByteBuf>> expected = new EnumMap<>(Control.class);

    /** They are cancelled at the end, since one set for tomorrow would keep the whole test in memory. */
    private final List<Future<?>> timers = new ArrayList<>();

    private long progress;
    private boolean owesFlush;
    private boolean failed;

    /** Adds the link's handlers to the channel. The caller adds this one after them, once it has set its actions. */
    Dialogue(Channel channel, Link link, Network network, int number) {
        super(channel, link.addTo(channel.pipeline(), number));
        this.link = link;
        exactTimer = network.exactTimer(channel);
        watchdog = new Watchdog(link);
    }

    void expectAny(Control kind, Consumer<ByteBuf> action) {
        expected.put(kind, action);
    }

    void expectOne(Control kind, Consumer<ByteBuf> action) {
        expected.put(kind, content -> {
            expectNo(kind);
            action.accept(content);
        });
    }

    void expectNo(Control kind) {
        expected.remove(kind);
    }

    /** Sets both of the socket's buffers, unless the size is 0. */
    void useBuffers(int bytes) {
        if (bytes > 0) {
            channel.config().setOption(ChannelOption.SO_SNDBUF, bytes);
            channel.config().setOption(ChannelOption.SO_RCVBUF, bytes);
        }
    }

    Start.Buffers buffers() {
        return new Start.Buffers(
                channel.config().getOption(ChannelOption.SO_SNDBUF),
                channel.config().getOption(ChannelOption.SO_RCVBUF));
    }

    void send(TaggedMessage message) {
        write(message);
        channel.flush();
    }

    /** Writes from {@link #onPayload}. The flush comes when all that arrived together has been read. */
    void reply(ByteBuf message) {
        owesFlush = true;
        write(message);
    }

    private void write(Object message) {
        channel.write(message);
        if (channel.isActive() && channel.bytesBeforeWritable() > MAX_UNREAD_BYTES) {
            throw Control.violation("the peer has left over %d bytes unread".formatted(MAX_UNREAD_BYTES));
        }
    }

    /** Runs a step once the peer has had everything written so far. */
    void whenConfirmed(Runnable step) {
        handler.confirm().addListener(confirmed -> {
            if (confirmed.isSuccess()) {
                progress++;
                run(step);
            }
        });
    }

    /** Runs a step on the event loop, from any thread. */
    void soon(Runnable step) {
        if (channel.isOpen()) {
            channel.eventLoop().execute(() -> run(step));
        }
    }

    /** Runs a step at a time, or as much as a millisecond later. */
    void at(long nanos, Runnable step) {
        if (!hasEnded()) {
            timers.removeIf(Future::isDone);
            timers.add(channel.eventLoop().schedule(() -> run(step), nanos - nowNanos(), NANOSECONDS));
        }
    }

    /** For a step whose lateness would be measured. */
    void exactlyAt(long nanos, Runnable step) {
        exactTimer.schedule(() -> soon(step), nanos - nowNanos(), NANOSECONDS);
    }

    long nowNanos() {
        return channel.eventLoop().ticker().nanoTime();
    }

    /** Grows with each sign that messages get through. A report of an interval is none, since it may tell of nothing. */
    long progress() {
        return progress;
    }

    @Override
    protected void opened() {
        run(onOpen);
        watch();
    }

    private void watch() {
        watchdog.check(progress, received(), lineStats().orElse(null));
        at(nowNanos() + watchdog.periodNanos(), this::watch);
    }

    @Override
    protected void take(ByteBuf message) {
        progress++;
        run(() -> onPayload.accept(message));
    }

    @Override
    protected void take(long tag, ByteBuf content) {
        run(() -> {
            Control kind = Control.of(tag);
            Consumer<ByteBuf> action = expected.get(kind);
            if (action == null) {
                throw kind.unexpected();
            }
            progress += kind == Control.INTERVAL ? 0 : 1;
            action.accept(content);
        });
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        if (owesFlush) {
            owesFlush = false;
            channel.flush();
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext ctx) {
        if (channel.isWritable()) {
            run(onWritable);
        }
    }

    private void run(Runnable step) {
        try {
            if (!failed) {
                step.run();
            }
        } catch (DhuffException fault) {
            abort(fault);
        } catch (RuntimeException e) {
            abort(new DhuffException(ErrorCode.INTERNAL_ERROR, Failures.describe(e), e));
        }
    }

    @Override
    protected void failing(Throwable cause) {
        if (!failed) {
            failed = true;
            onFailure.accept(
                    cause instanceof ClosedChannelException
                            ? "the %s closed the connection before the end of the test".formatted(link.peerName())
                            : (cause instanceof IOException ? "the connection was lost: " : "")
                                    + Failures.describe(cause));
        }
    }

    @Override
    protected void ended() {
        timers.forEach(timer -> timer.cancel(false));
        failing(new ClosedChannelException());
    }
}
