package io.dhuff.netty;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Keeps what was read to tell a plain client from a dhuff one until the application wants it, and then leaves. */
final class FirstBytes extends ChannelDuplexHandler {
    private final Queue<ByteBuf> bytes;
    private boolean wanted;

    /** Null until the handlers above are in place. */
    private @Nullable ChannelHandlerContext ready;

    FirstBytes(Queue<ByteBuf> bytes) {
        this.bytes = bytes;
    }

    /** The handlers above are in place. The caller ends the round of reading. */
    void offer(ChannelHandlerContext ctx, boolean wantedAlready) {
        ready = ctx;
        if (wanted || wantedAlready || ctx.channel().config().isAutoRead()) {
            leave(ctx);
        }
    }

    private void leave(ChannelHandlerContext ctx) {
        ready = null;
        for (ByteBuf next = bytes.poll(); next != null; next = bytes.poll()) {
            ctx.fireChannelRead(next);
        }
        if (!ctx.isRemoved()) {
            ctx.pipeline().remove(this);
        }
    }

    private void leaveAtRest() {
        ChannelHandlerContext ctx = ready;
        if (ctx != null) {
            leave(ctx);
            ctx.fireChannelReadComplete();
        }
    }

    @Override
    public void read(ChannelHandlerContext ctx) {
        wanted = true;
        leaveAtRest();
        ctx.read();
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        if (message instanceof ByteBuf more) {
            bytes.add(more);
        } else {
            ctx.fireChannelRead(message);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            leaveAtRest();
        }
        ctx.fireUserEventTriggered(event);
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        leaveAtRest();
        ctx.fireChannelInactive();
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
        bytes.forEach(ByteBuf::release);
        bytes.clear();
    }
}
