package io.dhuff.bench.coding;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.MessageToByteEncoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The peers' framing: each message follows its coded and plain lengths, and is coded with zstd or left as it is. */
final class LengthPrefixed {
    private static final int HEADER_BYTES = 8;

    private LengthPrefixed() {}

    static final class Encoder extends MessageToByteEncoder<ByteBuf> {
        private final @Nullable MessageCoder zstd;

        Encoder(@Nullable MessageCoder zstd) {
            this.zstd = zstd;
        }

        @Override
        protected ByteBuf allocateBuffer(ChannelHandlerContext ctx, ByteBuf message, boolean preferDirect) {
            return ctx.alloc().directBuffer(HEADER_BYTES + message.readableBytes() * 9 / 8 + 64);
        }

        @Override
        protected void encode(ChannelHandlerContext ctx, ByteBuf message, ByteBuf out) {
            out.writeInt(0).writeInt(message.readableBytes());
            if (zstd == null) {
                out.writeBytes(message);
            } else {
                zstd.encode(message, out);
            }
            out.setInt(0, out.writerIndex() - HEADER_BYTES);
        }
    }

    static final class Decoder extends ByteToMessageDecoder {
        private final @Nullable MessageCoder zstd;

        Decoder(@Nullable MessageCoder zstd) {
            this.zstd = zstd;
        }

        @Override
        protected void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) {
            if (in.readableBytes() < HEADER_BYTES || in.readableBytes() < HEADER_BYTES + in.getInt(in.readerIndex())) {
                return;
            }
            int codedBytes = in.readInt();
            int plainBytes = in.readInt();
            if (zstd == null) {
                out.add(in.readRetainedSlice(codedBytes));
            } else {
                ByteBuf message = ctx.alloc().directBuffer(plainBytes);
                zstd.decode(in, codedBytes, message);
                in.skipBytes(codedBytes);
                out.add(message);
            }
        }
    }
}
