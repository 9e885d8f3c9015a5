package io.dhuff.internal.messaging;

import io.dhuff.DhuffException;
import io.dhuff.LineStats;
import io.dhuff.netty.Counters;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.DhuffHandshakeEvent;
import io.dhuff.netty.TaggedMessage;
import io.dhuff.netty.Terms;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * The last handler of a pipeline, above a {@link DhuffHandler}. It boils the channel's events down to a life: it may
 * open, then takes messages, and ends exactly once, with the best account of why. All state is the event loop's.
 */
public abstract class ConnectionEnd extends ChannelInboundHandlerAdapter {
    protected final Channel channel;
    protected final DhuffHandler handler;

    private @Nullable SSLEngine tls;
    private @Nullable Throwable failure;
    private boolean opened;
    private boolean ended;

    // These two terms never change, and each request needs them.
    private boolean peerAcceptsTags;
    private int peerMaxMessageBytes;

    protected ConnectionEnd(Channel channel, DhuffHandler handler) {
        this.channel = channel;
        this.handler = handler;
    }

    /** The handshake has succeeded. */
    protected abstract void opened();

    /** Takes a message with no tag. The buffer is only lent. */
    protected abstract void take(ByteBuf message);

    /** Takes a message with a tag. The buffer is only lent. */
    protected abstract void take(long tag, ByteBuf content);

    /** The connection is bound to end with a failure. A later one may explain it better. */
    protected void failing(Throwable cause) {}

    /** Is the last call. {@link #failure()} says how it went. */
    protected abstract void ended();

    /** Any thread may ask. */
    public final boolean isOpen() {
        return handler.handshakeFuture().isSuccess() && channel.isActive();
    }

    public final Terms terms() {
        return handler.terms();
    }

    protected final boolean peerAcceptsTags() {
        return peerAcceptsTags;
    }

    protected final int peerMaxMessageBytes() {
        return peerMaxMessageBytes;
    }

    public final Counters sent() {
        return handler.sent();
    }

    public final Counters received() {
        return handler.received();
    }

    public final Optional<LineStats> lineStats() {
        return handler.lineStats();
    }

    public final Optional<SSLSession> tlsSession() {
        return Optional.ofNullable(tls).map(SSLEngine::getSession);
    }

    public final Channel channel() {
        return channel;
    }

    /** Whether the handshake succeeded, even if the connection has ended since. */
    public final boolean hasOpened() {
        return opened;
    }

    protected final boolean hasEnded() {
        return ended;
    }

    /** Null while nothing has gone wrong. */
    protected final @Nullable Throwable failure() {
        return failure;
    }

    /** Notes something that ends the connection, and returns the best account so far. */
    protected final Throwable noteFailure(Throwable cause) {
        Throwable best = Failures.better(failure, cause);
        failure = best;
        failing(best);
        return best;
    }

    /** Notes the TLS below. Its own account of a failed handshake says more than the closed channel does. */
    public final void secure(SSLEngine engine, Future<?> handshake) {
        tls = engine;
        handshake.addListener(done -> {
            if (!done.isSuccess()) {
                noteFailure(done.cause());
            }
        });
    }

    /** Fails the connection now, and tells the peer why. */
    public void abort(DhuffException fault) {
        if (!ended) {
            noteFailure(fault);
            handler.abort(fault.code(), Failures.describe(fault));
        }
    }

    /** Closes the channel. A {@code cause} makes that a failure. */
    public final void close(@Nullable Throwable cause) {
        if (cause != null) {
            noteFailure(cause);
        }
        // Through the pipeline, since an EmbeddedChannel's own close cancels the timers that the draining needs.
        channel.pipeline().close();
    }

    /** Runs a task on the event loop: at once if this is it, and never if it has shut down and closed the channel. */
    public final void execute(Runnable task) {
        if (channel.eventLoop().inEventLoop()) {
            task.run();
            return;
        }
        try {
            // The channel may move to another loop meanwhile.
            channel.eventLoop().execute(() -> execute(task));
        } catch (RejectedExecutionException shutDown) {
            // The connection has ended, and has said so.
        }
    }

    @Override
    public final void handlerAdded(ChannelHandlerContext ctx) {
        if (!channel.isOpen()) {
            handlerRemoved(ctx);
        }
    }

    @Override
    public final void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof DhuffHandshakeEvent handshake) {
            Throwable cause = handshake.cause();
            if (cause != null) {
                noteFailure(cause);
            } else {
                Terms terms = terms();
                peerAcceptsTags = terms.peerAcceptsTags();
                peerMaxMessageBytes = terms.peerMaxMessageBytes();
                opened = true;
                opened();
            }
        }
        ctx.fireUserEventTriggered(event);
    }

    @Override
    public final void channelRead(ChannelHandlerContext ctx, Object message) {
        if (message instanceof TaggedMessage tagged) {
            try {
                take(tagged.tag(), tagged.content());
            } finally {
                tagged.release();
            }
        } else if (message instanceof ByteBuf bytes) {
            try {
                take(bytes);
            } finally {
                bytes.release();
            }
        } else {
            ctx.fireChannelRead(message);
        }
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        if (cause instanceof DhuffException) {
            // DhuffHandler closes the channel after its own faults, once it has told the peer.
            noteFailure(cause);
        } else if (cause instanceof IOException || cause.getCause() instanceof SSLException) {
            // From below the codec, which would take a close of ours to mean that what it holds is not wanted.
            noteFailure(cause);
            Objects.requireNonNullElse(ctx.pipeline().context(handler), ctx).close();
        } else {
            // A message may be lost, so nothing more can be confirmed.
            abort(Failures.ofApplication(cause));
        }
    }

    /** Unlike channelInactive, this comes for a channel that never connected; and not for one that changes loops. */
    @Override
    public final void handlerRemoved(ChannelHandlerContext ctx) {
        if (!ended) {
            ended = true;
            ended();
        }
    }
}
