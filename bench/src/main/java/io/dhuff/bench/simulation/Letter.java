package io.dhuff.bench.simulation;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelPromise;
import java.util.Random;

/** One write, and what has become of it. Unless it is empty, its first two bytes are its number. */
final class Letter {
    static final int NUMBER_BYTES = 2;
    static final int FLOOD_BYTES = 255 * 256 + NUMBER_BYTES;

    private static final int POOL_BYTES = Contexts.MAX_MESSAGE_BYTES + 100;
    private static final ByteBuf TEXT = repeated("the quick brown fox, {\"price\":1017} ");
    private static final ByteBuf RUN = repeated("a");
    private static final ByteBuf NOISE = noise();

    final int number;
    final int size;
    final boolean tagged;
    final ChannelPromise promise;

    /** It must not arrive: it breaks a limit, was cancelled, or came after its writer's close. */
    boolean refused;

    /** It was written when the channel was already closed, where Netty drops a void promise's failure. */
    boolean late;

    boolean flushed;
    boolean arrived;

    /** How many exceptions its writer had caught before it. */
    int exceptionsBefore;

    Letter(int number, int size, boolean tagged, ChannelPromise promise) {
        this.number = number;
        this.size = size;
        this.tagged = tagged;
        this.promise = promise;
    }

    boolean hasFailed() {
        return promise.cause() != null;
    }

    boolean isMissing() {
        return !refused && !arrived;
    }

    ByteBuf content(ByteBufAllocator allocator) {
        ByteBuf content = allocator.buffer(size);
        return size == 0 ? content : content.writeShort(number).writeBytes(pool(), 0, size - NUMBER_BYTES);
    }

    /** Whether the bytes are this letter's, from an offset on. A part at offset 0 holds the number. */
    boolean matches(ByteBuf part, int offset) {
        int skipped = offset == 0 ? Math.min(NUMBER_BYTES, size) : 0;
        int length = part.readableBytes() - skipped;
        return offset + part.readableBytes() <= size
                && (length == 0
                        || ByteBufUtil.equals(
                                part, part.readerIndex() + skipped, pool(), offset + skipped - NUMBER_BYTES, length));
    }

    /** Text is coded, and noise goes plain. */
    private ByteBuf pool() {
        return size == FLOOD_BYTES ? RUN : size % 2 == 0 ? TEXT : NOISE;
    }

    private static ByteBuf repeated(String text) {
        return Unpooled.wrappedBuffer(text.repeat(POOL_BYTES / text.length()).getBytes(US_ASCII));
    }

    private static ByteBuf noise() {
        byte[] bytes = new byte[POOL_BYTES];
        new Random(1).nextBytes(bytes);
        return Unpooled.wrappedBuffer(bytes);
    }

    @Override
    public String toString() {
        return "message " + number + " (" + size + " bytes" + (promise.isVoid() ? ", void)" : ")");
    }
}
