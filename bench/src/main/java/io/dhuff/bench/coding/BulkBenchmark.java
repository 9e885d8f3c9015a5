package io.dhuff.bench.coding;

import io.airlift.compress.zstd.FourStreamHuffman;
import io.dhuff.codebook.CodebookTrainer;
import io.dhuff.netty.DhuffCoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http2.HpackHuffman;
import io.netty.util.AsciiString;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Huffman coding of single bytes over the first 64 KiB of a file. Each coder's round trip is checked first. */
@State(Scope.Thread)
public class BulkBenchmark {
    static final int BYTES = 64 << 10;

    @Param("README.md")
    public String file;

    /** An arity, or a peer's name. */
    @Param({"aircompressor", "hpack", "deflate", "2", "3", "4", "5", "7", "10", "16"})
    public String coder;

    private final byte[] coded = new byte[4 * BYTES];
    private final byte[] decoded = new byte[BYTES];
    private Operation encode;
    private Operation decode;

    /** Returns the length of its output. */
    private interface Operation {
        int run() throws Exception;
    }

    @Setup
    public void setUp() throws Exception {
        byte[] plain = readStart(Path.of(file));
        Operation[] both = switch (coder) {
            case "aircompressor" -> aircompressor(plain);
            case "hpack" -> hpack(plain);
            case "deflate" -> deflate(plain);
            default -> dhuff(plain, Integer.parseInt(coder));
        };
        encode = both[0];
        decode = both[1];
        encode();
        if (!Arrays.equals(plain, Arrays.copyOf(decoded, decode()))) {
            throw new IllegalStateException(coder + " does not give back " + file);
        }
    }

    @Benchmark
    public int encode() throws Exception {
        return encode.run();
    }

    @Benchmark
    public int decode() throws Exception {
        return decode.run();
    }

    private static byte[] readStart(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(BYTES);
        }
    }

    private Operation[] dhuff(byte[] plain, int arity) {
        DhuffCoder dhuff =
                DhuffCoder.of(new CodebookTrainer().bytesOnly(true).add(plain).train(), arity);
        ByteBuf in = Unpooled.wrappedBuffer(plain);
        ByteBuf frames = Unpooled.wrappedBuffer(coded);
        ByteBuf out = Unpooled.wrappedBuffer(decoded);
        return new Operation[] {
            () -> {
                dhuff.encode(in.readerIndex(0), frames.clear());
                return frames.writerIndex();
            },
            () -> {
                dhuff.decode(frames.readerIndex(0), out.clear());
                return out.writerIndex();
            }
        };
    }

    private Operation[] aircompressor(byte[] plain) {
        FourStreamHuffman huffman = new FourStreamHuffman(plain);
        byte[] streams = Arrays.copyOf(coded, huffman.encode(plain, coded));
        return new Operation[] {
            () -> huffman.encode(plain, coded),
            () -> {
                huffman.decode(streams, decoded, plain.length);
                return plain.length;
            }
        };
    }

    /** HPACK's code is fixed, and its decoder allocates its output. */
    private Operation[] hpack(byte[] plain) throws Exception {
        HpackHuffman huffman = new HpackHuffman();
        AsciiString in = new AsciiString(plain);
        ByteBuf bits = Unpooled.wrappedBuffer(coded);
        huffman.encode(in, bits.clear());
        huffman.decode(bits).copy(0, decoded, 0, plain.length);
        return new Operation[] {
            () -> {
                huffman.encode(in, bits.clear());
                return bits.writerIndex();
            },
            () -> huffman.decode(bits.readerIndex(0)).length()
        };
    }

    /** Deflate cannot take prebuilt tables, so its time includes building them. */
    private Operation[] deflate(byte[] plain) throws Exception {
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
        deflater.setStrategy(Deflater.HUFFMAN_ONLY);
        deflater.deflate(coded); // A new strategy takes effect in the next call.
        Inflater inflater = new Inflater(true);
        Operation deflating = () -> {
            deflater.reset();
            deflater.setInput(plain);
            deflater.finish();
            return deflater.deflate(coded);
        };
        int size = deflating.run();
        return new Operation[] {
            deflating,
            () -> {
                inflater.reset();
                inflater.setInput(coded, 0, size);
                return inflater.inflate(decoded);
            }
        };
    }
}
