package io.dhuff.internal.messaging;

import io.dhuff.DhuffException;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.DhuffHandshakeEvent;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * The last handler of a pipeline, above a {@link DhuffHandler}. It boils the channel's events down to a life: it may
 * open, then takes messages, and ends exactly once, with the best account of why. All state is the event loop's.
 */
public abstract class ConnectionEnd extends ChannelInboundHandlerAdapter {
    protected final Channel channel;
    protected final DhuffHandler handler;

    /** Null until there is one, which most connections never have. */
    private @Nullable List<Future<?>> timers;

    private @Nullable Throwable failure;
    private boolean opened;
    private boolean ended;

    protected ConnectionEnd(Channel channel, DhuffHandler handler) {
        this.channel = channel;
        this.handler = handler;
    }

    /** The handshake has succeeded. */
    protected abstract void opened();

    /** Takes a message with no tag. The buffer is only lent. */
    protected abstract void received(ByteBuf message);

    /** Takes a message with a tag. The buffer is only lent. */
    protected abstract void received(long tag, ByteBuf content);

    /** The connection is bound to end with a failure. A later one may explain it better. */
    protected void failing(Throwable cause) {}

    /** Is the last call. {@link #failure()} says how it went. */
    protected abstract void ended();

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

    /** Fails the connection now, and tells the peer why. */
    public final void abort(DhuffException fault) {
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

    /** Runs a task later, unless the connection ends first: a timer set for tomorrow would keep it in memory. */
    protected final void after(long delayNanos, Runnable task) {
        if (!ended) {
            if (timers == null) {
                timers = new ArrayList<>();
            }
            timers.removeIf(Future::isDone);
            timers.add(channel.eventLoop().schedule(() -> execute(task), delayNanos, TimeUnit.NANOSECONDS));
        }
    }

    @Override
    public final void handlerAdded(ChannelHandlerContext ctx) {
        if (!channel.isOpen()) {
            handlerRemoved(ctx);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof DhuffHandshakeEvent handshake) {
            Throwable cause = handshake.cause();
            if (cause != null) {
                noteFailure(cause);
            } else {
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
                received(tagged.tag(), tagged.content());
            } finally {
                tagged.release();
            }
        } else if (message instanceof ByteBuf bytes) {
            try {
                received(bytes);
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
            close(cause);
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
            if (timers != null) {
                timers.forEach(timer -> timer.cancel(false));
            }
            ended();
        }
    }
}
