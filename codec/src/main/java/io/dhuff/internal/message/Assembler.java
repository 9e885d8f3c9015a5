package io.dhuff.internal.message;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Faults;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Joins frames into messages, or in stream mode passes each on. It holds at most one thing to deliver. */
final class Assembler {
    private final Config config;
    private final ByteBufAllocator allocator;

    boolean wrapsArrays;

    private @Nullable ByteBuf buffer;
    private boolean ready;
    private boolean insideMessage;
    private boolean tagged;
    private long tag;

    Assembler(Config config, ByteBufAllocator allocator) {
        this.config = config;
        this.allocator = allocator;
    }

    boolean isReady() {
        return ready;
    }

    boolean isCountedIn(Tally tally) {
        return tally.counts(tagged, tag);
    }

    Message take() {
        Message taken = new Message(Objects.requireNonNull(buffer), tagged, tag, false);
        buffer = null;
        ready = false;
        tagged = false;
        return taken;
    }

    boolean isInsideMessage() {
        return insideMessage;
    }

    void setTag(long tag) {
        if (!config.acceptsTags() || tagged || insideMessage) {
            throw Faults.violation(
                    config.acceptsTags() ? "a tag came inside a message" : "a tag came, though this side accepts none");
        }
        this.tag = tag;
        tagged = true;
    }

    void add(byte[] bytes, int from, int length, boolean last) {
        if (length == 0 && (!last || insideMessage)) {
            throw new DhuffException(ErrorCode.MALFORMED_FRAME, "a part of a long message is empty");
        }
        ByteBuf message = buffer;
        long total = (long) length + (message == null ? 0 : message.readableBytes());
        int limit = config.limits().messageBytes();
        if (total > limit && !config.streams()) {
            throw new DhuffException(
                    ErrorCode.MESSAGE_TOO_LARGE,
                    "a message has %s%d bytes; the limit is %d".formatted(last ? "" : "over ", total, limit));
        }
        if (message != null) {
            if (message.writableBytes() < length) {
                message.capacity((int) Math.min(limit, last ? total : 2 * total));
            }
            message.writeBytes(bytes, from, length);
        } else if (wrapsArrays && last) {
            buffer = Unpooled.wrappedBuffer(Arrays.copyOfRange(bytes, from, from + length));
        } else {
            buffer = allocator.buffer(length);
            buffer.writeBytes(bytes, from, length);
        }
        insideMessage = !last;
        ready = last || config.streams();
    }

    void endOfInput(boolean marked) {
        if (insideMessage || tagged || marked) {
            throw new DhuffException(ErrorCode.TRUNCATED, "the input ended inside a message");
        }
    }

    void close() {
        if (buffer != null) {
            take().content().release();
        }
    }
}
