package io.dhuff.bench.coding;

import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;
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

/**
 * Messages through a sending and a receiving pipeline, flushed every 32, in direct buffers. As on a socket, all that one
 * flush wrote arrives as one read, however many buffers it was.
 */
@State(Scope.Thread)
public class PipelineBenchmark {
    private static final int BATCH = 32;

    @Param("README.md")
    public String file;

    /** An arity, or a peer's name. */
    @Param({"zstd", "zlib", "3", "4"})
    public String coder;

    private final EmbeddedChannel sender = new EmbeddedChannel();
    private final EmbeddedChannel receiver = new EmbeddedChannel();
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
            case "zstd" -> {
                Zstd zstd = new Zstd(set.dictionary());
                sender.pipeline().addLast(new LengthPrefixed.Encoder(zstd));
                receiver.pipeline().addLast(new LengthPrefixed.Decoder(zstd));
            }
            case "zlib" -> {
                sender.pipeline().addLast(new JdkZlibEncoder(), new LengthPrefixed.Encoder(null));
                receiver.pipeline().addLast(new JdkZlibDecoder(0), new LengthPrefixed.Decoder(null));
            }
            default -> {
                Codebook codebook = set.codebook();
                int arity = Integer.parseInt(coder);
                sender.pipeline()
                        .addLast(DhuffContext.forClient()
                                .codebook(codebook)
                                .arities(arity)
                                .build()
                                .newHandler());
                receiver.pipeline()
                        .addLast(DhuffContext.forServer()
                                .codebook(codebook)
                                .build()
                                .newHandler());
                carry(sender, receiver);
                carry(receiver, sender);
            }
        }
        receiver.pipeline().addLast(new Sink());
        comparing = true;
        for (int sent = 0; sent < messages.length; sent += BATCH) {
            send();
        }
        comparing = false;
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void send() {
        for (int i = 0; i < BATCH; i++) {
            sender.pipeline().write(messages[nextSent].readerIndex(0).retain());
            nextSent = after(nextSent);
        }
        sender.pipeline().flush();
        carry(sender, receiver);
        if (nextReceived != nextSent) {
            throw new IllegalStateException(coder + " lost a message of " + file);
        }
    }

    private int after(int index) {
        return index + 1 == messages.length ? 0 : index + 1;
    }

    private static void carry(EmbeddedChannel from, EmbeddedChannel to) {
        ByteBuf read = to.alloc().directBuffer(16 << 10);
        for (ByteBuf written = from.readOutbound(); written != null; written = from.readOutbound()) {
            read.writeBytes(written);
            written.release();
        }
        to.writeInbound(read);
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
