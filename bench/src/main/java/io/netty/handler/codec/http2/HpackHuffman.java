package io.netty.handler.codec.http2;

import io.netty.buffer.ByteBuf;
import io.netty.util.AsciiString;
import org.jspecify.annotations.NullMarked;

/** Reaches Netty's HPACK Huffman coder, which is package-private. */
@NullMarked
public final class HpackHuffman {
    private final HpackHuffmanEncoder encoder = new HpackHuffmanEncoder();
    private final HpackHuffmanDecoder decoder = new HpackHuffmanDecoder();

    public void encode(AsciiString in, ByteBuf out) {
        encoder.encode(out, in);
    }

    public AsciiString decode(ByteBuf in) throws Http2Exception {
        return decoder.decode(in, in.readableBytes());
    }
}
