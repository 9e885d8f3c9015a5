package io.dhuff.bench.coding;

import io.dhuff.netty.DhuffCoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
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

    /** A peer's name, or a {@link Setting}'s. */
    @Param({"zstd", "2", "3", "4"})
    public String coder;

    @Param("heap")
    public String buffers;

    private MessageCoder both;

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
        int count = set.measured().size();
        both = switch (coder) {
            case "zstd" -> new Zstd(set.dictionary());
            case "zstd-stream" -> new ZstdStream(Zstd.LEVEL, set.dictionary(), count);
            default -> dhuff(Setting.parse(coder, set), count);
        };
        List<byte[]> messages = set.measured();
        int room = messages.stream().mapToInt(message -> message.length + 64).sum();
        plain = allocate(room);
        coded = allocate(room);
        out = allocate(room);
        plainStarts = new int[messages.size() + 1];
        codedStarts = new int[messages.size() + 1];
        for (int i = 0; i < messages.size(); i++) {
            both.encode(plain.readerIndex(plainStarts[i]).writeBytes(messages.get(i)), coded);
            both.decode(coded.readerIndex(codedStarts[i]), coded.readableBytes(), out.clear());
            if (!out.equals(Unpooled.wrappedBuffer(messages.get(i)))) {
                throw new IllegalStateException(coder + " does not give back message " + i + " of " + file);
            }
            plainStarts[i + 1] = plain.writerIndex();
            codedStarts[i + 1] = coded.writerIndex();
        }
    }

    private static MessageCoder dhuff(Setting setting, int messagesPerStream) {
        if (setting.historyBytes() > 0) {
            return new HistoryStream(setting.codebook(), setting.arity(), messagesPerStream);
        }
        DhuffCoder dhuff = DhuffCoder.of(setting.codebook(), setting.arity());
        return new MessageCoder() {
            @Override
            public void encode(ByteBuf in, ByteBuf out) {
                dhuff.encode(in, out);
            }

            @Override
            public void decode(ByteBuf in, int length, ByteBuf out) {
                dhuff.decode(in, out);
            }
        };
    }

    @Benchmark
    public int encode() {
        both.encode(selectNext(plain, plainStarts), out.clear());
        return out.writerIndex();
    }

    @Benchmark
    public int decode() {
        both.decode(selectNext(coded, codedStarts), coded.readableBytes(), out.clear());
        return out.writerIndex();
    }

    private ByteBuf selectNext(ByteBuf all, int[] starts) {
        all.setIndex(starts[next], starts[next + 1]);
        next = next + 2 == starts.length ? 0 : next + 1;
        return all;
    }

    private ByteBuf allocate(int bytes) {
        return buffers.equals("direct") ? Unpooled.directBuffer(bytes) : Unpooled.buffer(bytes);
    }
}
