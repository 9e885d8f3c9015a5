package io.dhuff.internal.protocol;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Joins frames into messages, or in stream mode passes each on. It holds at most one thing to deliver. */
public final class Assembler {
    private final Config config;
    private final ByteBufAllocator allocator;
    private final Tally tally;

    private @Nullable ByteBuf buffer;
    private boolean ready;
    private boolean insideMessage;
    private boolean tagged;
    private long tag;

    Assembler(Config config, ByteBufAllocator allocator, Tally tally) {
        this.config = config;
        this.allocator = allocator;
        this.tally = tally;
    }

    public boolean isReady() {
        return ready;
    }

    /** Whether the message that is ready has a tag. */
    public boolean isTagged() {
        return tagged;
    }

    public long tag() {
        return tag;
    }

    public ByteBuf take() {
        ByteBuf taken = Objects.requireNonNull(buffer);
        buffer = null;
        ready = false;
        tagged = false;
        return taken;
    }

    void setTag(long tag) {
        if (!config.acceptsTags() || tagged || insideMessage) {
            throw Faults.violation(
                    config.acceptsTags() ? "a tag came inside a message" : "a tag came, though this side accepts none");
        }
        this.tag = tag;
        tagged = true;
    }

    void add(byte[] bytes, int length, boolean last) {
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
        if (message == null) {
            message = allocator.buffer(length);
            buffer = message;
        } else if (message.writableBytes() < length) {
            message.capacity((int) Math.min(limit, last ? total : 2 * total));
        }
        message.writeBytes(bytes, 0, length);
        insideMessage = !last;
        ready = last || config.streams();
        tally.frames++;
        tally.messageBytes += length;
        tally.messages += last ? 1 : 0;
    }

    void endOfInput() {
        if (insideMessage || tagged) {
            throw new DhuffException(ErrorCode.TRUNCATED, "the input ended inside a message");
        }
    }

    void close() {
        if (buffer != null) {
            take().release();
        }
    }
}
