package io.dhuff.netty;

import io.dhuff.Carrier;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.message.Message;
import io.dhuff.internal.message.Tally;
import io.dhuff.internal.session.Input;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.DefaultPromise;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.ImmediateEventExecutor;
import io.netty.util.concurrent.Promise;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Negotiates a code with the peer, then codes messages: one {@link ByteBuf} written is one {@code ByteBuf} read.
 *
 * <ul>
 *   <li><b>Handshake.</b> It starts when the channel is active, and ends in {@link #handshakeFuture()} and a {@link
 *       DhuffHandshakeEvent}. Earlier writes wait for it, and count toward the channel's writability.
 *   <li><b>Reading.</b> With {@code autoRead} off, each {@code read()} gives one message. Turning it off takes effect at
 *       once, even if more frames have arrived, and a socket whose peer closes stays open until all are delivered.
 *   <li><b>Writing.</b> A write that fails says so through its promise, or through {@code exceptionCaught} if that is void.
 *   <li><b>Faults.</b> Messages before a fault are delivered. Then a {@link DhuffException} goes to {@code
 *       exceptionCaught}, the peer is told why, and the channel is closed.
 *   <li><b>Closing.</b> A close first lets earlier writes through, within {@link DhuffContext.Builder#closeTimeout}.
 *       On bytes, with heartbeats on or an answer outstanding, it also waits for the peer to confirm them.
 *       Removing the handler closes the channel, since nothing else could read the stream.
 * </ul>
 *
 * A handler serves one channel. Its own methods may be called from any thread.
 */
public final class DhuffHandler extends ChannelDuplexHandler {
    private final DhuffContext context;
    private final Promise<Channel> handshake = new HandshakePromise();
    private final Tally sent = new Tally();
    private final Tally received = new Tally();
    private volatile @Nullable Connection connection;
    private boolean started;
    private boolean judged;

    DhuffHandler(DhuffContext context) {
        this.context = context;
        handshake.setUncancellable();
    }

    /** {@return a future that completes when the peers have agreed, or cannot} */
    public Future<Channel> handshakeFuture() {
        return handshake;
    }

    /**
     * {@return the terms now in force}
     *
     * @throws IllegalStateException unless the handshake has succeeded
     */
    public Terms terms() {
        if (!handshake.isSuccess()) {
            throw new IllegalStateException("no terms have been agreed", handshake.cause());
        }
        return connection().terms();
    }

    /** {@return the totals of what this side has sent} */
    public Counters sent() {
        return new Counters(sent);
    }

    /** {@return the totals of what this side has received} */
    public Counters received() {
        return new Counters(received);
    }

    /** {@return what the line has measured so far; empty on bytes, and until the handler is in a pipeline} */
    public Optional<LineStats> lineStats() {
        Connection added = connection;
        return Optional.ofNullable(added == null ? null : added.session.lineStats());
    }

    /**
     * Flushes, and asks the peer to confirm all that was written before. A write that failed is not among them.
     *
     * @return a future that succeeds once the peer's pipeline has had those messages, and the {@code
     *     channelReadComplete} after them
     */
    public ChannelFuture confirm() {
        return onEventLoop((connection, promise) -> connection.accept(new Input.Confirm(promise)));
    }

    /**
     * Holds back this side's answers to the peer's {@link #confirm()}, or lets them go. An application that finishes
     * with messages on another thread holds them from {@code channelRead} or {@code channelReadComplete} until it has.
     *
     * @param hold whether to hold them
     */
    public void holdConfirmations(boolean hold) {
        Input call = hold ? Input.Call.HOLD_CONFIRMATIONS : Input.Call.RELEASE_CONFIRMATIONS;
        onEventLoop((connection, unused) -> connection.accept(call));
    }

    /**
     * Moves this side's sending to another codebook. Messages flow in the old code until the peer has built its tables;
     * the change then takes effect between two frames. A peer lets 16 changes through at once, then one a second.
     *
     * @param codebook one that the peer holds; or any, after {@link DhuffContext.Builder#shareCodebook}
     * @return a future that succeeds when the change takes effect. If it fails with {@link
     *     ErrorCode#CODEBOOK_DECLINED}, the connection goes on as it was
     */
    public ChannelFuture changeCodebook(Codebook codebook) {
        Objects.requireNonNull(codebook, "codebook");
        return onEventLoop((connection, promise) -> handshake.addListener(
                ended -> connection.accept(new Input.ChangeCodebook(() -> LocalCodebooks.of(codebook), promise))));
    }

    /**
     * Fails the connection now, and tells the peer why. Writes that are still waiting fail. Nothing goes to {@code
     * exceptionCaught} on this side.
     *
     * @param code the kind of fault
     * @param reason words for the peer
     * @return the channel's close future
     */
    public ChannelFuture abort(ErrorCode code, String reason) {
        DhuffException fault = new DhuffException(code, reason);
        return onEventLoop((connection, unused) -> connection.accept(new Input.Abort(fault)))
                .channel()
                .closeFuture();
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        if (connection != null) {
            throw new IllegalStateException("a DhuffHandler serves one channel, once; get another from the context");
        }
        connection = new Connection(context, ctx, handshake, sent, received);
        if (ctx.channel().isActive()) {
            start();
        }
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
        if (connection().ctx == ctx) {
            connection().removed();
            context.watchers()
                    .tell(watcher -> watcher.ended(this, connection().session.failure()));
        }
    }

    @Override
    public void channelRegistered(ChannelHandlerContext ctx) {
        connection().moved();
        ctx.fireChannelRegistered();
    }

    @Override
    public void channelUnregistered(ChannelHandlerContext ctx) {
        connection().moved();
        ctx.fireChannelUnregistered();
    }

    @Override
    public void channelActive(ChannelHandlerContext ctx) {
        start();
        ctx.fireChannelActive();
        // The application may just have turned autoRead off.
        connection().accept(Input.News.TIME);
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        connection().disconnected();
        ctx.fireChannelInactive();
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        if (message instanceof ByteBuf bytes) {
            connection().receive(bytes);
        } else {
            ctx.fireChannelRead(message);
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        connection().accept(Input.News.READ_COMPLETE);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof Tally.Uncounted notices) {
            sent.uncounted = notices;
            received.uncounted = notices;
        } else if (event instanceof Input.Call call) {
            connection().accept(call);
        } else {
            connection().userEvent(event);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        connection().accept(new Input.ChannelFailed(cause));
    }

    @Override
    public void read(ChannelHandlerContext ctx) {
        connection().accept(ctx.channel().config().isAutoRead() ? Input.Call.READ_ON : Input.Call.READ_ONE);
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
        if (!promise.setUncancellable()) {
            ReferenceCountUtil.release(message);
        } else if (message instanceof ByteBuf bytes) {
            connection().write(new Message(bytes, false, 0, false), promise);
        } else if (message instanceof TaggedMessage tagged) {
            connection().write(new Message(tagged.content(), true, tagged.tag(), false), promise);
        } else if (message instanceof PrivateMessage secret) {
            Long tag = secret.tag();
            connection().write(new Message(secret.content(), tag != null, tag == null ? 0 : tag, true), promise);
        } else {
            ReferenceCountUtil.release(message);
            String why = "a DhuffHandler takes a ByteBuf, a TaggedMessage or a PrivateMessage, not a "
                    + message.getClass().getName();
            connection().settle(promise, new IllegalArgumentException(why));
        }
    }

    @Override
    public void flush(ChannelHandlerContext ctx) {
        connection().accept(Input.Call.FLUSH);
        if (!judged && sent.messageBytes >= OperatorLog.JUDGED_BYTES && context.carrier() == Carrier.BYTES) {
            judged = true;
            context.log().judge(connection().agreement().sending(), sent, ctx.channel());
        }
    }

    @Override
    public void close(ChannelHandlerContext ctx, ChannelPromise promise) {
        connection().close(promise);
    }

    private void start() {
        if (!started) {
            started = true;
            context.watchers().tell(watcher -> watcher.started(this));
        }
        connection().accept(Input.News.ACTIVE);
    }

    private Connection connection() {
        Connection added = connection;
        if (added == null) {
            throw new IllegalStateException("the handler is not in the pipeline of a registered channel");
        }
        return added;
    }

    private ChannelFuture onEventLoop(BiConsumer<Connection, ChannelPromise> action) {
        Connection added = connection();
        ChannelPromise promise = added.ctx.newPromise();
        if (added.ctx.executor().inEventLoop()) {
            action.accept(added, promise);
        } else {
            added.later(() -> action.accept(added, promise));
        }
        return promise;
    }

    /** It exists before the handler has an executor. */
    private final class HandshakePromise extends DefaultPromise<Channel> {
        @Override
        protected EventExecutor executor() {
            Connection added = connection;
            return added == null ? ImmediateEventExecutor.INSTANCE : added.ctx.executor();
        }

        @Override
        protected void checkDeadLock() {
            if (connection != null) {
                super.checkDeadLock();
            }
        }
    }
}
