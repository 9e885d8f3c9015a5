package io.dhuff.cli.transfer;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;

/**
 * Has the kernel reset the connection if this process dies. Otherwise a sender that is killed between two frames looks
 * like one that has finished, and the server takes half a file for the whole. It costs no byte on the wire.
 */
final class ResetOnDeath extends ChannelOutboundHandlerAdapter {
    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        ctx.channel().config().setOption(ChannelOption.SO_LINGER, 0);
    }

    @Override
    public void close(ChannelHandlerContext ctx, ChannelPromise promise) {
        try {
            if (ctx.channel().isActive()) {
                ctx.channel().config().setOption(ChannelOption.SO_LINGER, -1);
            }
        } finally {
            ctx.close(promise);
        }
    }
}
