package io.dhuff.bench.coding;

import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;

/** zstd on one message at a time, as a careful user would set it up: level 3, a digested dictionary, reused contexts, the least header. */
public final class Zstd implements MessageCoder {
    static final int LEVEL = 3;

    private final ZstdCompressCtx compressor = new ZstdCompressCtx();
    private final ZstdDecompressCtx decompressor = new ZstdDecompressCtx();

    public Zstd(byte[] dictionary) {
        compressor
                .setLevel(LEVEL)
                .setMagicless(true)
                .setChecksum(false)
                .setDictID(false)
                .setContentSize(false);
        compressor.loadDict(new ZstdDictCompress(dictionary, LEVEL));
        decompressor.setMagicless(true).loadDict(new ZstdDictDecompress(dictionary));
    }

    /** Both buffers are on the heap, or both direct, and {@code out} has room. Nothing is copied. */
    @Override
    public void encode(ByteBuf in, ByteBuf out) {
        int size = in.hasArray()
                ? compressor.compressByteArray(
                        out.array(),
                        out.arrayOffset() + out.writerIndex(),
                        out.writableBytes(),
                        in.array(),
                        in.arrayOffset() + in.readerIndex(),
                        in.readableBytes())
                : withDirectBuffers(true, in, in.readableBytes(), out);
        out.writerIndex(out.writerIndex() + size);
    }

    @Override
    public void decode(ByteBuf in, int length, ByteBuf out) {
        int size = in.hasArray()
                ? decompressor.decompressByteArray(
                        out.array(),
                        out.arrayOffset() + out.writerIndex(),
                        out.writableBytes(),
                        in.array(),
                        in.arrayOffset() + in.readerIndex(),
                        length)
                : withDirectBuffers(false, in, length, out);
        out.writerIndex(out.writerIndex() + size);
    }

    private int withDirectBuffers(boolean compress, ByteBuf in, int length, ByteBuf out) {
        ByteBuffer source = in.internalNioBuffer(in.readerIndex(), length);
        ByteBuffer target = out.internalNioBuffer(out.writerIndex(), out.writableBytes());
        return compress
                ? compressor.compressDirectByteBuffer(
                        target, target.position(), target.remaining(), source, source.position(), length)
                : decompressor.decompressDirectByteBuffer(
                        target, target.position(), target.remaining(), source, source.position(), length);
    }
}
