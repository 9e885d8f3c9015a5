package io.dhuff.netty;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.protocol.Job;
import io.dhuff.internal.protocol.Session;
import io.dhuff.internal.protocol.Step;
import io.dhuff.internal.protocol.Tally;
import io.dhuff.internal.protocol.Wire;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.Promise;
import io.netty.util.concurrent.PromiseNotifier;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Session} on a channel: its steps, its timer, and its life from start to close. {@link Inbound} and
 * {@link Outbound} move the messages. All of it runs on the handler's executor.
 */
final class Connection {
    private enum State {
        /** The channel is not active yet. */
        NEW,
        /** In or after the handshake. */
        RUNNING,
        /** A close was asked for, and waits for earlier writes. */
        DRAINING,
        /** The writes are out, and the close waits for the peer's answers. */
        LINGERING,
        /** There was a fault, and the close waits only for the frame that reports it. */
        FAILED,
        CLOSED
    }

    final ChannelHandlerContext ctx;
    final Wire wire;
    final Session session;
    final Inbound inbound;
    final Outbound outbound;

    private final DhuffContext context;
    private final Promise<Channel> handshake;
    private final Tally received;
    private final Alarm alarm;
    private final Queue<ChannelPromise> confirmations = new ArrayDeque<>(0);
    private final Queue<ChannelPromise> changes = new ArrayDeque<>(0);

    private State state = State.NEW;
    private long closeAskedNanos;
    private @Nullable ChannelPromise closePromise;

    /** What pending futures fail with: our fault if there was one, else a failure of the channel below. */
    private @Nullable Throwable cause;

    /** Why no answer can come from the peer any more. */
    private @Nullable Throwable deafness;

    private boolean driving;
    private boolean driveAgain;

    Connection(
            DhuffContext context, ChannelHandlerContext ctx, Promise<Channel> handshake, Tally sent, Tally received) {
        this.context = context;
        this.ctx = ctx;
        this.handshake = handshake;
        this.received = received;
        alarm = new Alarm(ctx.executor(), this::drive, this::timerLost);
        wire = context.newWire(ctx.alloc(), sent, received);
        session = new Session(context.config(), wire, ctx.alloc(), sent, received);
        inbound = new Inbound(this);
        outbound = new Outbound(this, sent);
    }

    long nowNanos() {
        return alarm.nowNanos();
    }

    boolean isStarted() {
        return state != State.NEW && state != State.CLOSED;
    }

    boolean isClosed() {
        return state == State.CLOSED;
    }

    Terms terms() {
        return new Terms(context.carrier(), session);
    }

    void start() {
        if (state == State.NEW) {
            state = State.RUNNING;
            try {
                session.start(nowNanos());
            } catch (RuntimeException | Error failure) {
                fail(failure);
            }
            drive();
        }
    }

    /** Does all that can be done now. Called from inside itself, it only asks for another round. */
    void drive() {
        driveAgain = true;
        if (driving) {
            return;
        }
        driving = true;
        try {
            while (driveAgain && isStarted()) {
                driveAgain = false;
                try {
                    driveOnce();
                } catch (RuntimeException | Error failure) {
                    fail(failure);
                }
            }
        } finally {
            driving = false;
        }
        inbound.readIfNeeded();
    }

    private void driveOnce() {
        long nowNanos = nowNanos();
        session.tick(nowNanos, outbound.hasRoom(), inbound.isListening());
        outbound.pump(nowNanos);
        driveAgain |= runSteps();
        if (isClosed()) {
            return;
        }
        long deadlineNanos = session.deadlineNanos(outbound.hasRoom());
        if (state != State.RUNNING) {
            // Once the messages are out, only control frames make progress, and a peer could call for those for ever.
            long sinceNanos =
                    state == State.DRAINING ? Math.max(closeAskedNanos, outbound.lastProgressNanos()) : closeAskedNanos;
            long giveUpNanos = sinceNanos + context.closeTimeoutNanos();
            if (nowNanos >= giveUpNanos) {
                giveUpClosing();
                return;
            }
            if (outbound.isDrained() && !linger(nowNanos)) {
                closeNow();
                return;
            }
            deadlineNanos = Math.min(deadlineNanos, giveUpNanos);
        }
        alarm.set(deadlineNanos);
    }

    private void giveUpClosing() {
        if (state == State.LINGERING) {
            // The writes have succeeded, so nothing else would tell of this.
            fail(new DhuffException(
                    ErrorCode.PEER_TIMEOUT,
                    "the close waited %d ms for the peer's answer; the peer may lack the last messages"
                            .formatted(context.closeTimeoutNanos() / 1_000_000)));
        } else {
            closeNow();
        }
    }

    /**
     * A heartbeat or an answer that meets a closed socket resets it, and the peer loses what it had not read yet. So
     * while one may come, a close waits for the peer to confirm the messages. Returns whether to wait.
     */
    private boolean linger(long nowNanos) {
        boolean canHear = cause == null && deafness == null && !session.inbox().isReady();
        if (!canHear || wire.isSelfDriven() || !handshake.isSuccess()) {
            return false;
        }
        if (state == State.DRAINING) {
            state = State.LINGERING;
            closeAskedNanos = nowNanos;
        }
        driveAgain |= session.requestLastConfirmation();
        return session.awaitsPeer();
    }

    /** Returns whether there were any. */
    boolean runSteps() {
        boolean any = false;
        for (Step step = session.nextStep(); step != null; step = session.nextStep()) {
            any = true;
            if (step instanceof Job job) {
                offload(job);
            } else if (step instanceof Step.Confirmed confirmed) {
                for (long i = 0; i < confirmed.requests() && !confirmations.isEmpty(); i++) {
                    confirmations.remove().trySuccess();
                }
            } else if (step instanceof Step.ChangeEnded ended) {
                complete(changes.poll(), ended.refusal());
            } else {
                DhuffHandshakeEvent event = new DhuffHandshakeEvent(terms(), null);
                cause = null;
                handshake.trySuccess(ctx.channel());
                ctx.fireUserEventTriggered(event);
            }
        }
        return any;
    }

    private void offload(Job job) {
        Executor executor = context.executor();
        if (executor == null && ctx.channel() instanceof EmbeddedChannel) {
            job.run();
            finish(job);
            return;
        }
        try {
            (executor != null ? executor : job.isTraining() ? Workers.TRAINING : Workers.TABLES).execute(() -> {
                job.run();
                if (!ctx.executor().isShutdown()) {
                    ctx.executor().execute(() -> finish(job));
                }
            });
        } catch (RuntimeException rejected) {
            fail(rejected);
        }
    }

    private void finish(Job job) {
        try {
            session.finish(job, nowNanos());
        } catch (RuntimeException | Error failure) {
            fail(failure);
        }
        runSteps();
        drive();
    }

    void confirm(ChannelPromise promise) {
        outbound.write(Outbound.CONFIRMATION, promise);
        outbound.flush();
    }

    void awaitConfirmation(ChannelPromise promise) {
        if (deafness != null) {
            promise.tryFailure(deafness);
        } else {
            confirmations.add(promise);
        }
    }

    void changeCodebook(Codebook codebook, ChannelPromise promise) {
        handshake.addListener(agreed -> {
            if (!agreed.isSuccess() || deafness != null) {
                promise.tryFailure(agreed.isSuccess() ? deafness : agreed.cause());
            } else {
                changes.add(promise);
                session.changeCodebook(() -> LocalCodebooks.of(codebook));
                drive();
            }
        });
    }

    /** Returns the failure as the application should hear of it. */
    Throwable noteTransportFailure(Throwable failure) {
        // On levels both sides speak at once, so a peer that gives up leaves input unread, and its close is a reset.
        boolean reset = wire.isSelfDriven()
                && state == State.RUNNING
                && !handshake.isDone()
                && failure instanceof IOException
                && !(failure instanceof SSLException);
        Throwable explained =
                reset ? new DhuffException(ErrorCode.TRUNCATED, closedDuringHandshake(), failure) : failure;
        if (cause == null) {
            cause = explained;
        }
        return explained;
    }

    private String closedDuringHandshake() {
        return "the peer closed the connection during the handshake, after %d bytes; check that it is a dhuff peer,"
                        .formatted(received.wireBytes)
                + " with the same carrier, sample format and use of TLS";
    }

    /** The stream has a hole, so the channel must close. What has already arrived is still delivered then. */
    void writeFailed(Throwable failure) {
        noteTransportFailure(failure);
        if (ctx.channel().isOpen() && !isClosed()) {
            ctx.close();
        }
        outbound.failAll(cause != null && state == State.FAILED ? cause : failure);
    }

    void endOfInput() {
        if (deafness != null || !isStarted() || !inbound.deliverRest() || deafness != null) {
            return;
        }
        if (!handshake.isDone()) {
            // A probe that connects and leaves is not worth an exception in the pipeline.
            noteTransportFailure(new DhuffException(ErrorCode.TRUNCATED, closedDuringHandshake()));
        }
        try {
            session.endOfInput();
        } catch (DhuffException cut) {
            fail(cut);
        }
        if (handshake.isDone()) {
            failAnswers(causeOrClosed());
            drive();
        } else {
            closeNow();
        }
    }

    void inactive() {
        endOfInput();
        closeNow();
    }

    void removed() {
        if (isStarted() && ctx.channel().isActive()) {
            flushQuietly();
        }
        closeNow();
    }

    void close(ChannelPromise promise) {
        // The pipeline skips a close whose promise was cancelled, which after a drain would leave the channel open.
        if (!promise.setUncancellable()) {
            return;
        }
        if (isClosed()) {
            ctx.close(promise);
            return;
        }
        if (closePromise != null) {
            closePromise.addListener(new PromiseNotifier<>(false, promise.unvoid()));
            return;
        }
        closePromise = promise.unvoid();
        if (state == State.NEW || (state == State.RUNNING && !handshake.isDone() && !outbound.hasFlushedWrites())) {
            closeNow();
        } else if (state == State.RUNNING) {
            state = State.DRAINING;
            closeAskedNanos = nowNanos();
            outbound.refuseNewWrites(new ClosedChannelException());
            outbound.flush();
        }
    }

    void abort(DhuffException fault) {
        fail(fault, false);
    }

    void fail(Throwable failure) {
        fail(
                failure instanceof DhuffException fault
                        ? fault
                        : new DhuffException(
                                ErrorCode.INTERNAL_ERROR,
                                "coding failed with " + failure.getClass().getName(),
                                failure),
                true);
    }

    private void fail(DhuffException fault, boolean tellPipeline) {
        if (state == State.FAILED || isClosed()) {
            closeNow();
            return;
        }
        boolean tellPeer =
                state != State.NEW && !fault.reportedByPeer() && ctx.channel().isActive();
        state = State.FAILED;
        closeAskedNanos = nowNanos();
        cause = fault;
        deafness = fault;
        outbound.refuseNewWrites(fault);
        session.close();
        if (tellPeer) {
            try {
                session.abort(fault);
            } catch (RuntimeException | Error unsent) {
                tellPeer = false;
            }
        }
        // These come before the flush, which could fail and close the channel under the application.
        failHandshake(fault);
        outbound.failQueued(fault);
        failAnswers(fault);
        if (tellPipeline) {
            ctx.fireExceptionCaught(fault);
        }
        if (ctx.channel().isActive()) {
            flushQuietly();
        }
        if (tellPeer && wire.isSelfDriven() && mayReachPeer(fault.code())) {
            drive();
        } else {
            closeNow();
        }
    }

    private static boolean mayReachPeer(ErrorCode code) {
        return switch (code) {
            case LINE_DEAD, CARRIER_MISMATCH, HANDSHAKE_TIMEOUT, PEER_TIMEOUT -> false;
            default -> true;
        };
    }

    /** A last flush. The channel is about to close, so a failure changes nothing. */
    private void flushQuietly() {
        try {
            outbound.flushWire(nowNanos());
        } catch (RuntimeException | Error failure) {
            noteTransportFailure(failure);
        }
    }

    /** With no timer, a close could wait for ever. */
    private void timerLost() {
        if (state == State.DRAINING || state == State.LINGERING || state == State.FAILED) {
            closeNow();
        }
    }

    private void closeNow() {
        if (isClosed()) {
            return;
        }
        state = State.CLOSED;
        alarm.cancel();
        session.close();
        wire.close();
        Throwable reason = causeOrClosed();
        failHandshake(reason);
        outbound.failQueued(reason);
        failAnswers(reason);
        // What the channel still holds may get through as it closes, as it does under TLS.
        ctx.close(closePromise != null ? closePromise : ctx.newPromise())
                .addListener(closed -> outbound.failAll(reason));
    }

    private Throwable causeOrClosed() {
        return cause != null ? cause : new ClosedChannelException();
    }

    private void failHandshake(Throwable failure) {
        if (handshake.tryFailure(failure)) {
            ctx.fireUserEventTriggered(new DhuffHandshakeEvent(null, failure));
        }
    }

    private void failAnswers(Throwable failure) {
        deafness = failure;
        while (!confirmations.isEmpty()) {
            confirmations.remove().tryFailure(failure);
        }
        while (!changes.isEmpty()) {
            changes.remove().tryFailure(failure);
        }
    }

    private static void complete(@Nullable ChannelPromise promise, @Nullable Throwable failure) {
        if (promise != null && failure != null) {
            promise.tryFailure(failure);
        } else if (promise != null) {
            promise.trySuccess();
        }
    }
}
