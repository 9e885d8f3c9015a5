package io.dhuff.bench.line;

import io.dhuff.Carrier;
import io.dhuff.LineStats;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A client and a server with their real handlers, in virtual time. Any message that is wrong or out of turn throws. */
final class VirtualLink implements AutoCloseable {
    static final class End extends SimpleChannelInboundHandler<ByteBuf> {
        private final EmbeddedChannel channel = new EmbeddedChannel();
        private final DhuffHandler handler;

        /** What the peer has written and this end has not read yet. */
        private final Queue<byte[]> expected = new ArrayDeque<>();

        private Iterator<byte[]> source = Collections.emptyIterator();
        private long messagesRead;
        private @Nullable Throwable failure;

        private End(DhuffContext.Builder context, ChannelHandler line) {
            handler = context.carrier(Carrier.LEVELS).build().newHandler();
            channel.freezeTime();
            channel.pipeline().addLast(line, handler, this);
        }

        LineStats stats() {
            return handler.lineStats().orElseThrow();
        }

        DhuffHandler handler() {
            return handler;
        }

        long messagesRead() {
            return messagesRead;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf message) {
            if (!Arrays.equals(expected.poll(), ByteBufUtil.getBytes(message))) {
                throw new IllegalStateException("message " + messagesRead + " is not the one that was sent");
            }
            messagesRead++;
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            failure = cause;
        }

        /** Returns whether anything passed to the peer. */
        private boolean sendTo(End peer) {
            if (failure != null) {
                throw new IllegalStateException("the link failed", failure);
            }
            for (int bytes = 0; source.hasNext() && channel.isWritable() && bytes < MAX_FLUSH_BYTES; ) {
                byte[] message = source.next();
                bytes += message.length + 1;
                peer.expected.add(message);
                channel.pipeline().write(Unpooled.wrappedBuffer(message));
            }
            channel.flush();
            boolean passed = false;
            for (ByteBuf samples = channel.readOutbound(); samples != null; samples = channel.readOutbound()) {
                peer.channel.writeInbound(samples);
                passed = true;
            }
            return passed;
        }

        private long nanosToTimer() {
            long nanos = channel.runScheduledPendingTasks();
            return !channel.outboundMessages().isEmpty() || (source.hasNext() && channel.isWritable())
                    ? 0
                    : nanos < 0 ? Long.MAX_VALUE : nanos;
        }
    }

    private static final int MAX_FLUSH_BYTES = 64 << 10;
    private static final long MAX_STALL_NANOS = TimeUnit.MINUTES.toNanos(5);

    final End client;
    final End server;
    private long nanos;

    VirtualLink(DhuffContext.Builder forClient, DhuffContext.Builder forServer, SimulatedChannel line) {
        this(forClient, line.newHandler(0), forServer, line.newHandler(1));
    }

    VirtualLink(
            DhuffContext.Builder forClient,
            ChannelHandler clientLine,
            DhuffContext.Builder forServer,
            ChannelHandler serverLine) {
        client = new End(forClient, clientLine);
        server = new End(forServer, serverLine);
    }

    /** Sends from both ends at once, as fast as they are writable, and returns when all has been read. */
    void carry(Iterator<byte[]> fromClient, Iterator<byte[]> fromServer) {
        client.source = fromClient;
        server.source = fromServer;
        long read = -1;
        long readNanos = 0;
        while (fromClient.hasNext()
                || fromServer.hasNext()
                || !client.expected.isEmpty()
                || !server.expected.isEmpty()) {
            step(Long.MAX_VALUE);
            if (client.messagesRead + server.messagesRead > read) {
                read = client.messagesRead + server.messagesRead;
                readNanos = nanos;
            } else if (nanos - readNanos > MAX_STALL_NANOS) {
                throw new IllegalStateException("no message has arrived for five minutes");
            }
        }
    }

    void carry(Iterator<byte[]> fromClient) {
        carry(fromClient, Collections.emptyIterator());
    }

    /** Lets time pass with nothing new to send. */
    void idle(long idleNanos) {
        for (long end = nanos + idleNanos; nanos < end; ) {
            step(end - nanos);
        }
    }

    private void step(long mostNanos) {
        boolean forward = client.sendTo(server);
        if (!server.sendTo(client) && !forward) {
            long step = Math.min(mostNanos, Math.min(client.nanosToTimer(), server.nanosToTimer()));
            nanos += step;
            client.channel.advanceTimeBy(step, TimeUnit.NANOSECONDS);
            server.channel.advanceTimeBy(step, TimeUnit.NANOSECONDS);
        }
    }

    long nanos() {
        return nanos;
    }

    @Override
    public void close() {
        client.channel.finishAndReleaseAll();
        server.channel.finishAndReleaseAll();
    }
}
