package io.dhuff.netty;

import io.dhuff.internal.message.Message;
import io.dhuff.internal.message.Tally;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.session.Event;
import io.dhuff.internal.session.Input;
import io.dhuff.internal.session.Job;
import io.dhuff.internal.session.Session;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelOutputShutdownEvent;
import io.netty.util.concurrent.Promise;
import io.netty.util.concurrent.PromiseNotifier;
import java.nio.channels.ClosedChannelException;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Session} on a channel: it gives the session its input, and does what the session's events ask. It decides
 * nothing. All of it runs on the handler's executor.
 *
 * <p>Acting on an event runs the application's code, which may call back in. Inside a read, the events that follow from
 * such a call are acted on at once, so that a reply leaves without delay. Inside anything else they wait for the loop
 * that is already running. So the stack stays shallow, and the application sees one message at a time.
 */
final class Connection {
    final ChannelHandlerContext ctx;
    final Session session;

    private final DhuffContext context;
    private final Promise<Channel> handshake;
    private final Alarm alarm;
    private final ChannelHold hold;

    private @Nullable QueuedWeight queuedWeight;
    private @Nullable ChannelPromise closePromise;

    /**
     * What {@code exceptionCaught} had last: one cause that fails many void writes is reported once. A later write is owed
     * its own report, unless {@code exceptionCaught} made it, since that would never end.
     */
    private @Nullable Throwable reported;

    private boolean insideReport;
    private boolean insideRead;
    private boolean insideEvent;

    Connection(
            DhuffContext context, ChannelHandlerContext ctx, Promise<Channel> handshake, Tally sent, Tally received) {
        this.context = context;
        this.ctx = ctx;
        this.handshake = handshake;
        session = new Session(context.config(), context.newWire(ctx.alloc()), ctx.alloc(), sent, received);
        alarm = new Alarm(ctx, this::accept);
        hold = new ChannelHold(ctx);
    }

    void accept(Input input) {
        session.accept(input, alarm.nowNanos());
        run();
    }

    /** For input after which the pipeline is gone, so that its events cannot wait for an outer loop. */
    private void acceptLast(Input input) {
        boolean nested = insideEvent;
        insideEvent = false;
        try {
            accept(input);
        } finally {
            insideEvent = nested;
        }
    }

    void receive(ByteBuf bytes) {
        session.receive(bytes, alarm.nowNanos());
        run();
    }

    void write(Message message, ChannelPromise promise) {
        if (!insideReport) {
            reported = null;
        }
        int queuedBefore = session.queuedWrites();
        boolean hasWork = session.write(message, promise);
        if (session.queuedWrites() > queuedBefore) {
            if (queuedWeight == null) {
                queuedWeight = new QueuedWeight(ctx);
            }
            queuedWeight.add(message.content());
        }
        if (hasWork) {
            accept(Input.News.TIME);
        }
    }

    void close(ChannelPromise promise) {
        // The pipeline skips a close whose promise was cancelled, which after a drain would leave the channel open.
        if (!promise.setUncancellable()) {
            return;
        }
        if (closePromise == null) {
            closePromise = promise.unvoid();
        } else {
            closePromise.addListener(new PromiseNotifier<>(false, promise.unvoid()));
        }
        accept(Input.Call.CLOSE);
        if (!ctx.channel().isRegistered()) {
            accept(Input.News.ALARM_LOST);
        }
    }

    void userEvent(Object event) {
        if (hold.keepsBack(event)) {
            if (hold.isInputDelivered()) {
                hold.passOnEndOfInput();
            } else {
                accept(Input.News.INPUT_ENDED);
            }
            return;
        }
        if (hold.hides(event)) {
            return;
        }
        if (event instanceof ChannelOutputShutdownEvent) {
            accept(new Input.OutputEnded(new ClosedChannelException()));
        }
        ctx.fireUserEventTriggered(event);
    }

    void removed() {
        hold.letGo();
        acceptLast(Input.Call.REMOVE);
    }

    void disconnected() {
        acceptLast(new Input.Disconnected(hold.isSocket()));
    }

    /** The channel has left its event loop, or has come to another. */
    void moved() {
        if (queuedWeight != null && !ctx.channel().isRegistered()) {
            queuedWeight.keep(0);
            queuedWeight = null;
        }
        alarm.followChannel();
        accept(Input.News.TIME);
    }

    private void run() {
        if (insideEvent) {
            return;
        }
        Channel channel = ctx.channel();
        while (true) {
            Event event = session.poll(channel.config().isAutoRead(), insideRead);
            if (event instanceof Event.Delivered delivered) {
                deliver(delivered.message());
            } else if (event == Event.Signal.READ_COMPLETE) {
                endRound();
            } else if (event != null) {
                act(event);
            } else if (insideRead) {
                return;
            } else {
                Input instead = alarm.set(session.deadlineNanos());
                if (instead == null) {
                    reported = null;
                    return;
                }
                session.accept(instead, alarm.nowNanos());
            }
        }
    }

    private void deliver(Message message) {
        insideRead = true;
        try {
            ctx.fireChannelRead(
                    message.tagged() ? new TaggedMessage(message.tag(), message.content()) : message.content());
        } finally {
            insideRead = false;
        }
    }

    private void endRound() {
        insideRead = true;
        try {
            ctx.fireChannelReadComplete();
        } finally {
            insideRead = false;
        }
    }

    private void act(Event event) {
        insideEvent = true;
        try {
            carryOut(event);
        } catch (RuntimeException | Error failure) {
            session.accept(new Input.Undone(failure), alarm.nowNanos());
        } finally {
            insideEvent = false;
        }
    }

    private void carryOut(Event event) {
        if (event instanceof Event.Signal signal) {
            obey(signal);
        } else if (event instanceof Event.Output output) {
            ctx.write(output.bytes()).addListener(future -> written(output, future.cause()));
        } else if (event instanceof Event.Settled settled) {
            settleAll(settled);
        } else if (event instanceof Event.Fault fault) {
            report(fault.cause());
        } else if (event instanceof Event.HandshakeEnded ended) {
            endHandshake(ended.cause());
        } else if (event instanceof Job job) {
            offload(job);
        }
    }

    private void obey(Event.Signal signal) {
        switch (signal) {
            case FLUSH -> ctx.flush();
            case READ -> ctx.read();
            case STOP_READING -> hold.stopReading();
            case HOLD_OPEN -> hold.holdOpen();
            case LET_GO -> hold.letGo();
            case INPUT_ENDED -> hold.passOnEndOfInput();
            case DEQUEUED -> {
                if (queuedWeight != null) {
                    queuedWeight.keep(session.queuedWrites());
                }
            }
            case TELL_TIME -> session.accept(Input.News.TIME, alarm.nowNanos());
            case CLOSE -> {
                ChannelPromise promise = closePromise != null ? closePromise : ctx.newPromise();
                closePromise = null;
                ctx.close(promise)
                        .addListener(closed -> onExecutor(() -> accept(new Input.Disconnected(hold.isSocket()))));
            }
            case READ_COMPLETE -> throw new AssertionError(signal);
        }
    }

    private void written(Event.Output output, @Nullable Throwable failure) {
        if (!ctx.executor().inEventLoop()) {
            // A promise that was made before the channel moved reports on the old event loop.
            onExecutor(() -> written(output, failure));
            return;
        }
        if (failure != null && hold.endsOnlyOutput(failure)) {
            session.accept(new Input.OutputEnded(failure), alarm.nowNanos());
        }
        Throwable cause = failure == null ? null : hold.explain(failure);
        accept(new Input.Written(output, cause, hold.hasOutputBroken()));
    }

    private void settleAll(Event.Settled settled) {
        for (Object promise : settled.promises()) {
            settle((ChannelPromise) promise, settled.cause());
        }
    }

    /** A void promise would report its failure from the head of the pipeline, as if the channel had failed. */
    @SuppressWarnings("ReferenceEquality")
    void settle(ChannelPromise promise, @Nullable Throwable cause) {
        if (cause == null) {
            promise.trySuccess();
        } else if (!promise.isVoid()) {
            promise.tryFailure(cause);
        } else if (cause != reported) {
            report(cause);
        }
    }

    private void report(Throwable cause) {
        boolean nested = insideReport;
        reported = cause;
        insideReport = true;
        ctx.fireExceptionCaught(cause);
        insideReport = nested;
    }

    private void endHandshake(@Nullable Throwable cause) {
        Terms terms = cause == null ? terms() : null;
        if (cause == null) {
            context.log().agreed(agreement(), context.config().history(), ctx.channel());
        }
        if (cause == null ? handshake.trySuccess(ctx.channel()) : handshake.tryFailure(cause)) {
            ctx.fireUserEventTriggered(new DhuffHandshakeEvent(terms, cause));
        }
    }

    Terms terms() {
        return new Terms(context.carrier(), agreement());
    }

    Agreement agreement() {
        return Objects.requireNonNull(session.terms());
    }

    private void offload(Job job) {
        Executor executor = context.executor();
        if (executor == null && ctx.channel() instanceof EmbeddedChannel) {
            job.run();
            accept(new Input.JobDone(job));
            return;
        }
        (executor != null ? executor : Workers.of(job)).execute(() -> {
            job.run();
            laterUnlessShutDown(() -> accept(new Input.JobDone(job)));
        });
    }

    private void onExecutor(Runnable task) {
        if (ctx.executor().inEventLoop()) {
            task.run();
        } else {
            laterUnlessShutDown(task);
        }
    }

    private void laterUnlessShutDown(Runnable task) {
        try {
            later(task);
        } catch (RejectedExecutionException shutDown) {
            // An event loop that has shut down has closed its channels.
        }
    }

    /** Runs a task on the channel's executor, even if the channel moves to another meanwhile. */
    void later(Runnable task) {
        ctx.executor().execute(() -> onExecutor(task));
    }
}
