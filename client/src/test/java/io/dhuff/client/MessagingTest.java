package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.ErrorCode;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.internal.messaging.Transport;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.messaging.RequestException;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class MessagingTest extends SocketTestBase {
    @Test
    void messagesArriveInOrderThoughTheSenderReusesItsArray() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        byte[] reused = new byte[1];
        List<String> expected = new ArrayList<>(List.of(""));
        client.send(new byte[0]);
        for (int i = 0; i < 500; i++) {
            reused[0] = (byte) ('a' + i % 26);
            client.send(reused);
            expected.add(text(reused));
        }
        client.connection().confirm().join();
        assertEquals(expected, List.copyOf(atServer.messages));
        assertEquals(501, client.connection().sent().messages());
        assertEquals(500, atServer.opened.take().received().messageBytes());
    }

    @Test
    void listenerMayChangeItsArrayThoughAHandlerBelowStillHoldsTheMessage() throws Exception {
        CompletableFuture<ByteBuf> held = new CompletableFuture<>();
        ChannelHandler holder = new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext ctx, Object message) {
                held.complete(((ByteBuf) message).retain());
                ctx.fireChannelRead(message);
            }
        };
        DhuffClient client = connect(client(), start(server().listener((connection, message) -> {
            Arrays.fill(message, (byte) 'x');
            ChannelPipeline pipeline = connection.channel().pipeline();
            if (pipeline.context(holder) == null) {
                pipeline.addBefore(pipeline.lastContext().name(), null, holder);
            }
        })));
        client.send(bytes("first"));
        client.send(bytes("held"));
        client.connection().confirm().join();
        assertEquals("held", text(ByteBufUtil.getBytes(held.join())));
        assertTrue(held.join().release());
    }

    @Test
    void serverPushesToItsConnections() throws Exception {
        DhuffServer server = start(server());
        connect(client(), server);
        connect(client(), server);
        atServer.opened.take();
        atServer.opened.take();
        for (DhuffConnection connection : server.connections()) {
            connection.send(bytes("news"));
            connection.confirm().join();
        }
        assertEquals(List.of("news", "news"), List.copyOf(atClient.messages));
    }

    @Test
    void repliesFindTheirRequestsInAnyOrder() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        List<CompletableFuture<byte[]>> replies = IntStream.range(0, 300)
                .mapToObj(i -> client.request(bytes("q" + i)))
                .toList();
        List<Call> taken = new ArrayList<>();
        while (taken.size() < 300) {
            taken.add(calls.take());
        }
        Collections.reverse(taken);
        taken.forEach(Call::echo);
        for (int i = 0; i < 300; i++) {
            assertEquals("q" + i, text(replies.get(i).join()));
        }
    }

    @Test
    void lateReplyIsNotTakenForTheNextRequest() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        assertInstanceOf(TimeoutException.class, failureOf(client.request(bytes("slow"), Duration.ofMillis(1))));
        CompletableFuture<byte[]> next = client.request(bytes("next"));
        Call slow = calls.take();
        Call second = calls.take();
        slow.echo();
        second.echo();
        assertEquals("next", text(next.join()));
    }

    @Test
    void onlyARequestExceptionGivesTheClientItsWords() throws Exception {
        DhuffClient client =
                connect(client(), start(server().requestHandler((connection, request) -> switch (text(request)) {
                    case "told" -> throw new RequestException("no such\naccount");
                    case "later" ->
                        CompletableFuture.supplyAsync(() -> {
                            throw new RequestException("too late");
                        });
                    case "bug" -> throw new IllegalStateException("password=secret");
                    case "null" -> null;
                    default -> CompletableFuture.completedFuture(request);
                })));
        assertEquals("no such?account", errorOf(client, "told"));
        assertEquals("too late", errorOf(client, "later"));
        assertEquals("the server's handler failed with java.lang.IllegalStateException", errorOf(client, "bug"));
        assertEquals("the server's handler failed with java.lang.NullPointerException", errorOf(client, "null"));
        assertEquals("fine", text(client.request(bytes("fine")).join()));
    }

    @Test
    void whatIsOverALimitFailsAlone() throws Exception {
        DhuffClient client = connect(
                client().context(DhuffContext.forClient().maxMessageBytes(80).build()),
                start(server().context(
                                DhuffContext.forServer().maxMessageBytes(100).build())
                        .requestHandler((connection, request) -> CompletableFuture.completedFuture(request))));
        assertFault(ErrorCode.MESSAGE_TOO_LARGE, failureOf(client.send(new byte[101])));
        assertFault(ErrorCode.MESSAGE_TOO_LARGE, failureOf(client.request(new byte[101])));
        assertEquals("the reply has 81 bytes; the client's limit is 80", errorOf(client, "x".repeat(81)));
        assertEquals(80, client.request(new byte[80]).join().length);
    }

    @Test
    void messageThatTheListenerFailsOnIsNeverConfirmed() throws Exception {
        DhuffClient client = connect(client(), start(server().listener((connection, message) -> {
            throw new IllegalStateException("secret");
        })));
        client.send(bytes("one"));
        Throwable failure = failureOf(client.connection().confirm());
        assertTrue(assertFault(ErrorCode.INTERNAL_ERROR, failure).reportedByPeer());
        assertFalse(failure.getMessage().contains("secret"));
    }

    @Test
    void streamModeServerTakesBytesAndNoRequests() throws Exception {
        DhuffClient client = connect(
                client(),
                start(server().context(DhuffContext.forServer().streamMode(true).build())));
        String large = "river ".repeat(30_000);
        client.send(bytes(large));
        client.connection().confirm().join();
        assertEquals(3, atServer.messages.size());
        assertEquals(large, String.join("", atServer.messages));
        assertTrue(errorOf(client, "q").contains("takes no requests"));
    }

    @Test
    void requestsCrossANoisyLine() throws Exception {
        SimulatedChannel line =
                SimulatedChannel.builder().snrDb(20).bothDirections(true).build();
        DhuffServer server = start(server().context(
                        DhuffContext.forServer().carrier(Carrier.LEVELS).build())
                .requestHandler((connection, request) -> CompletableFuture.completedFuture(request)));
        DhuffClient client = connect(
                client().context(
                                DhuffContext.forClient().carrier(Carrier.LEVELS).build())
                        .initializer(channel -> channel.pipeline().addLast(line.newHandler())),
                server);
        assertArrayEquals(noise(5000), client.request(noise(5000)).join());
        assertEquals(20, client.connection().lineStats().orElseThrow().snrDb(), 1);
    }

    @Test
    void defaultsWorkAndNioIsThereToFallBackOn() throws Exception {
        EventLoopGroup nio = Transport.NIO.newGroup("test");
        try (DhuffServer server = DhuffServer.builder().listener(atServer).bind(0);
                DhuffClient usual = DhuffClient.builder()
                        .connect(HOST, server.address().getPort())
                        .join();
                DhuffClient onNio = DhuffClient.builder()
                        .eventLoops(nio, Transport.NIO.clientChannel())
                        .connect(HOST, server.address().getPort())
                        .join()) {
            assertInstanceOf(
                    Transport.best().clientChannel(), usual.connection().channel());
            assertEquals("this server takes no requests", errorOf(usual, "q"));
            onNio.send(bytes("closing waits for this"));
        } finally {
            nio.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        }
        assertEquals(List.of("closing waits for this"), List.copyOf(atServer.messages));
    }

    @Test
    void contextOfTheWrongSideIsRefused() {
        assertThrows(
                IllegalArgumentException.class,
                () -> client().context(DhuffContext.forServer().build()));
        assertThrows(
                IllegalArgumentException.class,
                () -> server().context(DhuffContext.forClient().build()));
    }

    private static String errorOf(DhuffClient client, String request) {
        return assertInstanceOf(RequestException.class, failureOf(client.request(bytes(request))))
                .getMessage();
    }
}
