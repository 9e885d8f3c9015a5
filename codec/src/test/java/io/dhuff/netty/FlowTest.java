package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.ErrorCode;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPromise;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Early writes, backpressure in both directions, confirmations and heartbeats. */
class FlowTest extends PairTestBase {
    @Test
    void earlyWritesAreDeliveredAfterTheHandshakeInBothRoles() {
        create(forClient().build(), forServer().build());
        List<ChannelFuture> writes = new ArrayList<>();
        for (End end : List.of(client, server)) {
            writes.add(end.send("before active"));
            writes.add(end.start().send("before agreed"));
            end.handler.handshakeFuture().addListener(agreed -> writes.add(end.send("from the listener")));
        }
        exchange();
        assertEquals(List.of("before active", "before agreed", "from the listener"), server.messages);
        assertEquals(server.messages, client.messages);
        assertTrue(writes.stream().allMatch(ChannelFuture::isSuccess));
    }

    @Test
    void aStalledHandshakeMakesTheChannelUnwritableUntilItEnds() {
        open(forClient(), forServer());
        List<Boolean> changes = new ArrayList<>();
        client.onCallback = name -> {
            if (name.equals("writability")) {
                changes.add(client.channel.isWritable());
            }
        };
        int written = fill(client);
        exchange();
        assertEquals(List.of(false, true), changes);
        assertEquals(written, server.messages.size());
    }

    @Test
    void aStalledPeerMakesTheChannelUnwritableUntilItReads() {
        connect();
        client.socket.stall();
        int written = fill(client);
        client.socket.resume(client.channel);
        exchange();
        assertTrue(client.channel.isWritable());
        assertEquals(written, server.messages.size());
    }

    @Test
    void aLargeWriteIsCodedOnlyAsTheChannelDrains() {
        connect();
        client.socket.stall();
        ChannelFuture write = client.send(noise(4 << 20));
        assertTrue(client.handler.sent().messageBytes() <= 2 * 65_536);
        assertFalse(write.isDone());
        client.socket.resume(client.channel);
        exchange();
        assertTrue(write.isSuccess());
        assertEquals(List.of(noise(4 << 20)), server.messages);
    }

    @Test
    void withAutoReadOffTheHandshakeEndsAndThenReadsFollowDemand() {
        create(forClient().build(), forServer().build());
        server.channel.config().setAutoRead(false);
        server.socket.reads = 0;
        client.start().send("one");
        List.of("two", text(300)).forEach(client::send);
        server.start();
        byte[] hello = client.takeOutput();
        for (int i = 0; i < hello.length; i++) {
            assertEquals(i + 1, server.socket.reads, "one read is asked for at a time");
            server.feed(new byte[] {hello[i]});
        }
        pass(server, client);
        byte[] rest = client.takeOutput();
        server.feed(Arrays.copyOf(rest, rest.length - 2));
        assertTrue(server.handler.handshakeFuture().isSuccess());
        assertEquals(List.of(), server.messages);

        server.socket.reads = 0;
        server.channel.read();
        assertEquals(List.of("one"), server.messages);
        server.channel.read();
        assertEquals(0, server.socket.reads, "both had arrived already");
        server.channel.read();
        server.feed(new byte[] {rest[rest.length - 2]});
        server.feed(new byte[] {rest[rest.length - 1]});
        assertEquals(List.of("one", "two", text(300)), server.messages);
        assertEquals(2, server.socket.reads);
    }

    @Test
    void turningAutoReadOffStopsDeliveryAtOnceAndOnAgainResumesIt() {
        connect();
        server.onCallback = name -> server.channel.config().setAutoRead(server.messages.size() != 3);
        trades(0, 10).forEach(client::send);
        exchange();
        assertEquals(trades(0, 3), server.messages);
        server.channel.config().setAutoRead(true);
        assertEquals(trades(0, 10), server.messages);
    }

    @Test
    void askingForEachMessageFromReadCompleteDoesNotRecurse() {
        connect();
        server.channel.config().setAutoRead(false);
        server.onCallback = name -> {
            if (name.equals("readComplete")) {
                server.channel.read();
            }
        };
        server.feed(new byte[10_000]); // Empty messages.
        assertEquals(10_000, server.messages.size());
    }

    @Test
    void messagesThatWaitForAReadAreNotLostWhenThePeerCloses() {
        connect();
        server.channel.config().setAutoRead(false);
        trades(0, 5).forEach(client::send);
        exchange();
        server.hangUp();
        assertEquals(trades(0, 5), server.messages);
        assertEquals(List.of(), server.errors);
    }

    @Test
    void aCancelledWriteIsNotSentAndAVoidPromiseIsServed() {
        connect();
        ChannelPromise cancelled = client.channel.newPromise();
        cancelled.cancel(false);
        client.channel.write(client.buffer("cancelled"), cancelled);
        client.channel.write(client.buffer("a"), client.channel.voidPromise());
        client.channel.writeAndFlush(client.buffer(text(70_000)), client.channel.voidPromise());
        exchange();
        assertEquals(List.of("a", text(70_000)), server.messages);
    }

    @Test
    void aQueuedWriteIsEitherCancelledOrSentButNotBoth() {
        open(forClient(), forServer());
        boolean cancelled = client.send("queued").cancel(false);
        exchange();
        assertEquals(cancelled ? List.of() : List.of("queued"), server.messages);
    }

    @Test
    void aConfirmationWaitsUntilThePeersApplicationHasHadTheMessages() {
        open(forClient(), forServer());
        server.channel.config().setAutoRead(false);
        client.send("one");
        ChannelFuture first = client.handler.confirm();
        client.send("two");
        ChannelFuture second = client.handler.confirm();
        exchange();
        assertFalse(first.isDone());
        server.channel.read();
        exchange();
        assertTrue(first.isSuccess() && !second.isDone());
        server.channel.read();
        exchange();
        assertTrue(second.isSuccess());
    }

    @Test
    void aPeerThatClosesInReadCompleteConfirmsNothing() {
        connect();
        server.onCallback = name -> {
            if (name.equals("readComplete")) {
                server.close();
            }
        };
        client.send("unstored");
        ChannelFuture confirmed = client.handler.confirm();
        exchange();
        client.hangUp();
        assertTrue(confirmed.isDone() && !confirmed.isSuccess());
    }

    @Test
    void answersDoNotPileUpForAPeerThatNeverReads() {
        connect();
        server.socket.stall();
        server.send(noise(70_000));
        int before = server.socket.writes;
        for (int i = 0; i < 1000; i++) {
            client.handler.confirm();
            pass(client, server);
        }
        ChannelFuture last = client.handler.confirm();
        pass(client, server);
        assertEquals(before, server.socket.writes);
        server.socket.resume(server.channel);
        exchange();
        assertTrue(last.isSuccess());
    }

    @Test
    void heartbeatsKeepAnIdleConnectionAndFindADeadPeer() {
        connect(forClient().heartbeat(Duration.ofSeconds(1)), forServer());
        for (int second = 0; second < 20; second++) {
            client.advance(Duration.ofSeconds(1));
            server.advance(Duration.ofSeconds(1));
            exchange();
        }
        client.advance(Duration.ofMillis(2999));
        assertTrue(client.channel.isOpen());
        client.advance(Duration.ofMillis(1));
        client.assertFailed(ErrorCode.PEER_TIMEOUT);
    }

    @Test
    void timeSpentNotReadingIsNotHeldAgainstThePeer() {
        connect(forClient().heartbeat(Duration.ofSeconds(1)), forServer());
        client.channel.config().setAutoRead(false);
        client.advance(Duration.ofSeconds(60));
        client.advance(Duration.ofMillis(2900));
        client.channel.config().setAutoRead(true);
        client.advance(Duration.ofMillis(2900));
        assertTrue(client.channel.isOpen());
        client.advance(Duration.ofMillis(100));
        client.assertFailed(ErrorCode.PEER_TIMEOUT);
    }

    /** Writes until the channel says stop, and returns how many messages that took. */
    private static int fill(End end) {
        int count = 0;
        for (; end.channel.isWritable(); count++) {
            assertTrue(count < 300, "the channel stays writable");
            end.send(noise(1000));
        }
        return count;
    }
}
