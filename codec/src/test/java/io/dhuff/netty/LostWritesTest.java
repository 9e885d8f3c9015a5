package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.ChannelOutputShutdownEvent;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No message is lost unseen, whatever its promise. */
final class LostWritesTest extends PairTestBase {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRefusedVoidWriteIsReportedAndReleasedOnce(boolean agreed) {
        open(forClient(), forServer().maxMessageBytes(100));
        if (agreed) {
            exchange();
        }
        ByteBuf tooLong = client.buffer(text(101)).retain();
        sendVoid(client.buffer("before"));
        sendVoid(tooLong);
        sendVoid(client.buffer("after"));
        exchange();
        assertEquals(List.of("before", "after"), server.messages);
        assertEquals(1, client.errors.size());
        assertEquals(ErrorCode.MESSAGE_TOO_LARGE, ((DhuffException) client.errors.get(0)).code());
        assertTrue(tooLong.release());
    }

    @Test
    void aRefusedVoidWriteDoesNotCutTheWaitOfAClose() {
        connect(forClient().heartbeat(Duration.ofMinutes(1)), forServer().maxMessageBytes(100));
        sendVoid(client.buffer(text(101)));
        sendVoid(client.buffer("last"));
        ChannelFuture closed = client.close();
        assertFalse(closed.isDone());
        exchange();
        assertTrue(closed.isSuccess());
        assertEquals(List.of("last"), server.messages);
    }

    @Test
    void voidWritesThatACloseGivesUpOnAreReportedOnce() {
        connect();
        client.socket.stall();
        for (int i = 0; i < 5; i++) {
            sendVoid(client.buffer(noise(70_000)));
        }
        client.close();
        client.advance(Duration.ofSeconds(10));
        assertEquals(1, client.errors.size(), client.errors::toString);
        assertInstanceOf(ClosedChannelException.class, client.errors.get(0));
    }

    @Test
    void afterTheOutputIsShutOnlyWritesFail() {
        connect(forClient(), forServer().heartbeat(Duration.ofSeconds(1)));
        client.channel.pipeline().fireUserEventTriggered(ChannelOutputShutdownEvent.INSTANCE);
        client.advance(Duration.ofSeconds(5));
        assertInstanceOf(ClosedChannelException.class, client.send("late").cause());
        assertInstanceOf(ClosedChannelException.class, client.handler.confirm().cause());
        assertEquals(0, client.takeOutput().length);

        server.send("reply");
        exchange();
        assertEquals(List.of("reply"), client.messages);
        assertEquals(List.of(), client.errors);
    }

    @Test
    void aChannelThatCannotBeHeldOpenPushesLittleThroughAPauseAndReportsTheRest() {
        connect();
        server.channel.config().setAutoRead(false);
        for (int i = 0; i < 50; i++) {
            client.send(text(60_000));
        }
        exchange();
        server.hangUp();
        assertEquals(18, server.messages.size(), "the first that make up 1 MiB");
        assertTrue(server.assertFailed(ErrorCode.TRUNCATED).getMessage().contains("not reading"));
    }

    private void sendVoid(ByteBuf message) {
        client.channel.writeAndFlush(message, client.channel.voidPromise());
    }
}
