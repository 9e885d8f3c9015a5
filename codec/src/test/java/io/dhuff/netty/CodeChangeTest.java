package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.netty.channel.ChannelFuture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CodeChangeTest extends PairTestBase {
    @Test
    void messagesFlowThroughEveryStepOfAChange() {
        List<Runnable> jobs = new ArrayList<>();
        connect(
                forClient().arities(3).shareCodebook(true).executor(jobs::add),
                forServer().executor(jobs::add));
        ChannelFuture changed = client.handler.changeCodebook(TRADES);
        List<String> sent = new ArrayList<>();
        for (int step = 0; step < 12; step++) {
            for (String message : List.of(trades(step, step + 1).get(0), noise(40 + step))) {
                sent.add(message);
                client.send(message);
            }
            pass(client, server);
            assertEquals(sent, server.messages, "nothing waits for the change");
            pass(server, client);
            if (!jobs.isEmpty()) {
                jobs.remove(0).run();
            }
        }
        assertTrue(changed.isSuccess());
        assertEquals(TRADES.hash(), server.handler.terms().receiving().codebookHash());
        assertEquals(Codebook.builtIn().hash(), server.handler.terms().sending().codebookHash());
        assertEquals(1, server.handler.received().codeChanges());
    }

    @Test
    void aChangeMayFallInsideALongMessage() {
        connect(forClient().shareCodebook(true), forServer().codebook(TRADES));
        String message = String.join("", trades(0, 20_000));
        ChannelFuture changed = client.handler.changeCodebook(TRADES);
        pass(client, server);
        client.socket.stall();
        ChannelFuture write = client.send(message);
        pass(server, client);
        assertTrue(changed.isSuccess() && !write.isDone());
        client.socket.resume(client.channel);
        exchange();
        assertEquals(List.of(message), server.messages);
    }

    @Test
    void everyPeerHoldsTheBuiltInCodebook() {
        connect(forClient().codebook(TRADES), forServer().codebook(TRADES).acceptCodebooks(false));
        ChannelFuture changed = client.handler.changeCodebook(Codebook.builtIn());
        exchange();
        assertTrue(changed.isSuccess(), changed::toString);
        assertEquals(Terms.Source.BUILT_IN, server.handler.terms().receiving().source());
        client.send(text(200));
        exchange();
        assertEquals(List.of(text(200)), server.messages);
    }

    @Test
    void anUnsharedCodebookIsUsedOnlyIfThePeerHoldsIt() {
        connect(forClient(), forServer().codebook(TRADES));
        long before = client.handler.sent().wireBytes();
        ChannelFuture secret = client.handler.changeCodebook(READINGS);
        ChannelFuture held = client.handler.changeCodebook(TRADES);
        exchange();
        assertDeclined(secret, "not shared");
        assertTrue(held.isSuccess());
        assertTrue(client.handler.sent().wireBytes() - before < 200);
    }

    @Test
    void aDeclinedChangeLeavesTheConnectionAsItWas() {
        List<String> reasons = List.of("accepts none", "the limits are", "no room");
        List<DhuffContext.Builder> servers = List.of(
                forServer().acceptCodebooks(false),
                forServer().maxCodebookSize(1, 2),
                forServer().peerCodebookMemory(0));
        for (int i = 0; i < servers.size(); i++) {
            connect(forClient().shareCodebook(true), servers.get(i));
            ChannelFuture changed = client.handler.changeCodebook(TRADES);
            exchange();
            assertDeclined(changed, reasons.get(i));
            client.send("as before");
            exchange();
            assertEquals(List.of("as before"), server.messages);
        }
    }

    @Test
    void aBurstOfChangesIsLetThroughAndThenOneASecond() {
        connect(forClient().shareCodebook(true), forServer());
        List<ChannelFuture> changes = IntStream.range(0, 20)
                .mapToObj(i -> client.handler.changeCodebook(i % 2 == 0 ? TRADES : READINGS))
                .toList();
        for (int second = 0; second <= 4; second++) {
            exchange();
            assertEquals(
                    16 + second,
                    changes.stream().filter(ChannelFuture::isSuccess).count());
            server.advance(Duration.ofSeconds(1));
        }
    }

    @Test
    void aSecondOfferBeforeTheFirstHasEndedIsRefused() {
        connect();
        server.feed(hex("E6 02 4200 E6 02 4200"));
        server.assertFailed(ErrorCode.PROTOCOL_VIOLATION);
    }

    @Test
    void learningShrinksWhatFollowsAndStaysWithItsConnection() {
        DhuffContext learning = forClient().learn(true).pauseWhileLearning(true).build();
        DhuffContext forServer = forServer().build();
        long[] wireBytes = new long[3];
        for (int i = 0; i < wireBytes.length; i++) {
            connect(i < 2 ? learning : forClient().build(), forServer);
            assertEquals(Terms.Source.BUILT_IN, client.handler.terms().sending().source());
            trades(0, 3000).forEach(client::send);
            exchange();
            assertEquals(trades(0, 3000), server.messages);
            assertEquals(i < 2, server.handler.terms().receiving().source() == Terms.Source.LEARNED);
            wireBytes[i] = client.handler.sent().wireBytes();
        }
        assertEquals(
                wireBytes[0], wireBytes[1], "the second connection found nothing cached, and sent the same updates");
        assertTrue(wireBytes[0] < wireBytes[2] / 2);
    }

    @Test
    void aLearnedCodebookCanBeSavedForLaterConnections() {
        connect(forClient().learn(true).pauseWhileLearning(true), forServer());
        trades(0, 3000).forEach(client::send);
        exchange();
        Terms.Direction learned = client.handler.terms().sending();
        assertEquals(Terms.Source.LEARNED, learned.source());
        Codebook saved = Codebook.parse(learned.codebook().toByteArray());
        assertEquals(learned.codebookHash(), saved.hash());

        connect(
                forClient().codebook(saved),
                forServer().codebook(server.handler.terms().receiving().codebook()));
        assertEquals(saved.hash(), server.handler.terms().receiving().codebookHash());
    }

    @Test
    void learningHoldsWritesBackOnlyWhenAsked() {
        for (boolean pause : new boolean[] {false, true}) {
            List<Runnable> jobs = new ArrayList<>();
            connect(forClient().learn(true).pauseWhileLearning(pause).executor(jobs::add), forServer());
            trades(0, 3000).forEach(client::send);
            exchange();
            assertEquals(1, jobs.size());
            assertEquals(pause, server.messages.size() < 3000);
            while (!jobs.isEmpty()) {
                jobs.remove(0).run();
                exchange();
            }
            assertEquals(trades(0, 3000), server.messages);
            assertNotEquals(0, client.handler.sent().codeChanges());
        }
    }

    @Test
    void nothingIsLearnedForAPeerThatAcceptsNoCodebooks() {
        List<Runnable> jobs = new ArrayList<>();
        connect(
                forClient().learn(true).pauseWhileLearning(true).executor(jobs::add),
                forServer().acceptCodebooks(false));
        trades(0, 3000).forEach(client::send);
        exchange();
        assertEquals(List.of(), jobs);
        assertEquals(3000, server.messages.size());
    }

    private static void assertDeclined(ChannelFuture change, String words) {
        assertFalse(change.isSuccess());
        assertEquals(ErrorCode.CODEBOOK_DECLINED, ((DhuffException) change.cause()).code());
        assertTrue(change.cause().getMessage().contains(words), change.cause()::toString);
    }
}
