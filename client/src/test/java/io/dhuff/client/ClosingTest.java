package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.ErrorCode;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A close or a confirmation that succeeds hides no lost message. */
final class ClosingTest extends SocketTestBase {
    @ParameterizedTest
    @CsvSource({"BYTES, true", "BYTES, false", "LEVELS, true", "LEVELS, false"})
    void pushesArriveBeforeAGracefulClose(Carrier carrier, boolean byClient) throws Exception {
        DhuffServer server =
                start(server().context(DhuffContext.forServer().carrier(carrier).build())
                        .listener(DhuffConnection::send));
        DhuffClient client = connect(
                client().context(DhuffContext.forClient().carrier(carrier).build()), server);
        waitUntil(() -> !server.connections().isEmpty());
        DhuffConnection echoing = server.connections().get(0);
        List<String> messages = IntStream.range(0, 500).mapToObj(i -> "m" + i).toList();
        messages.forEach(message -> client.send(bytes(message)));
        (byClient ? client.shutdown(LONG) : server.shutdown(LONG)).join();
        client.closed().join();
        assertEquals(messages, List.copyOf(atClient.messages));
        // The notices of the shutdown are no messages.
        for (DhuffConnection end : List.of(client.connection(), echoing)) {
            assertEquals(
                    List.of(500L, 500L, 500L, 500L),
                    List.of(
                            end.sent().messages(),
                            end.sent().frames(),
                            end.received().messages(),
                            end.received().frames()));
        }
    }

    @Test
    void leavingClientGetsTheBacklogAndLaterPushesAreRefused() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        DhuffConnection pushing = atServer.opened.take();
        atClient.work = new CompletableFuture<>();
        for (int i = 0; i < 10; i++) {
            pushing.send(noise(50_000));
        }
        CompletableFuture<Void> closed = client.shutdown(LONG);
        waitUntil(() -> pushing.ready().isCompletedExceptionally());
        assertFault(ErrorCode.UNAVAILABLE, failureOf(pushing.send(bytes("late"))));
        assertFalse(closed.isDone());

        atClient.work.complete(null);
        closed.join();
        assertEquals(10, atClient.messages.size());
        assertEquals(Optional.empty(), atServer.closed.take());
    }

    @Test
    void streamServerKeepsAClientByPausingOnItsPushes() throws Exception {
        DhuffClient client = connect(
                client(),
                start(server().context(DhuffContext.forServer().streamMode(true).build())));
        DhuffConnection pushing = atServer.opened.take();
        pushing.channel()
                .eventLoop()
                .submit(() -> {
                    for (int i = 0; i < 40; i++) {
                        pushing.pauseUntil(pushing.send(noise(50_000)));
                    }
                })
                .sync();
        client.shutdown(LONG).join();
        assertEquals(40, atClient.messages.size());
    }

    @Test
    void lineIsStillReadWhenOnePauseFollowsAnother() throws Exception {
        DhuffServer server = start(server().context(
                        DhuffContext.forServer().carrier(Carrier.LEVELS).build()));
        DhuffClient client = connect(
                client().context(
                                DhuffContext.forClient().carrier(Carrier.LEVELS).build()),
                server);
        CompletableFuture<Void> first = new CompletableFuture<>();
        atServer.work = first;
        client.send(bytes("one"));
        client.send(bytes("two")).join();
        assertEquals("one", atServer.messages.take());
        atServer.work = new CompletableFuture<>();
        first.complete(null);
        assertEquals("two", atServer.messages.take());
        // On levels a send succeeds when the peer's line acknowledges it, which it must do while paused.
        client.send(bytes("three")).get(10, TimeUnit.SECONDS);
    }

    @Test
    void messageThatWasTooLargeFailsTheNextConfirmationAlone() throws Exception {
        DhuffServer server = start(
                server().context(DhuffContext.forServer().maxMessageBytes(1000).build()));
        DhuffConnection connection = connect(client(), server).connection();
        connection.send(bytes("one"));
        CompletableFuture<Void> before = connection.confirm();
        connection.send(noise(1001));
        connection.send(bytes("two"));
        assertFault(ErrorCode.MESSAGE_TOO_LARGE, failureOf(connection.confirm()));
        assertEquals(List.of("one", "two"), List.copyOf(atServer.messages));
        before.join();
        connection.send(bytes("three"));
        connection.confirm().join();
    }

    @Test
    void messageRefusedByAShutdownFailsEveryLaterConfirmation() throws Exception {
        DhuffServer server = start(server());
        DhuffConnection connection = connect(client(), server).connection();
        connection.send(bytes("in time"));
        server.shutdown(LONG).join();
        connection.closed().join();
        connection.confirm().join();
        connection.send(bytes("late"));
        assertFault(ErrorCode.UNAVAILABLE, failureOf(connection.confirm()));
        assertFault(ErrorCode.UNAVAILABLE, failureOf(connection.confirm()));
        assertEquals(List.of("in time"), List.copyOf(atServer.messages));
    }

    @Test
    void shutdownServesAClientWhoseHandshakeHasEndedOnItsSideAlone() throws Exception {
        CompletableFuture<Channel> accepted = new CompletableFuture<>();
        DhuffServer server = start(server().initializer(accepted::complete));
        Gate gate = new Gate();
        DhuffClient client =
                connect(client().initializer(channel -> channel.pipeline().addLast(gate)), server);
        client.send(bytes("early"));
        CompletableFuture<Void> drained = server.shutdown(LONG);
        // The server stops listening on one event loop, and then shuts down each connection on its own.
        accepted.join().parent().closeFuture().sync();
        accepted.join().parent().eventLoop().submit(() -> {}).sync();
        accepted.join().eventLoop().submit(() -> {}).sync();
        assertEquals(List.of(), List.copyOf(atServer.opened));

        client.connection().channel().pipeline().remove(gate);
        drained.join();
        client.closed().join();
        assertEquals(List.of("early"), List.copyOf(atServer.messages));
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void serverThatDiesWithMessagesUnconfirmedIsNoCleanClose(boolean reconnects) throws Exception {
        DhuffClient client = connect(reconnects ? client().reconnect(LONG, LONG) : client(), start(server()));
        client.send(bytes("never stored"));
        atServer.messages.take();
        die(atServer.opened.take());
        assertInstanceOf(IOException.class, atClient.closed.take().orElseThrow());
        assertTrue(failureOf(client.shutdown(LONG)).getMessage().contains("before it had confirmed"));
    }

    @Test
    void serverThatDiesWithEverythingConfirmedHasLostNothing() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        client.send(bytes("stored"));
        client.connection().confirm().join();
        die(atServer.opened.take());
        assertEquals(Optional.empty(), atClient.closed.take());
    }

    @Test
    void clientThatDiesInADrainWithPushesUnconfirmedIsNoCleanClose() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        client.request(bytes("holds up the drain"));
        DhuffConnection pushing = atServer.opened.take();
        pushing.send(bytes("never stored"));
        CompletableFuture<Void> drained = pushing.shutdown(LONG);
        waitUntil(() -> !client.isReady());
        die(client.connection());
        assertTrue(failureOf(drained).getMessage().contains("before it had confirmed"));
    }

    /** Closes the socket as the end of a process does, with no handler asked. */
    private static void die(DhuffConnection connection) {
        connection.channel().pipeline().firstContext().close();
    }

    @Test
    void clientKnowsTheServersAddressAfterTheClose() throws Exception {
        DhuffServer server = start(server());
        DhuffClient client = connect(client(), server);
        client.close();
        assertEquals(server.address(), client.connection().remoteAddress());
    }

    /** Lets the hello through, and holds the rest until it is removed. */
    private static final class Gate extends ChannelOutboundHandlerAdapter {
        private int flushes;

        @Override
        public void flush(ChannelHandlerContext ctx) {
            if (flushes++ == 0) {
                ctx.flush();
            }
        }

        @Override
        public void handlerRemoved(ChannelHandlerContext ctx) {
            ctx.flush();
        }
    }
}
