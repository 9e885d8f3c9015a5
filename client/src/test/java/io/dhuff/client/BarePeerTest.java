package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import com.google.protobuf.Empty;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Transport;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.Route;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.TaggedMessage;
import io.dhuff.server.DhuffServer;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.util.ReferenceCountUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The libraries against a DhuffHandler in someone's own pipeline. This also pins the tags on the wire. */
final class BarePeerTest extends SocketTestBase {
    private static final Route<Empty, Empty> NAMED = Route.of("named", Empty.parser(), Empty.parser());

    /** What the bare peer read. A tag comes first, before a colon. */
    private final BlockingQueue<String> read = new LinkedBlockingQueue<>();

    private final CompletableFuture<Channel> accepted = new CompletableFuture<>();

    @Test
    void bareClientExchangesMessagesAndIsClosedByAShutdown() throws Exception {
        DhuffServer server = start(server().listener(DhuffConnection::send));
        Channel bare = bareClient(DhuffContext.forClient(), server);
        bare.writeAndFlush(Unpooled.wrappedBuffer(bytes("hello")));
        assertEquals("hello", read.take());
        server.shutdown(LONG).join();
        bare.closeFuture().sync();
        assertEquals(List.of(), List.copyOf(read));
    }

    @Test
    void bareServerExchangesMessagesButTakesNoRequests() throws Exception {
        DhuffClient client = connect(client(), bareServer(DhuffContext.forServer()));
        client.send(bytes("hello"));
        client.connection().confirm().join();
        assertEquals(List.of("hello"), List.copyOf(read));
        accepted.join().writeAndFlush(Unpooled.wrappedBuffer(bytes("push")));
        assertEquals("push", atClient.messages.take());
        assertInstanceOf(RequestException.class, failureOf(client.request(bytes("q"))));
        client.shutdown(LONG).join();
    }

    @Test
    void routesUseTheDocumentedTags() throws Exception {
        DhuffServer server = start(server().route(
                        NAMED, (call, unused) -> call.cancelled().thenApply(cancelled -> Empty.getDefaultInstance())));
        Channel bare = bareClient(DhuffContext.forClient().acceptTags(true), server);
        write(bare, 4 * (7 * 4096 + 2) + 3, "named");
        assertEquals("15:", read.take());
        write(bare, 4 * (5 * 4096 + 16 + 7) + 3, "");
        write(bare, 4 * (6 * 4096 + 16 + 8) + 3, "");
        assertEquals("26:\14this server has no route ", read.take());
        write(bare, 4 * (5 * 4096 + 4) + 3, "");
        assertEquals("22:\1", read.take());
    }

    /** A server of the first release does as this one does: it ignores notices that it does not know. */
    @Test
    void aServerThatIgnoresRoutesFailsThemAtOnce() throws Exception {
        DhuffClient client =
                connect(client(), bareServer(DhuffContext.forServer().acceptTags(true)));
        for (int attempt = 0; attempt < 2; attempt++) {
            RoutesTest.assertStatus(
                    RequestException.Status.UNIMPLEMENTED, client.request(NAMED, Empty.getDefaultInstance(), LONG));
        }
        assertEquals("11:named", read.take());
        assertEquals("67:", read.take());
        client.shutdown(LONG).join();
    }

    @Test
    void serverUsesTheDocumentedTags() throws Exception {
        DhuffServer server = start(server());
        Channel bare = bareClient(DhuffContext.forClient().acceptTags(true), server);
        write(bare, 4 * 9 + 3, "an unknown notice");
        write(bare, 4 * 5, "ping");
        calls.take().echo();
        assertEquals("21:ping", read.take());
        write(bare, -4, "the largest number");
        calls.take().reply().completeExceptionally(new RequestException("no"));
        assertEquals("-2:no", read.take());
        server.shutdown(LONG);
        assertEquals("3:", read.take());
        write(bare, 1, "a reply");
        assertFault(ErrorCode.PROTOCOL_VIOLATION, atServer.closed.take().orElseThrow());
    }

    @Test
    void clientSaysThatItIsLeaving() throws Exception {
        connect(client(), bareServer(DhuffContext.forServer().acceptTags(true)))
                .shutdown(LONG)
                .join();
        assertEquals(List.of("7:"), List.copyOf(read));
    }

    @Test
    void serverDropsTheRepliesThatALeavingClientNoLongerWants() throws Exception {
        DhuffServer server = start(server());
        Channel bare = bareClient(DhuffContext.forClient().acceptTags(true), server);
        write(bare, 0, "given up");
        write(bare, 7, "");
        DhuffHandler handler = bare.pipeline().get(DhuffHandler.class);
        handler.confirm().sync();
        calls.take().echo();
        atServer.opened.take().confirm().join();
        handler.confirm().sync();
        assertEquals(List.of(), List.copyOf(read));
    }

    @Test
    void bareClientThatClosesWithHeartbeatsDueLosesNothing() throws Exception {
        DhuffServer server = start(server());
        atServer.work = new CompletableFuture<>();
        Channel bare = bareClient(DhuffContext.forClient().heartbeat(Duration.ofMillis(100)), server);
        bare.writeAndFlush(Unpooled.wrappedBuffer(bytes("first")));
        assertEquals("first", atServer.messages.take());
        DhuffConnection paused = atServer.opened.take();
        // More than the receiving socket holds, and less than both do.
        for (int i = 0; i < 32; i++) {
            bare.write(Unpooled.wrappedBuffer(noise(10_000)));
        }
        long before = paused.sent().wireBytes();
        bare.close();
        // Two heartbeats, of 4 bytes each. Had the socket closed, the first would bring a reset.
        waitUntil(() -> paused.closed().isDone() || paused.sent().wireBytes() >= before + 8);
        atServer.work.complete(null);
        bare.closeFuture().sync();
        assertEquals(Optional.empty(), atServer.closed.take());
        assertEquals(32, atServer.messages.size());
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 4 * 2 + 1, 4 * 2 + 2, -3})
    void clientUsesTheLeastFreeNumberAndRefusesWhatItDidNotAsk(long strayTag) throws Exception {
        DhuffClient client =
                connect(client(), bareServer(DhuffContext.forServer().acceptTags(true)));
        CompletableFuture<byte[]> first = client.request(bytes("a"));
        CompletableFuture<byte[]> second = client.request(bytes("b"));
        assertEquals(List.of("0:a", "4:b"), List.of(read.take(), read.take()));
        write(accepted.join(), 1, "A");
        assertEquals("A", text(first.join()));
        client.request(bytes("c"));
        assertEquals("0:c", read.take());
        write(accepted.join(), strayTag, "");
        assertFault(ErrorCode.PROTOCOL_VIOLATION, failureOf(second));
    }

    private static void write(Channel channel, long tag, String content) {
        channel.writeAndFlush(new TaggedMessage(tag, Unpooled.wrappedBuffer(bytes(content))));
    }

    private Channel bareClient(DhuffContext.Builder context, DhuffServer server) throws InterruptedException {
        return new Bootstrap()
                .group(group)
                .channel(Transport.best().clientChannel())
                .handler(pipeline(context.build()))
                .connect(server.address())
                .sync()
                .channel();
    }

    private int bareServer(DhuffContext.Builder context) throws InterruptedException {
        Channel listening = new ServerBootstrap()
                .group(group)
                .channel(Transport.best().serverChannel())
                .childHandler(pipeline(context.build()))
                .bind(HOST, 0)
                .sync()
                .channel();
        return ((InetSocketAddress) listening.localAddress()).getPort();
    }

    private ChannelInitializer<Channel> pipeline(DhuffContext context) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                prepare(channel);
                channel.pipeline().addLast(context.newHandler(), new ChannelInboundHandlerAdapter() {
                    @Override
                    public void channelRead(ChannelHandlerContext ctx, Object message) {
                        read.add(
                                message instanceof TaggedMessage tagged
                                        ? tagged.tag() + ":" + text(ByteBufUtil.getBytes(tagged.content()))
                                        : text(ByteBufUtil.getBytes((ByteBuf) message)));
                        ReferenceCountUtil.release(message);
                    }

                    @Override
                    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
                        read.add(cause.toString());
                    }
                });
                accepted.complete(channel);
            }
        };
    }
}
