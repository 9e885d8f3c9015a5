package io.dhuff.netty;

import io.dhuff.Carrier;
import io.dhuff.internal.carrier.BytesWire;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.PendingWriteQueue;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.util.concurrent.Future;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Serves dhuff clients and plain ones on one port, so that a fleet can move one client at a time. It looks at a client's
 * first bytes, and replaces itself with a {@link DhuffHandler} or with what {@link #newPlainHandler} gives.
 *
 * <p>A dhuff client always speaks first, so one that stays silent is taken for plain. Until the choice is made, writes
 * wait, and the handler reads by itself. It goes above TLS, and its wait starts when that handshake ends. The event that
 * says so is passed on after the choice, so that a plain handler can use ALPN. It serves one channel.
 */
public class OptionalDhuffHandler extends ChannelDuplexHandler {
    private final DhuffContext context;
    private final long waitNanos;

    private final Queue<ByteBuf> firstBytes = new ArrayDeque<>(2);
    private int matchedBytes;
    private @Nullable PendingWriteQueue writes;
    private boolean flushWanted;
    private boolean readWanted;
    private @Nullable Future<?> timer;
    private @Nullable Object tlsHandshakeEvent;
    private boolean chosen;

    /**
     * Waits for a silent client as long as the context's {@link DhuffContext.Builder#handshakeTimeout}.
     *
     * @param context a server's, on the bytes carrier
     */
    public OptionalDhuffHandler(DhuffContext context) {
        this(context, Duration.ofNanos(context.config().handshakeTimeoutNanos()));
    }

    /**
     * For a plain protocol in which the server speaks first.
     *
     * @param context a server's, on the bytes carrier
     * @param wait how long a client may be silent before it is taken for plain; zero for no limit
     */
    public OptionalDhuffHandler(DhuffContext context, Duration wait) {
        if (!context.isServer() || context.carrier() != Carrier.BYTES) {
            throw new IllegalArgumentException("only a server on the bytes carrier can tell its clients apart");
        }
        if (wait.isNegative()) {
            throw new IllegalArgumentException("wait is %s; it must not be negative".formatted(wait));
        }
        this.context = context;
        waitNanos = TimeUnit.NANOSECONDS.convert(wait);
    }

    /**
     * Makes what takes this handler's place for a dhuff client.
     *
     * @param ctx this handler's place in the pipeline
     * @param context the one given to the constructor
     * @return by default, {@code context.newHandler()}
     */
    protected ChannelHandler newDhuffHandler(ChannelHandlerContext ctx, DhuffContext context) {
        return context.newHandler();
    }

    /**
     * Makes what takes this handler's place for any other client, such as the framing that dhuff makes needless.
     *
     * @param ctx this handler's place in the pipeline
     * @return by default null, for nothing
     */
    protected @Nullable ChannelHandler newPlainHandler(ChannelHandlerContext ctx) {
        return null;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        if (ctx.channel().isActive()) {
            start(ctx);
        }
    }

    @Override
    public void channelActive(ChannelHandlerContext ctx) {
        ctx.fireChannelActive();
        start(ctx);
    }

    private void start(ChannelHandlerContext ctx) {
        if (!chosen && timer == null && waitNanos > 0 && !TlsBelow.isHandshaking(ctx.pipeline())) {
            // The second timer lets a loop that has stood still read what came meanwhile.
            timer = after(ctx, waitNanos, () -> timer = after(ctx, 0, () -> chooseAtRest(ctx)));
        }
        readIfNeeded(ctx);
    }

    private static Future<?> after(ChannelHandlerContext ctx, long delayNanos, Runnable task) {
        return ctx.executor().schedule(task, delayNanos, TimeUnit.NANOSECONDS);
    }

    private void readIfNeeded(ChannelHandlerContext ctx) {
        if (!chosen && !ctx.channel().config().isAutoRead()) {
            ctx.read();
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        if (!(message instanceof ByteBuf bytes)) {
            ctx.fireChannelRead(message);
            return;
        }
        firstBytes.add(bytes);
        for (int index = bytes.readerIndex(); index < bytes.writerIndex(); index++) {
            boolean matches = bytes.getByte(index) == BytesWire.magicByte(matchedBytes++);
            if (!matches || matchedBytes == BytesWire.MAGIC_BYTES) {
                choose(ctx, matches);
                return;
            }
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        readIfNeeded(ctx);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (TlsBelow.isHandshakeSuccess(event)) {
            tlsHandshakeEvent = event;
            start(ctx);
            return;
        }
        if (event instanceof ChannelInputShutdownEvent) {
            readWanted = true;
            chooseAtRest(ctx);
        }
        ctx.fireUserEventTriggered(event);
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        if (!firstBytes.isEmpty()) {
            readWanted = true;
            chooseAtRest(ctx);
        }
        ctx.fireChannelInactive();
    }

    /** Takes the client for plain, outside a round of reading. */
    private void chooseAtRest(ChannelHandlerContext ctx) {
        boolean hadBytes = !firstBytes.isEmpty();
        choose(ctx, false);
        if (hadBytes) {
            ctx.fireChannelReadComplete();
        }
    }

    /** The context of a handler that was replaced leads to its successor, in both directions. */
    private void choose(ChannelHandlerContext ctx, boolean dhuff) {
        ChannelHandler successor;
        try {
            successor = dhuff ? newDhuffHandler(ctx, context) : newPlainHandler(ctx);
        } catch (RuntimeException | Error failure) {
            ctx.fireExceptionCaught(failure);
            ctx.close();
            return;
        }
        chosen = true;
        FirstBytes keeper = new FirstBytes(firstBytes);
        ChannelHandlerContext below =
                ctx.pipeline().addBefore(ctx.name(), null, keeper).context(keeper);
        if (successor == null) {
            ctx.pipeline().remove(this);
        } else {
            ctx.pipeline().replace(this, null, successor);
        }
        if (tlsHandshakeEvent != null) {
            ctx.fireUserEventTriggered(tlsHandshakeEvent);
        }
        if (writes != null) {
            writes.removeAndWriteAll();
        }
        if (flushWanted) {
            ctx.flush();
        }
        if (readWanted && !ctx.channel().config().isAutoRead()) {
            ctx.read();
        }
        keeper.offer(below, dhuff || firstBytes.isEmpty());
    }

    @Override
    public void read(ChannelHandlerContext ctx) {
        readWanted = !ctx.channel().config().isAutoRead();
        ctx.read();
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
        if (writes == null) {
            writes = new PendingWriteQueue(ctx);
        }
        writes.add(message, promise.unvoid());
    }

    @Override
    public void flush(ChannelHandlerContext ctx) {
        flushWanted = true;
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
        if (timer != null) {
            timer.cancel(false);
        }
        if (!chosen) {
            firstBytes.forEach(ByteBuf::release);
            firstBytes.clear();
            if (writes != null) {
                writes.removeAndFailAll(new ClosedChannelException());
            }
        }
    }
}
