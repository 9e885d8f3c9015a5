package io.dhuff.bench.coding;

import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;

/** A sending and a receiving pipeline. As on a socket, all that one flush wrote arrives as one read. */
final class ChannelPair {
    final EmbeddedChannel sender = new EmbeddedChannel();
    final EmbeddedChannel receiver = new EmbeddedChannel();

    /** Adds dhuff's handlers, and sees them through the handshake. Returns how many bytes the sender wrote for that. */
    int connect(DhuffContext client, DhuffContext server) {
        DhuffHandler last = server.newHandler();
        sender.pipeline().addLast(client.newHandler());
        receiver.pipeline().addLast(last);
        int bytes = 0;
        for (int turn = 0; !last.handshakeFuture().isSuccess(); turn++) {
            if (turn == 10) {
                throw new IllegalStateException(
                        "the handshake did not end", last.handshakeFuture().cause());
            }
            bytes += carry();
            carry(receiver, sender);
        }
        return bytes;
    }

    /** Sends one message, and checks that it arrives. Returns its size on the wire. */
    int send(byte[] message) {
        sender.writeAndFlush(Unpooled.wrappedBuffer(message));
        int bytes = carry();
        while (receiver.inboundMessages().isEmpty() && receiver.isActive()) {
            sender.runPendingTasks();
            bytes += carry();
        }
        ByteBuf arrived = receiver.readInbound();
        if (!Unpooled.wrappedBuffer(message).equals(arrived)) {
            throw new IllegalStateException("a message of " + message.length + " bytes did not arrive as it was sent");
        }
        arrived.release();
        return bytes;
    }

    /** Gives the receiver what the sender has flushed. Returns how much that was. */
    int carry() {
        return carry(sender, receiver);
    }

    private static int carry(EmbeddedChannel from, EmbeddedChannel to) {
        ByteBuf read = to.alloc().directBuffer(16 << 10);
        for (ByteBuf written = from.readOutbound(); written != null; written = from.readOutbound()) {
            read.writeBytes(written);
            written.release();
        }
        int bytes = read.readableBytes();
        to.writeInbound(read);
        return bytes;
    }
}
