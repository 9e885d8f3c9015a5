package io.dhuff.server;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.ChannelOutputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;

/**
 * Notices, from below the codec, that the client has gone. Above it that shows only once all input has been read, and a
 * server that has stopped reading may be waiting for handlers that wait to be cancelled.
 */
final class DepartureWatch extends ChannelInboundHandlerAdapter {
    private final Runnable gone;

    DepartureWatch(Runnable gone) {
        this.gone = gone;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        Channel channel = ctx.channel();
        if (channel instanceof DuplexChannel socket && (socket.isInputShutdown() || socket.isOutputShutdown())) {
            channel.eventLoop().execute(gone);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        ctx.fireUserEventTriggered(event);
        if (event instanceof ChannelInputShutdownEvent || event instanceof ChannelOutputShutdownEvent) {
            ctx.channel().eventLoop().execute(gone);
        }
    }
}
