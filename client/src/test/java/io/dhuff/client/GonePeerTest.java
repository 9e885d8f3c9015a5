package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Loops;
import io.dhuff.internal.messaging.Transport;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.server.DhuffServer;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A peer freezes or dies while this side is not reading. */
final class GonePeerTest extends SocketTestBase {
    private static final Duration BEAT = Duration.ofMillis(100);

    private final EventLoopGroup nio = Transport.NIO.newGroup("nio");

    @AfterEach
    void endLoops() {
        Loops.end(nio);
    }

    private DhuffServer.Builder server(boolean onNio) {
        return onNio ? server().eventLoops(nio, Transport.NIO.serverChannel()) : server();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void frozenClientIsDroppedThoughItsBacklogHasStoppedTheServerReading(int unreadRequests) throws Exception {
        DhuffClient client = connect(client().heartbeat(Duration.ZERO), start(server().heartbeat(BEAT)));
        DhuffConnection pushing = congest(client);
        for (int i = 0; i < unreadRequests; i++) {
            client.request(bytes("q"));
        }
        client.send(bytes("last")).join();
        client.connection().channel().pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
            @Override
            public void flush(ChannelHandlerContext ctx) {}
        });
        assertFault(ErrorCode.PEER_TIMEOUT, failureOf(pushing.closed()));
    }

    @Test
    void pausedClientOutlastsItsBacklog() throws Exception {
        Duration beat = Duration.ofMillis(200);
        DhuffClient client = connect(client().heartbeat(beat), start(server().heartbeat(beat)));
        DhuffConnection pushing = congest(client);
        client.send(bytes("waits"));
        long heardBytes = pushing.received().wireBytes();
        waitUntil(() -> pushing.received().wireBytes() > heardBytes + 7 + 4 * 4
                || pushing.closed().isDone());
        atClient.work.complete(null);
        pushing.confirm().join();
        assertEquals("waits", atServer.messages.take());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void serverThatStoppedReadingForItsBacklogStillEndsWhenTheClientDies(boolean onNio) throws Exception {
        DhuffClient client = connect(client(), start(server(onNio)));
        DhuffConnection pushing = congest(client);
        client.send(bytes("unread")).join();
        die(client.connection().channel(), true);
        assertInstanceOf(IOException.class, failureOf(pushing.closed()));
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void pauseHoldsThroughTheClientsCloseAndNothingIsLost(boolean onNio, boolean reset) throws Exception {
        DhuffClient client = connect(client(), start(server(onNio)));
        List<String> messages = IntStream.range(0, 50).mapToObj(i -> "m" + i).toList();
        DhuffConnection paused = pauseAndKill(client, messages, reset);
        assertEquals(1, atServer.messages.size());
        assertFalse(paused.closed().isDone());

        atServer.work.complete(null);
        atServer.closed.take();
        assertEquals(messages, List.copyOf(atServer.messages));
    }

    enum Cut {
        GRACE,
        FAILED_WORK,
        END_OF_LOOPS
    }

    @ParameterizedTest
    @EnumSource
    void pauseThatOutlastsItsClientCanBeCutAndTheLossIsReported(Cut cut) throws Exception {
        DhuffServer server = start(server(true));
        DhuffClient client = connect(client(), server);
        DhuffConnection paused = pauseAndKill(client, List.of("one", "two"), true);
        switch (cut) {
            case GRACE -> server.shutdown(Duration.ZERO);
            case FAILED_WORK -> atServer.work.completeExceptionally(new IOException("disk full"));
            case END_OF_LOOPS -> Loops.end(nio);
        }
        assertInstanceOf(DhuffException.class, failureOf(paused.closed()));
        assertEquals(List.of("one"), List.copyOf(atServer.messages));
    }

    /** Pauses the server at the first message, ends the client, and waits until the server knows that. */
    private DhuffConnection pauseAndKill(DhuffClient client, List<String> messages, boolean reset) throws Exception {
        DhuffConnection paused = atServer.opened.take();
        atServer.work = new CompletableFuture<>();
        Channel channel = client.connection().channel();
        channel.eventLoop().execute(() -> messages.forEach(message -> client.send(bytes(message))));
        waitUntil(() -> !atServer.messages.isEmpty());
        die(channel, reset);
        waitUntil(() -> paused.send(bytes("anyone there?")).isCompletedExceptionally());
        return paused;
    }

    /** Pauses the client, and pushes to it until the server stops reading. */
    private DhuffConnection congest(DhuffClient client) throws InterruptedException {
        DhuffConnection pushing = atServer.opened.take();
        atClient.work = new CompletableFuture<>();
        client.connection().pauseUntil(atClient.work);
        byte[] push = noise(50_000);
        // A server looks at its backlog when a write leaves, so all must be queued before the first one does.
        pushing.channel().eventLoop().execute(() -> IntStream.range(0, 50).forEach(i -> pushing.send(push)));
        waitUntil(() -> !pushing.channel().config().isAutoRead());
        return pushing;
    }

    private static void die(Channel channel, boolean reset) throws InterruptedException {
        channel.config().setOption(ChannelOption.SO_LINGER, reset ? 0 : -1);
        channel.pipeline().firstContext().close().sync();
    }
}
