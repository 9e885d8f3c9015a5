package io.dhuff.netty;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.FrameLimits;
import io.dhuff.internal.carrier.FrameReader;
import io.dhuff.internal.carrier.FrameWriter;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.PerThread;
import io.dhuff.internal.message.FrameCoder;
import io.dhuff.internal.protocol.ArityList;
import io.dhuff.internal.protocol.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;

/**
 * Codes messages with no channel and no handshake, for a queue, a cache or a datagram.
 *
 * <p>The output is a message's frames, just as the bytes carrier sends them, so coded messages can be put end to end.
 * They name neither codebook nor arity, and carry no checksum: the reader must use the same two as the writer.
 *
 * <p>A coder is immutable and safe for many threads. The {@link ByteBuf} methods allocate nothing.
 */
public final class DhuffCoder {
    private static final PerThread<Framing> FRAMING = new PerThread<>(Framing::new);
    private static final int FRAME_BYTES = Limits.DEFAULTS.frameBytes();

    private final Code code;

    private DhuffCoder(Code code) {
        this.code = code;
    }

    /**
     * Builds a coder, which takes some milliseconds: keep it.
     *
     * @param codebook the phrases and their weights
     * @param arity the number of different digits, from 2 to 256
     * @return the coder
     */
    public static DhuffCoder of(Codebook codebook, int arity) {
        ArityList.check(arity);
        return new DhuffCoder(LocalCodebooks.of(codebook)
                .variant(false)
                .family()
                .code(arity)
                .prepareEncoding()
                .prepareDecoding());
    }

    /** {@return the number of different digits} */
    public int arity() {
        return code.arity();
    }

    /**
     * Codes one message.
     *
     * @param message its readable bytes are the message, and are consumed
     * @param out where its frames are appended
     * @throws IndexOutOfBoundsException if {@code out} cannot grow enough; both buffers are then as they were
     */
    public void encode(ByteBuf message, ByteBuf out) {
        Framing framing = FRAMING.get();
        int outStart = out.writerIndex();
        int index = message.readerIndex();
        int end = message.writerIndex();
        try {
            do {
                int length = Math.min(FRAME_BYTES, end - index);
                Frame frame = framing.frame.load(message, index, length, index + length == end);
                FrameCoder.encodePacked(code, frame);
                framing.writer.writeData(frame, out);
                index += length;
            } while (index < end);
        } catch (IndexOutOfBoundsException e) {
            out.writerIndex(outStart);
            throw e;
        }
        message.readerIndex(end);
    }

    /**
     * Codes one message.
     *
     * @param message the message
     * @return its frames
     */
    public byte[] encode(byte[] message) {
        ByteBuf out = Unpooled.wrappedBuffer(new byte[message.length + 8 * (message.length / FRAME_BYTES + 1)]);
        encode(Unpooled.wrappedBuffer(message), out.clear());
        return ByteBufUtil.getBytes(out);
    }

    /**
     * Decodes the next message. If it fails, both buffers are as they were.
     *
     * @param in its readable bytes start with a message's frames, which are consumed
     * @param out where the message is appended; its maximum capacity is the limit on the message's size
     * @throws DhuffException if the frames are invalid or cut, or the message does not fit
     */
    public void decode(ByteBuf in, ByteBuf out) {
        FRAMING.get().readMessage(code, in, out);
    }

    /**
     * Decodes one message of up to 16 MiB. For a longer one, use {@link #decode(ByteBuf, ByteBuf)}.
     *
     * @param frames exactly one message's frames
     * @return the message
     * @throws DhuffException if the frames are invalid, cut or followed by more, or the message is too long
     */
    public byte[] decode(byte[] frames) {
        ByteBuf in = Unpooled.wrappedBuffer(frames);
        ByteBuf out = Unpooled.buffer(0, Limits.DEFAULTS.messageBytes());
        decode(in, out);
        if (in.isReadable()) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME, "%d bytes follow the end of the message".formatted(in.readableBytes()));
        }
        return ByteBufUtil.getBytes(out);
    }

    /** One thread's state. */
    private static final class Framing implements FrameLimits {
        final Frame frame = Frame.ofThread();
        final FrameWriter writer = new FrameWriter();
        private final FrameReader reader = new FrameReader();

        void readMessage(Code code, ByteBuf in, ByteBuf out) {
            int inStart = in.readerIndex();
            int outStart = out.writerIndex();
            try {
                do {
                    if (!reader.read(in, this, frame)) {
                        throw new DhuffException(
                                ErrorCode.TRUNCATED,
                                "the input ends %d bytes into a message".formatted(in.writerIndex() - inStart));
                    }
                    append(code, out);
                } while (!frame.last);
            } catch (DhuffException e) {
                in.readerIndex(inStart);
                out.writerIndex(outStart);
                throw e;
            }
        }

        private void append(Code code, ByteBuf out) {
            if (frame.kind == Frame.Kind.TAG) {
                throw notData();
            }
            FrameCoder.decode(code, frame, FRAME_BYTES);
            if (frame.length > out.maxWritableBytes()) {
                throw new DhuffException(
                        ErrorCode.MESSAGE_TOO_LARGE,
                        "the message does not fit in %d bytes".formatted(out.maxCapacity()));
            }
            out.writeBytes(frame.array, 0, frame.length);
        }

        @Override
        public int maxFrameBytes() {
            return FRAME_BYTES;
        }

        @Override
        public int maxControlBytes() {
            throw notData();
        }

        private static DhuffException notData() {
            return new DhuffException(
                    ErrorCode.MALFORMED_FRAME, "a frame that belongs on a connection is in a message");
        }
    }
}
