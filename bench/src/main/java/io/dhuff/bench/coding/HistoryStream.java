package io.dhuff.bench.coding;

import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.CodebookContent;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.FrameLimits;
import io.dhuff.internal.carrier.FrameReader;
import io.dhuff.internal.carrier.FrameWriter;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.message.HistoryFrameDecoder;
import io.dhuff.internal.message.HistoryFrameEncoder;
import io.netty.buffer.ByteBuf;

/** What a handler with history does to a message, from its bytes to its frames and back, without the handler. */
final class HistoryStream implements MessageCoder, FrameLimits {
    static final int HISTORY_BYTES = 32 << 10;

    private static final int FRAME_BYTES = 64 << 10;

    private final Code code;
    private final int messagesPerStream;
    private final FrameWriter writer = new FrameWriter();
    private final FrameReader reader = new FrameReader();
    private HistoryFrameEncoder encoder = new HistoryFrameEncoder(HISTORY_BYTES);
    private HistoryFrameDecoder decoder = new HistoryFrameDecoder(HISTORY_BYTES);
    private int encoded;
    private int decoded;

    /** It starts afresh as a {@link ZstdStream} does. */
    HistoryStream(Codebook codebook, int arity, int messagesPerStream) {
        code = new CodeFamily(CodebookContent.of(codebook)).code(arity);
        this.messagesPerStream = messagesPerStream;
    }

    @Override
    public void encode(ByteBuf in, ByteBuf out) {
        Frame frame = Frame.ofThread();
        do {
            int length = Math.min(FRAME_BYTES, in.readableBytes());
            encoder.encode(code, frame.load(in, in.readerIndex(), length, length == in.readableBytes()), true);
            writer.writeData(frame, out);
            in.skipBytes(encoder.bytesTaken());
        } while (!frame.last);
        if (++encoded == messagesPerStream) {
            encoded = 0;
            encoder = new HistoryFrameEncoder(HISTORY_BYTES);
        }
    }

    @Override
    public void decode(ByteBuf in, int length, ByteBuf out) {
        Frame frame = Frame.ofThread();
        do {
            if (!reader.read(in, this, frame)) {
                throw new IllegalStateException("a message is cut short");
            }
            decoder.decode(code, frame, FRAME_BYTES);
            out.writeBytes(frame.array, frame.start, frame.length);
        } while (!frame.last);
        if (++decoded == messagesPerStream) {
            decoded = 0;
            decoder = new HistoryFrameDecoder(HISTORY_BYTES);
        }
    }

    @Override
    public int maxFrameBytes() {
        return FRAME_BYTES;
    }

    @Override
    public int maxControlBytes() {
        return 0;
    }
}
