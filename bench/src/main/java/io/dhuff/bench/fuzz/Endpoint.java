package io.dhuff.bench.fuzz;

import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.Future;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A handler on a channel in memory and in virtual time, watched for faults, leaks and futures that never end. */
final class Endpoint {
    /** An untagged message has the tag 0. */
    record Message(long tag, int length) {}

    final EmbeddedChannel channel = new EmbeddedChannel();
    final DhuffHandler handler;
    final List<Message> messages = new ArrayList<>();
    final ByteArrayOutputStream content = new ByteArrayOutputStream();
    final List<Throwable> errors = new ArrayList<>();

    private final UnpooledByteBufAllocator allocator = new UnpooledByteBufAllocator(false, true);
    private final List<Future<?>> futures = new ArrayList<>();

    Endpoint(DhuffContext context) {
        handler = context.newHandler();
        channel.freezeTime();
        channel.config().setAllocator(allocator);
        channel.pipeline().addLast(new Application()).addFirst(handler);
        watch(handler.handshakeFuture());
    }

    void watch(Future<?> future) {
        futures.add(future);
    }

    /** The tag 0 stands for none. */
    void send(long tag, byte[] message) {
        ByteBuf buffer = allocator.buffer(message.length).writeBytes(message);
        watch(channel.writeAndFlush(tag == 0 ? buffer : new TaggedMessage(tag, buffer)));
    }

    void feed(byte[] bytes) {
        feed(bytes, bytes.length);
    }

    void feed(byte[] bytes, int pieceBytes) {
        for (int from = 0; from < bytes.length && channel.isOpen(); from += pieceBytes) {
            int length = Math.min(pieceBytes, bytes.length - from);
            channel.writeInbound(allocator.buffer(length, length).writeBytes(bytes, from, length));
        }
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

    void advance(long millis) {
        channel.advanceTimeBy(millis, TimeUnit.MILLISECONDS);
        channel.runPendingTasks();
    }

    /** Ends the input, as a peer's close does, and throws if there is a finding. */
    void finish() {
        channel.unsafe().close(channel.newPromise());
        channel.finishAndReleaseAll();
        errors.forEach(Findings::requireRefusal);
        Findings.require(errors.size() <= 1, "more than one fault was reported");
        Findings.require(futures.stream().allMatch(Future::isDone), "a future outlived its connection");
        Findings.require(
                allocator.metric().usedHeapMemory() + allocator.metric().usedDirectMemory() == 0, "a buffer leaked");
    }

    private final class Application extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext ctx, Object message) {
            ByteBuf buffer = message instanceof TaggedMessage tagged ? tagged.content() : (ByteBuf) message;
            messages.add(
                    new Message(message instanceof TaggedMessage tagged ? tagged.tag() : 0, buffer.readableBytes()));
            content.writeBytes(ByteBufUtil.getBytes(buffer));
            buffer.release();
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            errors.add(cause);
        }
    }
}
