package io.dhuff.bench.coding;

import io.dhuff.netty.DhuffCoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One message an operation, through the second half of a set in order. Every round trip is checked first. */
@State(Scope.Thread)
public class MessageBenchmark {
    @Param("README.md")
    public String file;

    /** An arity, or the peer's name. */
    @Param({"zstd", "2", "3", "4"})
    public String coder;

    @Param("heap")
    public String buffers;

    private BiConsumer<ByteBuf, ByteBuf> encoder;
    private BiConsumer<ByteBuf, ByteBuf> decoder;

    // The messages end to end, plain and coded, and where each starts.
    private ByteBuf plain;
    private ByteBuf coded;
    private int[] plainStarts;
    private int[] codedStarts;

    private ByteBuf out;
    private int next;

    @Setup
    public void setUp() throws IOException {
        MessageSet set = MessageSet.read(Path.of(file));
        if (coder.equals("zstd")) {
            Zstd zstd = new Zstd(set.dictionary());
            encoder = zstd::encode;
            decoder = (in, target) -> zstd.decode(in, in.readableBytes(), target);
        } else {
            DhuffCoder dhuff = DhuffCoder.of(set.codebook(), Integer.parseInt(coder));
            encoder = dhuff::encode;
            decoder = dhuff::decode;
        }
        List<byte[]> messages = set.measured();
        int room = messages.stream().mapToInt(message -> message.length + 64).sum();
        plain = allocate(room);
        coded = allocate(room);
        out = allocate(room);
        plainStarts = new int[messages.size() + 1];
        codedStarts = new int[messages.size() + 1];
        for (int i = 0; i < messages.size(); i++) {
            encoder.accept(plain.readerIndex(plainStarts[i]).writeBytes(messages.get(i)), coded);
            decoder.accept(coded.readerIndex(codedStarts[i]), out.clear());
            if (!out.equals(Unpooled.wrappedBuffer(messages.get(i)))) {
                throw new IllegalStateException(coder + " does not give back message " + i + " of " + file);
            }
            plainStarts[i + 1] = plain.writerIndex();
            codedStarts[i + 1] = coded.writerIndex();
        }
    }

    @Benchmark
    public int encode() {
        encoder.accept(selectNext(plain, plainStarts), out.clear());
        return out.writerIndex();
    }

    @Benchmark
    public int decode() {
        decoder.accept(selectNext(coded, codedStarts), out.clear());
        return out.writerIndex();
    }

    private ByteBuf selectNext(ByteBuf all, int[] starts) {
        next = next + 2 == starts.length ? 0 : next + 1;
        return all.setIndex(starts[next], starts[next + 1]);
    }

    private ByteBuf allocate(int bytes) {
        return buffers.equals("direct") ? Unpooled.directBuffer(bytes) : Unpooled.buffer(bytes);
    }
}
