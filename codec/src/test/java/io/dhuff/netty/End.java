package io.dhuff.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.channel.SimulatedChannel;
import io.netty.buffer.AbstractByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.PendingWriteQueue;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One end of a connection, in virtual time, with an allocator of its own that shows any leak. */
final class End {
    private boolean connected;

    final EmbeddedChannel channel = new EmbeddedChannel() {
        @Override
        public boolean isActive() {
            return connected && super.isActive();
        }
    };
    final UnpooledByteBufAllocator allocator = new UnpooledByteBufAllocator(true);
    final DhuffHandler handler;
    final Socket socket = new Socket();

    /** As text, a character a byte. A tag comes first, before a colon. */
    final List<String> messages = new ArrayList<>();

    final List<Throwable> errors = new ArrayList<>();
    final List<DhuffHandshakeEvent> events = new ArrayList<>();

    /** Runs inside each callback of the application's handler, with the callback's name. */
    Consumer<String> onCallback = name -> {};

    /** The handler's allocations fail once this many have been made. */
    int allocationsLeft = Integer.MAX_VALUE;

    End(DhuffContext context) {
        this(context.newHandler());
    }

    End(ChannelHandler codec) {
        handler = codec instanceof DhuffHandler dhuff ? dhuff : null;
        channel.freezeTime();
        channel.config().setAllocator(new FailingAllocator());
        channel.pipeline().addLast(socket, codec, new Application());
    }

    End start() {
        connected = true;
        channel.pipeline().fireChannelActive();
        return this;
    }

    ByteBuf buffer(String message) {
        return allocator.buffer().writeBytes(message.getBytes(ISO_8859_1));
    }

    ChannelFuture send(String message) {
        return channel.writeAndFlush(buffer(message));
    }

    /** Closes as an application does. EmbeddedChannel.close() would also drop the timers. */
    ChannelFuture close() {
        return channel.pipeline().close();
    }

    byte[] takeOutput() {
        channel.runPendingTasks();
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (ByteBuf next = channel.readOutbound(); next != null; next = channel.readOutbound()) {
            all.writeBytes(ByteBufUtil.getBytes(next));
            next.release();
        }
        return all.toByteArray();
    }

    void feed(byte[] bytes) {
        if (channel.isOpen() && bytes.length > 0) {
            channel.writeInbound(allocator.buffer(bytes.length, bytes.length).writeBytes(bytes));
        }
    }

    /** The peer's close, as the channel sees it. */
    void hangUp() {
        channel.unsafe().close(channel.newPromise());
        channel.runPendingTasks();
    }

    void advance(Duration time) {
        channel.advanceTimeBy(time.toNanos(), TimeUnit.NANOSECONDS);
        channel.runPendingTasks();
    }

    /** Asserts that the connection closed with this one fault. */
    DhuffException assertFailed(ErrorCode code) {
        assertEquals(1, errors.size(), errors::toString);
        DhuffException fault = assertInstanceOf(DhuffException.class, errors.get(0));
        assertEquals(code, fault.code(), fault::toString);
        assertFalse(channel.isOpen());
        return fault;
    }

    void finish() {
        // An embedded close cancels all timers, and Netty 4.1.79 then forgets any that a simulated line sets meanwhile.
        for (ChannelHandler below : channel.pipeline().toMap().values()) {
            if (below.getClass().getPackage().equals(SimulatedChannel.class.getPackage())) {
                channel.pipeline().remove(below);
            }
        }
        channel.finishAndReleaseAll();
        assertFalse(channel.isOpen());
        assertEquals(
                0, allocator.metric().usedDirectMemory() + allocator.metric().usedHeapMemory(), "leaked bytes");
    }

    /** Stands for the transport: it counts reads, and can stall or fail writes. */
    static final class Socket extends ChannelOutboundHandlerAdapter {
        int reads;
        int writes;
        Throwable writeFailure;
        private boolean stalled;
        private PendingWriteQueue held;

        void stall() {
            stalled = true;
        }

        void resume(EmbeddedChannel channel) {
            stalled = false;
            held.removeAndWriteAll();
            channel.pipeline().context(this).flush();
        }

        @Override
        public void handlerAdded(ChannelHandlerContext ctx) {
            held = new PendingWriteQueue(ctx);
        }

        @Override
        public void handlerRemoved(ChannelHandlerContext ctx) {
            held.removeAndFailAll(new ClosedChannelException());
        }

        @Override
        public void read(ChannelHandlerContext ctx) {
            reads++;
            ctx.read();
        }

        @Override
        public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
            writes++;
            if (writeFailure != null) {
                ((ByteBuf) message).release();
                promise.setFailure(writeFailure);
            } else if (stalled) {
                held.add(message, promise);
            } else {
                ctx.write(message, promise);
            }
        }
    }

    private final class FailingAllocator extends AbstractByteBufAllocator {
        @Override
        protected ByteBuf newHeapBuffer(int initialCapacity, int maxCapacity) {
            return newDirectBuffer(initialCapacity, maxCapacity);
        }

        @Override
        protected ByteBuf newDirectBuffer(int initialCapacity, int maxCapacity) {
            if (allocationsLeft-- <= 0) {
                throw new OutOfMemoryError("no more buffers");
            }
            return allocator.directBuffer(initialCapacity, maxCapacity);
        }

        @Override
        public boolean isDirectBufferPooled() {
            return false;
        }
    }

    private final class Application extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext ctx, Object message) {
            ByteBuf content = message instanceof TaggedMessage tagged ? tagged.content() : (ByteBuf) message;
            messages.add(
                    (message instanceof TaggedMessage tagged ? tagged.tag() + ":" : "") + content.toString(ISO_8859_1));
            content.release();
            onCallback.accept("read");
        }

        @Override
        public void channelActive(ChannelHandlerContext ctx) {
            onCallback.accept("active");
        }

        @Override
        public void channelInactive(ChannelHandlerContext ctx) {
            onCallback.accept("inactive");
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext ctx) {
            onCallback.accept("readComplete");
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext ctx) {
            onCallback.accept("writability");
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
            if (event instanceof DhuffHandshakeEvent handshake) {
                events.add(handshake);
                onCallback.accept("event");
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            errors.add(cause);
            onCallback.accept("exception");
        }
    }
}
