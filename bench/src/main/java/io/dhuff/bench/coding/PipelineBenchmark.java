package io.dhuff.bench.coding;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.compression.JdkZlibDecoder;
import io.netty.handler.codec.compression.JdkZlibEncoder;
import java.io.IOException;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Messages through a {@link ChannelPair}, flushed every 32, in direct buffers. */
@State(Scope.Thread)
public class PipelineBenchmark {
    static final int BATCH = 32;

    @Param("README.md")
    public String file;

    /** A peer's name, or a {@link Setting}'s. */
    @Param({"zstd", "zlib", "3", "4"})
    public String coder;

    private final ChannelPair pair = new ChannelPair();
    private final EmbeddedChannel sender = pair.sender;
    private final EmbeddedChannel receiver = pair.receiver;
    private ByteBuf[] messages;
    private int nextSent;
    private int nextReceived;
    private boolean comparing;

    @Setup
    public void setUp() throws IOException {
        MessageSet set = MessageSet.read(Path.of(file));
        messages = set.measured().stream()
                .map(message -> Unpooled.directBuffer(message.length).writeBytes(message))
                .toArray(ByteBuf[]::new);
        switch (coder) {
            case "zstd" -> use(new Zstd(set.dictionary()));
            case "zstd-stream" -> use(new ZstdStream(Zstd.LEVEL, set.dictionary(), messages.length));
            case "zlib" -> {
                sender.pipeline().addLast(new JdkZlibEncoder(), new LengthPrefixed.Encoder(null));
                receiver.pipeline().addLast(new JdkZlibDecoder(0), new LengthPrefixed.Decoder(null));
            }
            default -> {
                Setting setting = Setting.parse(coder, set);
                pair.connect(setting.sender(), setting.receiver());
            }
        }
        receiver.pipeline().addLast(new Sink());
        comparing = true;
        for (int sent = 0; sent < messages.length; sent += BATCH) {
            send();
        }
        comparing = false;
    }

    private void use(MessageCoder zstd) {
        sender.pipeline().addLast(new LengthPrefixed.Encoder(zstd));
        receiver.pipeline().addLast(new LengthPrefixed.Decoder(zstd));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void send() {
        for (int i = 0; i < BATCH; i++) {
            sender.pipeline().write(messages[nextSent].readerIndex(0).retain());
            nextSent = after(nextSent);
        }
        sender.pipeline().flush();
        pair.carry();
        if (nextReceived != nextSent) {
            throw new IllegalStateException(coder + " lost a message of " + file);
        }
    }

    private int after(int index) {
        return index + 1 == messages.length ? 0 : index + 1;
    }

    private final class Sink extends SimpleChannelInboundHandler<ByteBuf> {
        @Override
        protected void channelRead0(ChannelHandlerContext ctx, ByteBuf message) {
            if (comparing && !message.equals(messages[nextReceived].readerIndex(0))) {
                throw new IllegalStateException(coder + " changed message " + nextReceived + " of " + file);
            }
            nextReceived = after(nextReceived);
        }
    }
}
