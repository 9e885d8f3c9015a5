package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.ErrorCode;
import io.netty.channel.ChannelFuture;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A control frame that meets a closed socket resets it, so a close waits while the peer may send one. */
final class LingerTest extends PairTestBase {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @ParameterizedTest
    @ValueSource(strings = {"heartbeat", "confirmation", "offer"})
    void closeWaitsUntilThePeerHasEveryMessage(String expected) {
        connect(
                forClient().shareCodebook(true).heartbeat(expected.equals("heartbeat") ? MINUTE : Duration.ZERO),
                forServer());
        ChannelFuture asked = switch (expected) {
            case "confirmation" -> client.handler.confirm();
            case "offer" -> client.handler.changeCodebook(TRADES);
            default -> client.channel.newSucceededFuture();
        };
        server.channel.config().setAutoRead(false);
        client.send("last");
        ChannelFuture closed = client.close();
        exchange();
        assertFalse(closed.isDone());

        server.channel.config().setAutoRead(true);
        exchange();
        assertTrue(closed.isSuccess() && asked.isSuccess());
        assertEquals(List.of("last"), server.messages);
    }

    @Test
    void closeGivesUpOnAPeerThatNeverConfirmsThoughHeartbeatsGoOut() {
        connect(forClient().heartbeat(MINUTE), forServer().heartbeat(Duration.ofSeconds(1)));
        client.send("last");
        ChannelFuture closed = client.close();
        client.advance(Duration.ofMillis(9_999));
        assertFalse(closed.isDone());
        client.advance(Duration.ofMillis(1));
        assertTrue(closed.isSuccess());
        assertTrue(client.assertFailed(ErrorCode.PEER_TIMEOUT).getMessage().contains("may lack the last messages"));
    }

    @Test
    void bothSidesMayCloseAtOnce() {
        connect(forClient().heartbeat(MINUTE), forServer().heartbeat(MINUTE));
        client.send("from the client");
        server.send("from the server");
        List<ChannelFuture> closes = List.of(client.close(), server.close());
        exchange();
        assertTrue(closes.stream().allMatch(ChannelFuture::isSuccess));
        assertEquals(List.of("from the server"), client.messages);
        assertEquals(List.of("from the client"), server.messages);
    }

    @Test
    void closeIsImmediateIfNothingIsExpectedOrAllIsConfirmed() {
        connect();
        client.send("unconfirmed");
        assertTrue(client.close().isSuccess());

        connect(forClient().heartbeat(MINUTE), forServer());
        client.send("confirmed");
        client.handler.confirm();
        exchange();
        assertTrue(client.close().isSuccess());
    }

    @Test
    void closeDoesNotWaitForAnAnswerBehindAnUnreadMessage() {
        connect(forClient().heartbeat(MINUTE), forServer());
        client.channel.config().setAutoRead(false);
        server.send("one");
        server.send("unread");
        exchange();
        client.send("last");
        assertTrue(client.close().isSuccess());
    }
}
