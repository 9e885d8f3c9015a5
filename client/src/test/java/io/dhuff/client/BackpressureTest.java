package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.ErrorCode;
import io.dhuff.messaging.DhuffConnection;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class BackpressureTest extends SocketTestBase {
    private static final byte[] BLOCK = noise(16 << 10);

    @Test
    void pauseHoldsBackTheSenderAndItsConfirmationThroughManyHeartbeats() throws Exception {
        Duration beat = Duration.ofMillis(250);
        DhuffClient client = connect(client().heartbeat(beat), start(server().heartbeat(beat)));
        atServer.work = new CompletableFuture<>();
        client.send(BLOCK);
        CompletableFuture<Void> confirmed = client.connection().confirm();
        atServer.messages.take();
        long heardBytes = client.connection().received().wireBytes();
        int sent = 0;
        // A heartbeat takes 4 bytes, so this outlasts the three that a peer may miss.
        while (client.connection().received().wireBytes() < heardBytes + 5 * 4) {
            for (; client.isReady(); sent++) {
                client.send(BLOCK);
            }
            Thread.sleep(1);
        }
        assertTrue(sent < 100, sent + " were taken");
        assertEquals(0, atServer.messages.size());
        assertFalse(confirmed.isDone());

        atServer.work.complete(null);
        client.ready().join();
        client.connection().confirm().join();
        assertEquals(sent, atServer.messages.size());
        confirmed.join();
    }

    @Test
    void failedWorkIsNeverConfirmed() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        atServer.work = new CompletableFuture<>();
        client.send(bytes("one"));
        CompletableFuture<Void> confirmed = client.connection().confirm();
        atServer.messages.take();
        atServer.work.completeExceptionally(new IOException("disk full"));
        assertFault(ErrorCode.INTERNAL_ERROR, failureOf(confirmed));
    }

    @Test
    void pushingOnAtASlowReaderFailsItsConnectionAndEveryFuture() throws Exception {
        atClient.work = new CompletableFuture<>();
        connect(client(), start(server().maxBacklogBytes(256 << 10)));
        DhuffConnection connection = atServer.opened.take();
        List<CompletableFuture<Void>> pushes =
                IntStream.range(0, 200).mapToObj(i -> connection.send(BLOCK)).toList();
        assertFault(ErrorCode.BACKLOG_EXCEEDED, atServer.closed.take().orElseThrow());
        CompletableFuture.allOf(pushes.toArray(CompletableFuture<?>[]::new))
                .exceptionally(e -> null)
                .join();
        assertTrue(pushes.stream()
                        .filter(CompletableFuture::isCompletedExceptionally)
                        .count()
                > 100);
    }

    @Test
    void requestPastTheBacklogFailsAlone() throws Exception {
        DhuffClient client = connect(client().maxBacklogBytes(64 << 10), start(server()));
        List<CompletableFuture<byte[]>> replies = client.connection()
                .channel()
                .eventLoop()
                .submit(() -> IntStream.range(0, 5)
                        .mapToObj(i -> client.request(BLOCK))
                        .toList())
                .get();
        assertFault(ErrorCode.BACKLOG_EXCEEDED, failureOf(replies.get(4)));
        calls.take().reply().complete(BLOCK);
        assertArrayEquals(BLOCK, replies.get(0).join());
    }

    @Test
    void serverTakesOnNoMoreRequestsThanItsCap() throws Exception {
        DhuffClient client = connect(client(), start(server().maxConcurrentRequests(3)));
        DhuffConnection connection = atServer.opened.take();
        List<CompletableFuture<byte[]>> replies = IntStream.range(0, 50)
                .mapToObj(i -> client.request(bytes("q" + i)))
                .toList();
        for (int left = 50; left > 0; left--) {
            int expected = Math.min(3, left);
            waitUntil(() -> calls.size() >= expected);
            assertEquals(
                    expected,
                    connection.channel().eventLoop().submit(calls::size).get());
            calls.take().echo();
        }
        assertEquals("q49", text(replies.get(49).join()));
    }

    @Test
    void serverStopsAnsweringAClientThatDoesNotRead() throws Exception {
        AtomicInteger handled = new AtomicInteger();
        DhuffClient client = connect(client(), start(server().requestHandler((connection, request) -> {
            handled.incrementAndGet();
            return CompletableFuture.completedFuture(BLOCK);
        })));
        DhuffConnection connection = atServer.opened.take();
        CompletableFuture<Void> deaf = new CompletableFuture<>();
        client.connection().pauseUntil(deaf);
        List<CompletableFuture<byte[]>> replies = IntStream.range(0, 500)
                .mapToObj(i -> client.request(new byte[1]))
                .toList();
        waitUntil(() -> !connection.channel().config().isAutoRead());
        assertTrue(connection.channel().eventLoop().submit(handled::get).get() < 200);

        deaf.complete(null);
        replies.forEach(reply -> assertArrayEquals(BLOCK, reply.join()));
    }

    @Test
    void floodInBothDirectionsDoesNotDeadlock() throws Exception {
        AtomicInteger echoes = new AtomicInteger();
        DhuffClient client = connect(
                client().listener((connection, message) -> echoes.incrementAndGet()),
                start(server().listener(DhuffConnection::send)));
        for (int i = 0; i < 400; i++) {
            client.ready().join();
            client.send(BLOCK);
        }
        waitUntil(() -> echoes.get() == 400);
        assertEquals(400L * BLOCK.length, client.connection().received().messageBytes());
    }
}
