package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.ErrorCode;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A healthy peer is never dropped, and a dead one always is. */
final class LivenessTest extends PairTestBase {
    private static final Duration SECOND = Duration.ofSeconds(1);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFrozenPeerIsDroppedAlthoughItsBacklogHasStoppedOurReading(boolean leftMessages) {
        connect(forClient(), forServer().heartbeat(SECOND));
        stopReadingBehindABacklog();
        if (leftMessages) {
            trades(0, 5).forEach(client::send);
            pass(client, server);
        }
        for (int second = 0; second < 2; second++) {
            server.advance(SECOND);
            assertTrue(server.channel.isOpen());
        }
        server.advance(SECOND);
        server.advance(SECOND);
        server.assertFailed(ErrorCode.PEER_TIMEOUT);
        assertEquals(List.of(), server.messages);
    }

    @Test
    void aPeerThatTakesNothingButStillSpeaksIsKept() {
        connect(forClient(), forServer().heartbeat(SECOND));
        stopReadingBehindABacklog();
        client.send("waits");
        passSeconds(30);
        assertTrue(server.channel.isOpen());
        assertEquals(List.of(), server.messages);
    }

    @Test
    void writesToALineThatHasLeftFailWhileItsLastMessageWaits() {
        connect(forClient().carrier(Carrier.LEVELS), forServer().carrier(Carrier.LEVELS));
        server.channel.config().setAutoRead(false);
        client.send("last");
        exchange();
        ChannelFuture written = server.send("never acknowledged");
        server.channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        for (int second = 0; second < 30; second++) {
            server.advance(SECOND);
        }
        assertInstanceOf(ClosedChannelException.class, written.cause());
        server.channel.read();
        assertEquals(List.of("last"), server.messages);
    }

    @Test
    void aPeerThatHasShutItsTlsOutputOwesNoHeartbeats() {
        connect(forClient(), forServer().heartbeat(SECOND));
        server.channel.pipeline().fireUserEventTriggered(SslCloseCompletionEvent.SUCCESS);
        for (int second = 0; second < 10; second++) {
            server.advance(SECOND);
        }
        server.send("reply");
        pass(server, client);
        assertEquals(List.of("reply"), client.messages);
    }

    private void stopReadingBehindABacklog() {
        server.socket.stall();
        server.send(noise(200_000));
        server.channel.config().setAutoRead(false);
    }

    @Test
    void afterOurOwnStallThePeerGetsTimeToSpeak() {
        connect(forClient(), forServer().heartbeat(SECOND));
        server.advance(Duration.ofSeconds(60));
        assertTrue(server.channel.isOpen());
        client.advance(Duration.ofSeconds(60));
        exchange();
        passSeconds(10);
        assertTrue(server.channel.isOpen());
    }

    @Test
    void afterOurOwnStallADeadPeerIsStillDropped() {
        connect(forClient(), forServer().heartbeat(SECOND));
        server.advance(Duration.ofSeconds(60));
        server.advance(Duration.ofMillis(500));
        server.assertFailed(ErrorCode.PEER_TIMEOUT);
    }

    @Test
    void ourOwnStallDoesNotTimeOutTheHandshake() {
        open(forClient(), forServer());
        server.advance(Duration.ofSeconds(60));
        exchange();
        assertTrue(server.handler.handshakeFuture().isSuccess());
    }

    @Test
    void callsToReadDoNotKeepADeadPeerAlive() {
        connect(forClient(), forServer().heartbeat(SECOND));
        for (int second = 0; second < 3; second++) {
            server.channel.config().setAutoRead(false).setAutoRead(true);
            server.advance(SECOND);
        }
        server.assertFailed(ErrorCode.PEER_TIMEOUT);
    }

    @Test
    void unflushedWritesSilenceNeitherHeartbeatsNorAnswers() {
        connect(forClient(), forServer().heartbeat(SECOND));
        client.channel.write(client.buffer(noise(300_000)));
        passSeconds(10);
        assertTrue(server.channel.isOpen());

        connect();
        client.channel.write(client.buffer(noise(300_000)));
        ChannelFuture confirmed = server.handler.confirm();
        assertFalse(confirmed.isDone());
        exchange();
        assertTrue(confirmed.isSuccess());
    }

    private void passSeconds(int count) {
        for (int second = 0; second < count; second++) {
            client.advance(SECOND);
            server.advance(SECOND);
            exchange();
        }
    }
}
