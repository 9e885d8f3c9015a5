package io.dhuff.netty;

import io.dhuff.internal.protocol.Session;
import io.dhuff.internal.protocol.Tally;
import io.dhuff.internal.protocol.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.PendingWriteQueue;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/**
 * Codes writes as the channel drains.
 *
 * <p>A short write is usually coded at once, into a buffer that it shares with its neighbours. The rest wait in a queue
 * that counts toward writability, and are coded a frame at a time, so that a large one is never held twice.
 */
final class Outbound {
    /** Stands in the queue for a confirmation request, which must follow the writes before it. */
    static final Object CONFIRMATION = new Object();

    /** Coding stops while the channel holds this much of our output. */
    private static final int MAX_BYTES_IN_CHANNEL = 64 << 10;

    private final Connection connection;
    private final ChannelHandlerContext ctx;
    private final Session session;
    private final Wire wire;
    private final Tally sent;
    private final PendingWriteQueue queue;
    private final WritePromises promises = new WritePromises();

    /** How much of the queue's first message is coded. */
    private int codedBytes;

    private long bytesInChannel;
    private long lastProgressNanos;

    /** The application has flushed, and the queue has not been empty since. */
    private boolean flushWanted;

    private boolean channelNeedsFlush;

    /** Why new writes fail. */
    private @Nullable Throwable refusal;

    Outbound(Connection connection, Tally sent) {
        this.connection = connection;
        this.sent = sent;
        ctx = connection.ctx;
        session = connection.session;
        wire = connection.wire;
        queue = new PendingWriteQueue(ctx);
    }

    void write(Object message, ChannelPromise promise) {
        ByteBuf content = contentOf(message);
        Throwable objection = refusal;
        if (content == null && message != CONFIRMATION) {
            objection = new IllegalArgumentException("a DhuffHandler takes a ByteBuf or a TaggedMessage, not a "
                    + message.getClass().getName());
        }
        if (objection != null) {
            ReferenceCountUtil.release(message);
            promise.tryFailure(objection);
        } else if (!promise.setUncancellable()) {
            ReferenceCountUtil.release(message);
        } else if (content != null && queue.isEmpty() && canCode() && content.readableBytes() <= session.frameBytes()) {
            writeAtOnce(message, content, promise);
        } else {
            queue.add(message, promise);
            if (canCode()) {
                connection.drive();
            }
        }
    }

    private void writeAtOnce(Object message, ByteBuf content, ChannelPromise promise) {
        RuntimeException objection = session.objectionTo(content.readableBytes(), message != content);
        if (objection != null) {
            content.release();
            promise.tryFailure(objection);
            return;
        }
        boolean hasSteps;
        try {
            hasSteps = writeFrame(message, content, 0, content.readableBytes());
        } catch (RuntimeException | Error failure) {
            queue.add(message, promise);
            connection.fail(failure);
            return;
        }
        content.release();
        promises.add(promise, wire.framesWritten());
        if (hasSteps || wire.isFull()) {
            connection.drive();
        }
    }

    void flush() {
        flushWanted = true;
        connection.drive();
    }

    boolean hasRoom() {
        return bytesInChannel < MAX_BYTES_IN_CHANNEL;
    }

    boolean hasFlushedWrites() {
        return flushWanted && !queue.isEmpty();
    }

    boolean isDrained() {
        return queue.isEmpty() && bytesInChannel == 0 && wire.framesSettled() == wire.framesWritten();
    }

    long lastProgressNanos() {
        return Math.max(lastProgressNanos, wire.lastProgressNanos());
    }

    /** Codes what is queued, and hands it to the channel, as far as there is room. */
    void pump(long nowNanos) {
        do {
            while (!queue.isEmpty() && canCode()) {
                codeNextFrame();
            }
        } while (wire.isFull() && emit(nowNanos) && !queue.isEmpty());
        if (flushWanted) {
            wire.flush();
        }
        if (session.needsFlush() || flushWanted || wire.isSelfDriven()) {
            flushWanted &= !queue.isEmpty();
            flushWire(nowNanos);
        }
        if (bytesInChannel == 0) {
            promises.succeed(wire.framesSettled());
        }
    }

    /** Sends what is already coded. */
    void flushWire(long nowNanos) {
        emit(nowNanos);
        if (channelNeedsFlush) {
            channelNeedsFlush = false;
            session.flushed(nowNanos);
            ctx.flush();
        }
    }

    void refuseNewWrites(Throwable cause) {
        if (refusal == null) {
            refusal = cause;
        }
    }

    void failQueued(Throwable cause) {
        refuseNewWrites(cause);
        queue.removeAndFailAll(cause);
    }

    void failAll(Throwable cause) {
        failQueued(cause);
        promises.fail(cause);
    }

    private boolean canCode() {
        return hasRoom() && session.canWrite();
    }

    private void codeNextFrame() {
        Object message = queue.current();
        ByteBuf content = contentOf(message);
        if (content == null) {
            session.requestConfirmation();
            connection.awaitConfirmation(queue.remove());
            return;
        }
        int size = content.readableBytes();
        RuntimeException objection = session.objectionTo(size, message != content);
        if (objection != null) {
            queue.removeAndFail(objection);
            return;
        }
        int length = Math.min(size - codedBytes, session.frameBytes());
        writeFrame(message, content, codedBytes, length);
        codedBytes += length;
        if (codedBytes == size) {
            codedBytes = 0;
            promises.add(queue.remove(), wire.framesWritten());
        }
    }

    private boolean writeFrame(Object message, ByteBuf content, int offset, int length) {
        if (offset == 0 && message instanceof TaggedMessage tagged) {
            session.writeTag(tagged.tag());
        }
        return session.writeFrame(
                content, content.readerIndex() + offset, length, offset + length == content.readableBytes());
    }

    /** Returns whether there was any output. */
    private boolean emit(long nowNanos) {
        boolean emitted = false;
        while (!connection.isClosed() && (hasRoom() || !wire.isSelfDriven())) {
            ByteBuf output = wire.takeOutput(nowNanos);
            if (output == null) {
                break;
            }
            int size = output.readableBytes();
            long settled = wire.framesSettled();
            promises.endBatch();
            bytesInChannel += size;
            sent.wireBytes += size;
            channelNeedsFlush = true;
            emitted = true;
            ctx.write(output).addListener(future -> written(size, settled, future.cause()));
        }
        return emitted;
    }

    private void written(int size, long framesSettled, @Nullable Throwable failure) {
        bytesInChannel -= size;
        if (failure != null) {
            connection.writeFailed(failure);
            return;
        }
        if (!wire.isSelfDriven()) {
            lastProgressNanos = connection.nowNanos();
        }
        promises.succeed(framesSettled);
        connection.drive();
    }

    private static @Nullable ByteBuf contentOf(Object message) {
        if (message instanceof ByteBuf bytes) {
            return bytes;
        }
        return message instanceof TaggedMessage tagged ? tagged.content() : null;
    }
}
