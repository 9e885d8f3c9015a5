package io.dhuff.bench.coding;

import com.github.luben.zstd.EndDirective;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A zstd stream that is flushed after each message, between direct buffers. */
final class ZstdStream implements MessageCoder, AutoCloseable {
    /** What a flush adds to a message, and what a length prefix makes needless. */
    static final int BLOCK_HEADER_BYTES = 3;

    /** What starts a stream that has no magic number, no checksum and no dictionary's id. */
    static final int FRAME_HEADER_BYTES = 2;

    final ZstdCompressCtx compressor = new ZstdCompressCtx();
    final ZstdDecompressCtx decompressor = new ZstdDecompressCtx();

    private final int messagesPerStream;
    private int encoded;

    /** It starts afresh after so many messages, so that a benchmark which goes round a set finds no whole repeats. */
    ZstdStream(int level, byte @Nullable [] dictionary, int messagesPerStream) {
        this.messagesPerStream = messagesPerStream;
        compressor.setLevel(level).setMagicless(true).setChecksum(false).setDictID(false);
        decompressor.setMagicless(true);
        if (dictionary != null) {
            compressor.loadDict(new ZstdDictCompress(dictionary, level));
            decompressor.loadDict(new ZstdDictDecompress(dictionary));
        }
    }

    @Override
    public void encode(ByteBuf in, ByteBuf out) {
        encoded = encoded + 1 == messagesPerStream ? 0 : encoded + 1;
        ByteBuffer source = in.internalNioBuffer(in.readerIndex(), in.readableBytes());
        ByteBuffer target = out.internalNioBuffer(out.writerIndex(), out.writableBytes());
        int start = target.position();
        if (!compressor.compressDirectByteBufferStream(
                target, source, encoded == 0 ? EndDirective.END : EndDirective.FLUSH)) {
            throw new IllegalStateException("zstd has no room for a message of " + in.readableBytes() + " bytes");
        }
        out.writerIndex(out.writerIndex() + target.position() - start);
    }

    @Override
    public void decode(ByteBuf in, int length, ByteBuf out) {
        ByteBuffer source = in.internalNioBuffer(in.readerIndex(), length);
        ByteBuffer target = out.internalNioBuffer(out.writerIndex(), out.writableBytes());
        int start = target.position();
        while (source.hasRemaining()) {
            decompressor.decompressDirectByteBufferStream(target, source);
        }
        out.writerIndex(out.writerIndex() + target.position() - start);
    }

    @Override
    public void close() {
        compressor.close();
        decompressor.close();
    }
}
