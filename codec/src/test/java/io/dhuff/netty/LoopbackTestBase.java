package io.dhuff.netty;

import static io.dhuff.netty.PairTestBase.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.ReferenceCountUtil;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** Pipelines joined by real sockets. After each test, nothing may be leaked. */
@Timeout(60)
@SuppressWarnings("deprecation") // These are the forms that Netty 4.1 has too.
abstract class LoopbackTestBase {
    final EventLoopGroup group = new NioEventLoopGroup(2);
    final UnpooledByteBufAllocator allocator = new UnpooledByteBufAllocator(true);
    final BlockingQueue<Object> received = new LinkedBlockingQueue<>();

    @AfterEach
    void nothingLeaks() throws InterruptedException {
        group.shutdownGracefully(0, 5, SECONDS).sync();
        assertEquals(
                0, allocator.metric().usedDirectMemory() + allocator.metric().usedHeapMemory());
    }

    void assertReceived(List<String> expected) throws InterruptedException {
        for (String message : expected) {
            assertEquals(message, received.take());
        }
    }

    ByteBuf buffer(String text) {
        return allocator.buffer().writeBytes(text.getBytes(ISO_8859_1));
    }

    ChannelHandler collector() {
        return onRead((ctx, message) -> received.add(((ByteBuf) message).toString(ISO_8859_1)));
    }

    static ChannelHandler onRead(BiConsumer<ChannelHandlerContext, Object> action) {
        return new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext ctx, Object message) {
                action.accept(ctx, message);
                ReferenceCountUtil.release(message);
            }
        };
    }

    SocketAddress listen(boolean autoRead, Supplier<List<ChannelHandler>> handlers) throws InterruptedException {
        return new ServerBootstrap()
                .group(group)
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.ALLOCATOR, allocator)
                .childOption(ChannelOption.AUTO_READ, autoRead)
                .childHandler(initializer(handlers))
                .bind(InetAddress.getLoopbackAddress(), 0)
                .sync()
                .channel()
                .localAddress();
    }

    Channel connect(SocketAddress address, Supplier<List<ChannelHandler>> handlers) throws InterruptedException {
        return new Bootstrap()
                .group(group)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.ALLOCATOR, allocator)
                .handler(initializer(handlers))
                .connect(address)
                .sync()
                .channel();
    }

    static ChannelHandler initializer(Supplier<List<ChannelHandler>> handlers) {
        return new ChannelInitializer<Channel>() {
            @Override
            protected void initChannel(Channel channel) {
                handlers.get().forEach(channel.pipeline()::addLast);
            }
        };
    }
}
