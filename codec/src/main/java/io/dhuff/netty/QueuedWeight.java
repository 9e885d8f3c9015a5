package io.dhuff.netty;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.PendingWriteQueue;

/**
 * Makes the writes that wait in a session count toward the channel's writability. Netty offers only one way to do that,
 * which is to hold them in a queue of its own as well.
 */
final class QueuedWeight {
    private final ChannelHandlerContext ctx;
    private final PendingWriteQueue copies;

    /** How many of the oldest are yet to be dropped. */
    private int surplus;

    QueuedWeight(ChannelHandlerContext ctx) {
        this.ctx = ctx;
        copies = new PendingWriteQueue(ctx);
    }

    void add(ByteBuf content) {
        copies.add(content.retain(), ctx.voidPromise());
    }

    /** Drops all but the newest {@code count}. Each may make the channel writable, and the application add more. */
    void keep(int count) {
        for (surplus = copies.size() - count; surplus > 0; ) {
            surplus--;
            copies.remove();
        }
    }
}
