package io.dhuff.internal.messaging;

import static io.dhuff.internal.messaging.LoopFuture.settle;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.message.Tally;
import io.dhuff.internal.session.Input;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.PrivateMessage;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledHeapByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What both ends of a messaging connection do. A call from any thread goes through the {@link SendQueue} to the event
 * loop, where {@link Receipts} keeps account of it; what arrives goes to the application through {@link ListenerCalls}.
 * Subclasses add their side of requests and of a graceful close.
 */
public abstract class MessagingConnection extends ConnectionEnd implements DhuffConnection {
    private static final Tally.Uncounted NOTICES = Notice::isHousekeeping;

    protected final SendQueue queue;

    private final Receipts receipts = new Receipts();
    private final ListenerCalls listener;
    private final CompletableFuture<Void> closed;
    private volatile SocketAddress peer;
    private boolean connected;
    private boolean shuttingDown;

    protected MessagingConnection(
            Channel channel,
            SocketAddress peer,
            DhuffHandler handler,
            ConnectionListener listener,
            long maxBacklogBytes) {
        super(channel, handler);
        this.peer = peer;
        connected = channel.isActive();
        queue = new SendQueue(channel, maxBacklogBytes);
        this.listener = new ListenerCalls(listener);
        closed = newFuture();
    }

    protected abstract void take(Kind kind, long number, byte[] content);

    /** Starts a graceful close of an open connection. It may be called again. */
    protected abstract void drain();

    /** Whether the peer owes a graceful close, so that one which leaves messages unconfirmed is a failure. */
    protected abstract boolean expectsDrain();

    /** The connection has ended, and the listener is about to hear of it. {@code cause} is for what was in flight. */
    protected void lost(Throwable cause) {}

    /** The last pause is over, and reading is about to go on. */
    protected void resumed() {}

    /** Whether the peer may have ended its handshake, and be sending. A shutdown then lets this side end its own. */
    protected boolean mayBeOpenToPeer() {
        return false;
    }

    /** Whether to read, unless the application has paused. */
    protected boolean wantsInput() {
        return true;
    }

    /** Whether the peer's confirmations must wait, although nothing is paused. See {@link #updateConfirming}. */
    protected boolean holdsConfirmations() {
        return false;
    }

    /** A one-way message is about to go to the listener. A pause that starts here keeps it back. */
    protected void beforeMessage() {}

    /** Something has changed that bears on reading: the backlog, a pause, or what {@link #wantsInput} goes by. */
    protected void beforeReading() {}

    // Sending

    @Override
    public final CompletableFuture<Void> send(byte[] message) {
        return send(message, false);
    }

    @Override
    public final CompletableFuture<Void> sendPrivate(byte[] message) {
        return send(message, true);
    }

    private CompletableFuture<Void> send(byte[] message, boolean isPrivate) {
        byte[] copy = message.clone();
        long costBytes = SendQueue.cost(copy);
        CompletableFuture<Void> sent = newFuture();
        DhuffException refusal = queue.offer(costBytes, () -> {
            Receipts.Run run = receipts.writing();
            ByteBuf content = Unpooled.wrappedBuffer(copy);
            write(isPrivate ? new PrivateMessage(content) : content, costBytes, cause -> {
                if (cause != null) {
                    run.failed(cause);
                }
                settle(sent, cause);
            });
        });
        if (refusal == null) {
            return sent;
        }
        receipts.refused(refusal);
        if (refusal.code() == ErrorCode.BACKLOG_EXCEEDED) {
            // Few senders look at each message's future, so going on would leave a gap that nobody sees.
            queue.refuse(Failures.describe(refusal), refusal);
            execute(() -> abort(refusal));
        }
        return settle(sent, refusal);
    }

    /** Writes from a step of the queue. {@code done} gets null, or why the message did not leave. */
    protected final void write(Object message, long costBytes, Consumer<@Nullable Throwable> done) {
        channel.write(message).addListener(written -> {
            Throwable cause = written.cause();
            if (cause instanceof IOException) {
                // The channel is closing, so the backlog stays as it is: nobody should be told to send more.
                done.accept(noteFailure(cause));
            } else {
                queue.release(costBytes);
                done.accept(cause);
                updateReading();
            }
        });
    }

    protected final Future<?> writeNotice(int type, long argument, byte[] content) {
        long tag = Kind.NOTICE.tag(Notice.number(type, argument));
        return channel.write(new TaggedMessage(tag, Unpooled.wrappedBuffer(content)));
    }

    protected final Future<?> writeNotice(int type) {
        return writeNotice(type, 0, new byte[0]);
    }

    @Override
    public final CompletableFuture<Void> confirm() {
        Throwable refused = receipts.refusal();
        CompletableFuture<Void> confirmed = newFuture();
        boolean queued = queue.add(() -> {
            Receipts.Run run = receipts.endRun();
            whenConfirmed(cause -> settle(confirmed, Failures.firstOf(cause, refused, run.failure())));
        });
        // With the event loop gone, nothing can change any more.
        return queued
                ? confirmed
                : settle(confirmed, Failures.firstOf(isAllConfirmed() ? null : whyLost(), refused, receipts.failure()));
    }

    /** Confirms the one-way messages that left, whatever became of the others. {@code done} gets null, or why not. */
    protected final void confirmWritten(Consumer<@Nullable Throwable> done) {
        queue.add(() -> whenConfirmed(done));
    }

    private void whenConfirmed(Consumer<@Nullable Throwable> done) {
        Future<?> confirmation = hasEnded() ? null : receipts.confirmation(handler);
        if (confirmation == null) {
            done.accept(isAllConfirmed() ? null : whyLost());
        } else {
            confirmation.addListener(answered -> done.accept(outcomeOf(answered)));
        }
    }

    /** Whether the peer has confirmed every one-way message that was written. */
    public final boolean isAllConfirmed() {
        return receipts.areAllConfirmed();
    }

    @Override
    public final CompletableFuture<Void> changeCodebook(Codebook codebook) {
        Objects.requireNonNull(codebook, "codebook");
        CompletableFuture<Void> changed = newFuture();
        boolean queued =
                queue.add(() -> handler.changeCodebook(codebook).addListener(done -> settle(changed, outcomeOf(done))));
        return queued ? changed : settle(changed, whyLost());
    }

    @Override
    public final boolean isReady() {
        return queue.isReady();
    }

    @Override
    public final CompletableFuture<Void> ready() {
        return queue.ready();
    }

    // Receiving

    @Override
    protected final void take(ByteBuf message) {
        beforeMessage();
        abortIfFailed(listener.message(this, bytesOf(message)));
        updateReading();
    }

    @Override
    protected final void take(long tag, ByteBuf content) {
        take(Kind.of(tag), Kind.numberOf(tag), bytesOf(content));
        updateReading();
    }

    /** The buffer's own array, if it is all of the message and nobody else holds it. */
    private static byte[] bytesOf(ByteBuf lent) {
        boolean shared = !(lent instanceof UnpooledHeapByteBuf) || lent.refCnt() > 1;
        return ByteBufUtil.getBytes(lent, lent.readerIndex(), lent.readableBytes(), shared);
    }

    @Override
    public final void channelReadComplete(ChannelHandlerContext ctx) {
        abortIfFailed(listener.endBatch(this));
    }

    @Override
    public final void pauseUntil(CompletionStage<?> work) {
        Objects.requireNonNull(work, "work");
        execute(() -> {
            listener.pause();
            updateConfirming();
            updateReading();
            work.whenComplete((unused, cause) -> execute(() -> resume(cause)));
        });
    }

    private void resume(@Nullable Throwable cause) {
        if (cause != null) {
            abort(Failures.ofApplication(cause));
            return;
        }
        listener.resume();
        if (listener.keepsMessages()) {
            // Work that was done already ends its pause inside the listener's call, which must return first.
            channel.eventLoop().execute(this::deliverKept);
        } else {
            goOnUnlessPaused();
        }
    }

    private void deliverKept() {
        abortIfFailed(listener.deliverKept(this));
        goOnUnlessPaused();
        finishIfDelivered();
    }

    private void goOnUnlessPaused() {
        if (!isPaused() && !hasEnded()) {
            updateConfirming();
            resumed();
        }
        updateReading();
    }

    protected final boolean isPaused() {
        return listener.isPaused();
    }

    protected final void updateConfirming() {
        handler.holdConfirmations(isPaused() || listener.keepsMessages() || holdsConfirmations());
    }

    protected final int pauses() {
        return listener.pauses();
    }

    protected final void updateReading() {
        beforeReading();
        boolean read = !isPaused() && !listener.keepsMessages() && wantsInput();
        if (read != channel.config().isAutoRead() && channel.isActive()) {
            channel.config().setAutoRead(read);
        }
    }

    // Opening and closing

    @Override
    public final void channelActive(ChannelHandlerContext ctx) {
        connected = true;
        peer = Objects.requireNonNullElse(channel.remoteAddress(), peer);
    }

    @Override
    protected void opened() {
        ChannelHandlerContext below = channel.pipeline().context(handler);
        handler.userEventTriggered(below, NOTICES);
        handler.userEventTriggered(below, Input.Call.DELIVER_ARRAYS);
        abortIfFailed(listener.opened(this));
        if (shuttingDown) {
            drain();
        }
    }

    @Override
    public final CompletableFuture<Void> shutdown(Duration grace) {
        long graceNanos = MessagingSettings.nanos(grace, "grace");
        execute(() -> {
            if (!hasOpened() && !mayBeOpenToPeer()) {
                abort(new DhuffException(ErrorCode.UNAVAILABLE, "shut down during the handshake"));
            } else if (!closed.isDone()) {
                abortAfter(graceNanos, () -> Failures.undrained(grace));
                shuttingDown = true;
                if (hasOpened() && !hasEnded()) {
                    drain();
                }
            }
        });
        return closed();
    }

    /** Also when the event loop shuts down, which cancels its timers. */
    private void abortAfter(long nanos, Supplier<DhuffException> fault) {
        Future<?> timer = channel.eventLoop().schedule(() -> {}, nanos, TimeUnit.NANOSECONDS);
        timer.addListener(over -> execute(() -> {
            if (!closed.isDone()) {
                abort(fault.get());
            }
        }));
        whenClosed(cause -> timer.cancel(false));
    }

    @Override
    public final void abort(DhuffException fault) {
        listener.discardKept();
        if (!hasEnded()) {
            super.abort(fault);
        } else if (!closed.isDone()) {
            noteFailure(fault);
            finishIfDelivered();
        }
    }

    @Override
    protected final void ended() {
        listener.endBatch(this);
        if (failure() == null && hasOpened() && expectsDrain() && !isAllConfirmed()) {
            noteFailure(Failures.unconfirmed());
        }
        Throwable cause = connected && !hasOpened() ? Failures.duringHandshake(whyLost()) : whyLost();
        lost(cause);
        queue.refuse(Failures.describe(cause), failure());
        if (!hasOpened()) {
            settle(closed, cause);
            return;
        }
        if (listener.keepsMessages() && channel.eventLoop().isShuttingDown()) {
            abort(Failures.undelivered());
        } else if (listener.keepsMessages()) {
            abortAfter(MessagingSettings.MAX_DURATION.toNanos(), Failures::undelivered);
        }
        finishIfDelivered();
    }

    private void finishIfDelivered() {
        if (hasEnded() && !listener.keepsMessages() && listener.closed(this, failure())) {
            settle(closed, failure());
        }
    }

    @Override
    public final CompletableFuture<Void> closed() {
        return closed.copy();
    }

    /** Gives null after a clean close, or else the failure. A connection that never opened always has one. */
    public final void whenClosed(Consumer<@Nullable Throwable> action) {
        closed.whenComplete((unused, cause) -> action.accept(cause));
    }

    @Override
    public final SocketAddress remoteAddress() {
        return peer;
    }

    @Override
    public final String toString() {
        return "DhuffConnection(" + peer + ")";
    }

    protected final <T> CompletableFuture<T> newFuture() {
        return new LoopFuture<>(channel.eventLoop());
    }

    private void abortIfFailed(@Nullable DhuffException fault) {
        if (fault != null) {
            abort(fault);
        }
    }

    private @Nullable Throwable outcomeOf(Future<?> done) {
        return done.isSuccess() ? null : Failures.better(failure(), done.cause());
    }

    private Throwable whyLost() {
        return Objects.requireNonNullElseGet(failure(), Failures::closed);
    }
}
