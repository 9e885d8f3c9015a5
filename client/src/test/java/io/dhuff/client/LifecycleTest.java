package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.ErrorCode;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class LifecycleTest extends SocketTestBase {
    private static final Duration SOON = Duration.ofMillis(5);

    @Test
    void serverShutdownStopsTheClientAndAnswersWhatIsInFlight() throws Exception {
        DhuffServer server = start(server());
        DhuffClient client = connect(client(), server);
        CompletableFuture<byte[]> reply = client.request(bytes("before"));
        Call call = calls.take();
        CompletableFuture<Void> drained = server.shutdown(LONG);
        waitUntil(() -> !client.isReady());
        assertFault(ErrorCode.UNAVAILABLE, failureOf(client.request(bytes("after"))));
        assertFault(ErrorCode.UNAVAILABLE, failureOf(client.ready()));
        assertFalse(drained.isDone());
        DhuffConnection leaving = atServer.opened.take();
        assertFault(ErrorCode.UNAVAILABLE, failureOf(leaving.ready()));
        leaving.send(bytes("last push")).join();

        call.echo();
        assertEquals("before", text(reply.join()));
        drained.join();
        client.closed().join();
        assertEquals(Optional.empty(), atServer.closed.take());
        assertEquals(0, calls.size());
        assertEquals(List.of("last push"), List.copyOf(atClient.messages));
    }

    @Test
    void everyMessageAroundAShutdownArrivesOrIsRefused() throws Exception {
        DhuffServer server = start(server());
        DhuffClient client = connect(client(), server);
        List<CompletableFuture<Void>> sends = new ArrayList<>();
        while (client.ready().handle((ready, closing) -> closing == null).join()) {
            sends.add(client.send(bytes("m" + sends.size())));
            if (sends.size() == 500) {
                server.shutdown(LONG);
            }
        }
        client.closed().join();
        int accepted = (int)
                sends.stream().filter(sent -> !sent.isCompletedExceptionally()).count();
        if (accepted == sends.size()) {
            client.connection().confirm().join();
        } else {
            assertFault(ErrorCode.UNAVAILABLE, failureOf(client.connection().confirm()));
        }
        assertTrue(accepted >= 500);
        assertEquals(IntStream.range(0, accepted).mapToObj(i -> "m" + i).toList(), List.copyOf(atServer.messages));
    }

    @Test
    void connectionThatOutlastsTheGraceIsCut() throws Exception {
        DhuffServer server = start(server());
        CompletableFuture<byte[]> reply = connect(client(), server).request(bytes("never answered"));
        calls.take();
        server.shutdown(SOON).join();
        assertFault(ErrorCode.PEER_TIMEOUT, failureOf(reply));
    }

    @Test
    void clientShutdownFailsIfItsMessagesAreNotConfirmed() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        atServer.work = new CompletableFuture<>();
        client.send(bytes("stuck"));
        assertFault(ErrorCode.PEER_TIMEOUT, failureOf(client.shutdown(SOON)));
        assertFault(ErrorCode.UNAVAILABLE, failureOf(client.send(bytes("late"))));
    }

    @Test
    void clientReconnectsAndResendsNothing() throws Exception {
        DhuffServer first = start(server());
        DhuffClient client = connect(client().reconnect(SOON, SOON.multipliedBy(4)), first);
        DhuffConnection old = client.connection();
        CompletableFuture<byte[]> lost = client.request(bytes("lost"));
        calls.take();
        first.shutdown(Duration.ZERO).join();
        assertFault(ErrorCode.PEER_TIMEOUT, failureOf(lost));
        assertFault(ErrorCode.UNAVAILABLE, failureOf(client.send(bytes("while down"))));
        CompletableFuture<Void> ready = client.ready();
        assertInstanceOf(ConnectException.class, atClient.unopened.take());
        assertFalse(ready.isDone());

        start(server(), first.address().getPort());
        ready.join();
        assertNotSame(old, client.connection());
        client.request(bytes("new"));
        assertEquals("new", calls.take().request());
        assertEquals(List.of(), List.copyOf(atServer.messages));
    }

    @Test
    void shutdownEndsTheWaitToReconnect() throws Exception {
        DhuffServer server = start(server());
        DhuffClient client = connect(client().reconnect(LONG, LONG), server);
        server.shutdown(LONG).join();
        atClient.closed.take();
        CompletableFuture<Void> ready = client.ready();
        client.shutdown(LONG).join();
        assertFault(ErrorCode.UNAVAILABLE, failureOf(ready));
    }

    @Test
    void clientEndsWhenItsEventLoopsDo() throws Exception {
        DhuffServer server = start(server());
        DhuffClient client = connect(client().reconnect(LONG, LONG), server);
        CompletableFuture<byte[]> reply = client.request(bytes("q"));
        calls.take();
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
        assertTrue(reply.isCompletedExceptionally());
        assertTrue(client.closed().isDone());
        assertTrue(server.closed().isDone());
        assertFault(ErrorCode.UNAVAILABLE, failureOf(client.send(bytes("late"))));
    }

    @Test
    void waitsDoubleWithJitterAndStartAgainOnlyAfterALastingConnection() {
        Backoff backoff = new Backoff(1000, 6000);
        SplittableRandom random = new SplittableRandom(1);
        for (long ceiling : new long[] {1000, 2000, 4000, 6000, 6000}) {
            assertEquals(0.75 * ceiling, (double) backoff.nextDelayNanos(5999, random), 0.25 * ceiling);
        }
        var afresh = IntStream.range(0, 200)
                .mapToDouble(i -> (double) backoff.nextDelayNanos(6000, random))
                .summaryStatistics();
        assertEquals(520, afresh.getMin(), 20);
        assertEquals(980, afresh.getMax(), 20);
    }

    @Test
    void firstAttemptFailsWithItsCause() throws Exception {
        DhuffServer server =
                start(server().context(DhuffContext.forServer().arities(2).build()));
        int port = server.address().getPort();
        DhuffClient.Builder builder =
                client().context(DhuffContext.forClient().arities(3).build()).reconnect(SOON, SOON);
        assertFault(ErrorCode.NO_COMMON_ARITY, failureOf(builder.connect(HOST, port)));
        assertFault(ErrorCode.NO_COMMON_ARITY, atServer.unopened.take());
        assertTrue(assertThrows(IOException.class, () -> server().bind(port))
                .getMessage()
                .contains(":" + port));
        server.close();
        assertInstanceOf(ConnectException.class, failureOf(builder.connect(HOST, port)));
        builder.initializer(channel -> {
            throw new IllegalStateException("mistake");
        });
        assertEquals("mistake", failureOf(builder.connect(HOST, port)).getMessage());
    }

    @ParameterizedTest
    @ValueSource(strings = {"BYTES", "LEVELS"})
    void clientPastTheCapIsToldSoAndGetsInLater(Carrier carrier) throws Exception {
        DhuffServer server =
                start(server().context(DhuffContext.forServer().carrier(carrier).build())
                        .maxConnections(1));
        DhuffClient.Builder builder =
                client().context(DhuffContext.forClient().carrier(carrier).build());
        DhuffClient first = connect(builder, server);
        Throwable refusal = failureOf(builder.connect(HOST, server.address().getPort()));
        assertTrue(assertFault(ErrorCode.SERVER_BUSY, refusal).reportedByPeer());

        DhuffConnection connection = atServer.opened.take();
        first.close();
        atServer.closed.take();
        connection.channel().eventLoop().submit(() -> {}).sync();
        assertTrue(connect(builder, server).isReady());
    }

    @Test
    void heartbeatsFindAPeerThatFellSilent() throws Exception {
        DhuffClient client = connect(client().heartbeat(Duration.ofMillis(100)), start(server()));
        atServer.opened.take().channel().pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
            @Override
            public void flush(ChannelHandlerContext ctx) {}
        });
        assertFault(ErrorCode.PEER_TIMEOUT, failureOf(client.closed()));
    }

    @Test
    void silentSocketDoesNotHoldUpAShutdown() throws Exception {
        CompletableFuture<Void> accepted = new CompletableFuture<>();
        DhuffServer server = start(server().initializer(channel -> accepted.complete(null)));
        try (Socket silent =
                new Socket(server.address().getAddress(), server.address().getPort())) {
            accepted.join();
            server.shutdown(LONG).join();
            silent.getInputStream().readAllBytes();
        }
        assertFault(ErrorCode.UNAVAILABLE, atServer.unopened.take());
    }
}
