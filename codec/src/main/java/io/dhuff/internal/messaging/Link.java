package io.dhuff.internal.messaging;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.codebook.Codebook;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.Counters;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.DhuffHandshakeEvent;
import io.dhuff.netty.TaggedMessage;
import io.dhuff.netty.Terms;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.concurrent.Future;
import io.netty.util.internal.logging.InternalLogger;
import io.netty.util.internal.logging.InternalLoggerFactory;
import java.io.IOException;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * What both ends of a messaging connection do, as the last handler of the pipeline: one-way messages, pauses, and the
 * connection's life. Subclasses add their side of requests and of a graceful close. All state is the event loop's.
 */
public abstract class Link extends ChannelInboundHandlerAdapter implements DhuffConnection {
    private static final InternalLogger LOG = InternalLoggerFactory.getInstance(Link.class);

    protected final Channel channel;
    protected final DhuffHandler handler;
    protected final SendQueue queue;
    protected final long maxBacklogBytes;

    private final ConnectionListener listener;
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private final Receipts receipts = new Receipts(this::askForConfirmation);
    private volatile SocketAddress peer;
    private @Nullable SSLEngine tls;
    private @Nullable Throwable failure;

    private boolean shuttingDown;
    private boolean connected;
    private boolean opened;
    private boolean ended;
    private boolean inBatch;
    private int pauses;

    protected Link(
            Channel channel,
            SocketAddress peer,
            DhuffHandler handler,
            ConnectionListener listener,
            long maxBacklogBytes) {
        this.channel = channel;
        this.peer = peer;
        this.handler = handler;
        this.listener = listener;
        this.maxBacklogBytes = maxBacklogBytes;
        queue = new SendQueue(channel, maxBacklogBytes);
    }

    protected abstract void receiveTagged(Kind kind, long number, byte[] content);

    /** Starts a graceful close of an open connection. It may be called again. */
    protected abstract void drain();

    /** The connection has closed; {@code cause} is for whatever was still in flight. */
    protected void ended(Throwable cause) {}

    /** The handshake has succeeded, and the listener is about to hear of it. */
    protected void opened() {}

    /** Whether the peer may have ended its handshake, and be sending. A shutdown then lets this side end its own. */
    protected boolean mayBeOpenToPeer() {
        return false;
    }

    /** Whether to read, unless the application has paused. */
    protected boolean wantsInput() {
        return true;
    }

    /** The part of the backlog that {@link #maxBacklogBytes} limits. */
    protected long limitedBacklogBytes() {
        return queue.backlogBytes();
    }

    /** Notes the TLS below. Its own account of a failed handshake says more than the closed channel does. */
    public final void secure(SSLEngine engine, Future<?> handshake) {
        tls = engine;
        handshake.addListener(done -> {
            if (!done.isSuccess()) {
                failure = Failures.better(failure, done.cause());
            }
        });
    }

    @Override
    public final CompletableFuture<Void> send(byte[] message) {
        byte[] copy = message.clone();
        long costBytes = SendQueue.cost(copy);
        CompletableFuture<Void> sent = new CompletableFuture<>();
        DhuffException refusal = submit(
                costBytes,
                sent,
                () -> write(Unpooled.wrappedBuffer(copy), costBytes, receipts.writing(cause -> complete(sent, cause))));
        if (refusal == null) {
            return sent;
        }
        receipts.refused(refusal);
        if (refusal.code() == ErrorCode.BACKLOG_EXCEEDED) {
            // Few senders look at each message's future, so going on would leave a gap that nobody sees.
            queue.refuse(Failures.describe(refusal), refusal);
            execute(() -> abort(refusal));
        }
        return sent;
    }

    /** Queues an application's write, or fails its {@code result} and returns why. */
    protected final @Nullable DhuffException submit(long costBytes, CompletableFuture<?> result, Runnable write) {
        long backlogBytes = limitedBacklogBytes();
        boolean tooLong = backlogBytes > maxBacklogBytes && !queue.isRefusing();
        DhuffException refusal =
                tooLong ? Failures.backlog(backlogBytes, maxBacklogBytes) : queue.offer(costBytes, write);
        if (refusal != null) {
            result.completeExceptionally(refusal);
        }
        return refusal;
    }

    /** Writes from a step of the queue. {@code done} gets null, or why the message did not leave. */
    protected final void write(Object message, long costBytes, Consumer<@Nullable Throwable> done) {
        channel.write(message).addListener(written -> {
            Throwable cause = written.cause();
            if (cause instanceof IOException) {
                // The channel is closing, so the backlog stays as it is: nobody should be told to send more.
                failure = Failures.better(failure, cause);
                done.accept(failure);
            } else {
                queue.release(costBytes);
                done.accept(cause);
                updateReading();
            }
        });
    }

    @Override
    public final CompletableFuture<Void> confirm() {
        Throwable refused = receipts.refusal();
        CompletableFuture<Void> confirmed = new CompletableFuture<>();
        if (!queue.add(0, () -> receipts.confirmAll(refused, cause -> complete(confirmed, cause)))) {
            complete(confirmed, receipts.finalOutcome(refused, lost()));
        }
        return confirmed;
    }

    /** Confirms the one-way messages that left, whatever became of the others. {@code done} gets null, or why not. */
    protected final void confirmWritten(Consumer<@Nullable Throwable> done) {
        queue.add(0, () -> receipts.confirmWritten(done));
    }

    protected final void writeNotice(long notice) {
        channel.write(new TaggedMessage(Kind.NOTICE.tag(notice), Unpooled.EMPTY_BUFFER));
    }

    private CompletableFuture<Void> askForConfirmation() {
        return ended ? CompletableFuture.failedFuture(lost()) : toFuture(handler.confirm());
    }

    @Override
    public final boolean isReady() {
        return queue.isReady();
    }

    @Override
    public final CompletableFuture<Void> ready() {
        return queue.ready();
    }

    @Override
    public final void pauseUntil(CompletionStage<?> work) {
        Objects.requireNonNull(work, "work");
        execute(() -> {
            pauses++;
            handler.holdConfirmations(true);
            updateReading();
            work.whenComplete((unused, cause) -> execute(() -> resume(cause)));
        });
    }

    private void resume(@Nullable Throwable cause) {
        if (cause != null) {
            abort(Failures.ofApplication(cause));
        } else if (--pauses == 0) {
            handler.holdConfirmations(false);
            resumed();
            updateReading();
        }
    }

    /** The last pause is over, and reading is about to go on. */
    protected void resumed() {}

    /** Any thread may ask. */
    public final boolean isOpen() {
        return handler.handshakeFuture().isSuccess() && channel.isActive();
    }

    protected final boolean isPaused() {
        return pauses > 0;
    }

    protected final void updateReading() {
        boolean read = pauses == 0 && wantsInput();
        if (read != channel.config().isAutoRead() && channel.isActive()) {
            channel.config().setAutoRead(read);
        }
    }

    @Override
    public final CompletableFuture<Void> changeCodebook(Codebook codebook) {
        Objects.requireNonNull(codebook, "codebook");
        CompletableFuture<Void> changed = new CompletableFuture<>();
        if (!queue.add(
                0,
                () -> toFuture(handler.changeCodebook(codebook))
                        .whenComplete((unused, cause) -> complete(changed, cause)))) {
            complete(changed, lost());
        }
        return changed;
    }

    @Override
    public final Terms terms() {
        return handler.terms();
    }

    @Override
    public final Counters sent() {
        return handler.sent();
    }

    @Override
    public final Counters received() {
        return handler.received();
    }

    @Override
    public final Optional<LineStats> lineStats() {
        return handler.lineStats();
    }

    @Override
    public final SocketAddress remoteAddress() {
        return peer;
    }

    @Override
    public final Optional<SSLSession> tlsSession() {
        return Optional.ofNullable(tls).map(SSLEngine::getSession);
    }

    @Override
    public final Channel channel() {
        return channel;
    }

    @Override
    public final CompletableFuture<Void> shutdown(Duration grace) {
        long graceNanos = Settings.nanos(grace, "grace");
        execute(() -> {
            if (!opened && !mayBeOpenToPeer()) {
                abort(new DhuffException(ErrorCode.UNAVAILABLE, "shut down during the handshake"));
            } else if (!ended) {
                Future<?> timer = channel.eventLoop()
                        .schedule(() -> abort(Failures.undrained(grace)), graceNanos, TimeUnit.NANOSECONDS);
                channel.closeFuture().addListener(unused -> timer.cancel(false));
                shuttingDown = true;
                drainIfAsked();
            }
        });
        return closed();
    }

    private void drainIfAsked() {
        if (opened && shuttingDown) {
            drain();
        }
    }

    @Override
    public final CompletableFuture<Void> closed() {
        return closed.copy();
    }

    /** Fails the connection now, and tells the peer why. */
    public final void abort(DhuffException fault) {
        if (!ended) {
            failure = Failures.better(failure, fault);
            handler.abort(fault.code(), Failures.describe(fault));
        }
    }

    /** Closes the channel. A {@code cause} makes that a failure. */
    protected final void close(@Nullable Throwable cause) {
        if (cause != null) {
            failure = Failures.better(failure, cause);
        }
        channel.close();
    }

    @Override
    public final void channelActive(ChannelHandlerContext ctx) {
        connected = true;
        peer = Objects.requireNonNullElse(channel.remoteAddress(), peer);
    }

    @Override
    public final void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof DhuffHandshakeEvent handshake) {
            Throwable cause = handshake.cause();
            if (cause != null) {
                failure = Failures.better(failure, cause);
            } else {
                opened = true;
                opened();
                tell(() -> listener.onOpen(this));
                drainIfAsked();
            }
        }
        ctx.fireUserEventTriggered(event);
    }

    @Override
    public final void channelRead(ChannelHandlerContext ctx, Object message) {
        if (message instanceof TaggedMessage tagged) {
            receiveTagged(Kind.of(tagged.tag()), Kind.numberOf(tagged.tag()), take(tagged.content()));
        } else if (message instanceof ByteBuf bytes) {
            inBatch = true;
            byte[] content = take(bytes);
            tell(() -> listener.onMessage(this, content));
        } else {
            ctx.fireChannelRead(message);
        }
        updateReading();
    }

    @Override
    public final void channelReadComplete(ChannelHandlerContext ctx) {
        endBatch();
    }

    private void endBatch() {
        if (inBatch) {
            inBatch = false;
            tell(() -> listener.onBatchEnd(this));
        }
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        // DhuffHandler closes the channel after its own faults, once it has told the peer.
        if (cause instanceof DhuffException) {
            failure = Failures.better(failure, cause);
        } else if (cause instanceof IOException || cause.getCause() instanceof SSLException) {
            close(cause);
        } else {
            // A message may be lost, so nothing more can be confirmed.
            abort(Failures.ofApplication(cause));
        }
    }

    /** Unlike channelInactive, this also comes for a channel that never connected. */
    @Override
    public final void channelUnregistered(ChannelHandlerContext ctx) {
        endBatch();
        ended = true;
        Throwable cause = connected && !opened ? Failures.duringHandshake(lost()) : lost();
        ended(cause);
        queue.refuse(Failures.describe(cause), failure);
        tell(opened ? () -> listener.onClose(this, failure) : () -> listener.onOpenFailed(peer, cause));
        complete(closed, opened ? failure : cause);
    }

    private Throwable lost() {
        return failure != null ? failure : Failures.closed();
    }

    private void tell(Runnable call) {
        try {
            call.run();
        } catch (Throwable thrown) {
            LOG.warn("The listener failed, so the connection with {} is closed", peer, thrown);
            abort(Failures.ofApplication(thrown));
        }
    }

    /** Runs a task on the event loop; or not at all if that has shut down, which has closed the channel. */
    public final void execute(Runnable task) {
        if (channel.eventLoop().inEventLoop()) {
            task.run();
            return;
        }
        try {
            channel.eventLoop().execute(task);
        } catch (RejectedExecutionException shutDown) {
            LOG.debug("The event loop of the connection with {} has shut down", peer);
        }
    }

    private CompletableFuture<Void> toFuture(Future<?> future) {
        CompletableFuture<Void> result = new CompletableFuture<>();
        future.addListener(done -> complete(result, done.isSuccess() ? null : Failures.better(failure, done.cause())));
        return result;
    }

    private static void complete(CompletableFuture<Void> future, @Nullable Throwable cause) {
        if (cause == null) {
            future.complete(null);
        } else {
            future.completeExceptionally(cause);
        }
    }

    private static byte[] take(ByteBuf buffer) {
        try {
            return ByteBufUtil.getBytes(buffer);
        } finally {
            buffer.release();
        }
    }

    @Override
    public final String toString() {
        return "DhuffConnection(" + peer + ")";
    }
}
