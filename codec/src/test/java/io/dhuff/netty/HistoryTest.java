package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Allocations;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.history.TokenTraffic;
import io.netty.channel.ChannelFuture;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTest extends PairTestBase {
    private static final int HISTORY = 32 << 10;

    /** As the first release would have written it. */
    private static final Codebook OLD_TRADES = Codebook.of(TRADES.phrases(), TRADES.weights());

    /** Returns how many bytes they took. */
    private static int carry(End from, End to, List<String> messages) {
        to.messages.clear();
        messages.forEach(from::send);
        int size = pass(from, to);
        for (int turn = 0; turn < 1000 && to.messages.size() < messages.size(); turn++) {
            size += pass(from, to);
            to.channel.runPendingTasks();
        }
        assertEquals(messages, to.messages);
        return size;
    }

    private int carry(String... messages) {
        return carry(client, server, List.of(messages));
    }

    private int tradesFromClient(DhuffContext.Builder forClient, DhuffContext.Builder forServer) {
        connect(forClient, forServer);
        return carry(client, server, trades(400, 600));
    }

    private static List<String> mixed(int seed) {
        return TokenTraffic.mixed(seed, 100, 150_000).stream()
                .map(message -> new String(message, ISO_8859_1))
                .toList();
    }

    private void assertHistory(int fromClient, int fromServer) {
        Terms ofClient = client.handler.terms();
        Terms ofServer = server.handler.terms();
        assertEquals(
                List.of(fromClient, fromClient, fromServer, fromServer),
                List.of(
                        ofClient.sending().historyBytes(),
                        ofServer.receiving().historyBytes(),
                        ofServer.sending().historyBytes(),
                        ofClient.receiving().historyBytes()));
        carry(client, server, trades(0, 5));
        carry(server, client, trades(0, 5));
    }

    @Test
    void eachDirectionHasWhatItsSenderAsksAndItsReceiverAllows() {
        connect();
        assertHistory(0, 0);
        connect(forClient().history(HISTORY), forServer());
        assertHistory(HISTORY, 0);
        connect(
                forClient().history(5000).acceptHistory(100),
                forServer().history(200).acceptHistory(4000));
        assertHistory(4000, 100);
        connect(
                forClient().history(1).acceptHistory(0),
                forServer().history(HISTORY).acceptHistory(0));
        assertHistory(0, 0);
        assertThrows(IllegalArgumentException.class, () -> forClient().history((1 << 20) + 1));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 10})
    void messagesOfEveryKindArriveInBothDirections(int arity) {
        DhuffContext.Builder forServer = forServer().history(1 << (arity + 8)).maxFrameBytes(1 << (17 - arity));
        connect(
                forClient().history(HISTORY).arities(arity),
                arity == 3 ? forServer.codebook(TRADES).shareCodebook(true) : forServer);
        carry(client, server, mixed(arity));
        carry(server, client, mixed(arity + 1));
    }

    @Test
    void streamModeGivesTheSameBytes() {
        connect(forClient().history(HISTORY), forServer().streamMode(true));
        List<String> messages = mixed(1);
        messages.forEach(client::send);
        ChannelFuture confirmed = client.handler.confirm();
        while (!confirmed.isDone()) {
            exchange();
        }
        assertEquals(String.join("", messages), String.join("", server.messages));
    }

    @Test
    void theBudgetRefusesHistoryUntilAConnectionCloses() {
        DhuffContext sender = forClient().history(HISTORY).build();
        DhuffContext receiver = forServer().peerHistoryMemory(200 << 10).build();
        connect(sender, receiver);
        assertHistory(HISTORY, 0);
        End first = server;
        connect(sender, receiver);
        assertHistory(0, 0);
        first.hangUp();
        connect(sender, receiver);
        assertHistory(HISTORY, 0);

        connect(forClient().peerHistoryMemory(100 << 10), forServer().history(HISTORY));
        assertHistory(0, 0);
        connect(
                forClient().peerHistoryMemory(100 << 10).codebook(TRADES),
                forServer().history(HISTORY).codebook(TRADES));
        assertHistory(0, HISTORY);
        ChannelFuture toAdapting = server.handler.changeCodebook(Codebook.builtIn());
        exchange();
        assertEquals(ErrorCode.CODEBOOK_DECLINED, ((DhuffException) toAdapting.cause()).code());
    }

    @Test
    void aDirectionThatCarriesNothingAllocatesNoHistory() {
        DhuffContext sender = forClient().history(1 << 20).build();
        DhuffContext receiver = forServer().history(1 << 20).build();
        connect(sender, receiver);
        assertTrue(Allocations.bytesTakenBy(() -> connect(sender, receiver)) < 1 << 19);
        assertTrue(Allocations.bytesTakenBy(() -> carry("now")) > 2 << 20);
    }

    @Test
    void trainedWeightsServeWhoeverHoldsOrMayBeGivenThem() {
        DhuffContext.Builder sender = forClient().history(HISTORY);
        int trained = tradesFromClient(sender.codebook(TRADES), forServer().codebook(TRADES));
        assertEquals(TRADES.hash(), server.handler.terms().receiving().codebookHash());
        assertArrayEquals(
                TRADES.toByteArray(),
                server.handler.terms().receiving().codebook().toByteArray());
        int byRule = tradesFromClient(sender.codebook(OLD_TRADES), forServer().codebook(OLD_TRADES));
        assertTrue(trained < 0.9 * byRule, trained + " against " + byRule);

        assertEquals(
                byRule, tradesFromClient(sender.codebook(TRADES), forServer().codebook(OLD_TRADES)));
        assertEquals(
                byRule,
                tradesFromClient(sender.codebook(OLD_TRADES), forServer().codebook(TRADES)));
        assertEquals(trained, tradesFromClient(sender.codebook(TRADES).shareCodebook(true), forServer()));
        assertEquals(trained, tradesFromClient(sender, forServer().codebook(OLD_TRADES)));
        assertEquals(
                trained,
                tradesFromClient(
                        forClient().history(HISTORY),
                        forServer().codebook(TRADES).shareCodebook(true)));
    }

    @Test
    void aPeerWithoutHistoryIsGivenTheCodebookWithoutItsWeights() {
        open(
                forClient().acceptHistory(0),
                forServer().history(HISTORY).acceptHistory(0).codebook(TRADES).shareCodebook(true));
        pass(client, server);
        byte[] welcome = server.takeOutput();
        open(
                forClient().acceptHistory(0),
                forServer().acceptHistory(0).codebook(OLD_TRADES).shareCodebook(true));
        pass(client, server);
        assertArrayEquals(server.takeOutput(), welcome);
    }

    @Test
    void aCachedCodebookWithoutWeightsDoesNotStandInForOneWithThem() {
        int trained = tradesFromClient(
                forClient().history(HISTORY).codebook(TRADES), forServer().codebook(TRADES));
        DhuffContext receiver = forServer().build();
        DhuffContext.Builder sender = forClient().codebook(TRADES).shareCodebook(true);
        connect(sender.build(), receiver);
        connect(sender.history(HISTORY).build(), receiver);
        assertEquals(trained, carry(client, server, trades(400, 600)));
        connect(sender.build(), receiver);
        assertTrue(server.handler.received().wireBytes() < 400);
    }

    @Test
    void historyOutlastsChangesOfCodebookAndRefusedWrites() {
        connect(forClient().history(HISTORY).shareCodebook(true), forServer().maxMessageBytes(1000));
        carry(noise(900));
        for (Codebook next : List.of(TRADES, Codebook.builtIn(), READINGS, OLD_TRADES)) {
            ChannelFuture changed = client.handler.changeCodebook(next);
            assertFalse(client.send(text(1001)).isSuccess());
            carry(client, server, trades(0, 20));
            exchange();
            assertTrue(changed.isSuccess(), changed::toString);
            assertTrue(carry(noise(900)) < 12);
        }
    }

    @Test
    void aChangeFallsBackOnTheCodebookWithoutWeightsThatThePeerHolds() {
        connect(forClient().history(HISTORY), forServer().codebook(OLD_TRADES));
        ChannelFuture changed = client.handler.changeCodebook(TRADES);
        exchange();
        assertTrue(changed.isSuccess(), changed::toString);
        carry(client, server, trades(0, 20));
    }

    @Test
    void aPrivateMessageNeitherUsesNorEntersTheHistoryNorChangesTheCodes() {
        connect(forClient().history(HISTORY), forServer().acceptTags(true));
        String secret = "password=" + text(70_000);
        byte[] alone = sendPrivately(secret);
        carry(client, server, trades(0, 50));
        sendPrivately(secret);
        client.send(secret);
        byte[] afterSecrets = client.takeOutput();
        server.feed(afterSecrets);
        assertArrayEquals(alone, sendPrivately(secret));

        connect(forClient().history(HISTORY), forServer().acceptTags(true));
        carry(client, server, trades(0, 50));
        client.send(secret);
        assertArrayEquals(afterSecrets, client.takeOutput());
    }

    private byte[] sendPrivately(String secret) {
        client.channel.writeAndFlush(new PrivateMessage(new TaggedMessage(7, client.buffer(secret))));
        byte[] bytes = client.takeOutput();
        server.feed(bytes);
        server.channel.runPendingTasks();
        assertEquals("7:" + secret, server.messages.get(server.messages.size() - 1));
        return bytes;
    }

    @Test
    void learningServesAPeerThatRefusesHistoryAndSkipsPrivateMessages() {
        DhuffContext.Builder sender = forClient().history(HISTORY).learn(true);
        connect(sender, forServer());
        carry(client, server, trades(0, 1000));
        exchange();
        assertEquals(Terms.Source.BUILT_IN, client.handler.terms().sending().source());

        connect(sender, forServer().acceptHistory(0).acceptTags(true));
        trades(0, 1000).forEach(this::sendPrivately);
        exchange();
        assertEquals(Terms.Source.BUILT_IN, client.handler.terms().sending().source());
        trades(0, 1000).forEach(client::send);
        exchange();
        assertEquals(Terms.Source.LEARNED, client.handler.terms().sending().source());
        assertTrue(
                sendPrivately(trades(0, 1).get(0)).length > trades(0, 1).get(0).length());
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 300, 5000, 200_000})
    void noiseGrowsNoMoreThanWithoutHistory(int length) {
        String[] messages = new String[length > 1000 ? 6 : 300];
        String all = noise(length * messages.length);
        Arrays.setAll(messages, i -> all.substring(i * length, (i + 1) * length));
        connect();
        int without = carry(messages);
        connect(forClient().history(HISTORY), forServer());
        assertTrue(carry(messages) <= without);
    }

    @Test
    void noiseHidesNeitherItsOwnRepeatsNorTheTextAfterIt() {
        connect(forClient().history(HISTORY), forServer());
        assertEquals(11_000, carry(noise(9000).repeat(20)), 2000);
        connect(forClient().history(HISTORY), forServer());
        assertEquals(22_000, carry(noise(20_000) + text(40_000)), 2500);
    }

    @ParameterizedTest
    @ValueSource(strings = {"e6026001 e6026001", "e30161 e6026001", "e4 00 00 00 00 00"})
    void aMarkOutOfPlaceOrLanesAreRefused(String frames) {
        connect(forClient().history(HISTORY), forServer());
        server.feed(hex(frames));
        server.assertFailed(frames.startsWith("e4") ? ErrorCode.MALFORMED_FRAME : ErrorCode.PROTOCOL_VIOLATION);
    }

    @Test
    void aFrameThatCopiesWhatThisConnectionNeverCarriedIsRefused() {
        DhuffContext sender = forClient().history(HISTORY).codebook(TRADES).build();
        DhuffContext receiver = forServer().codebook(TRADES).build();
        connect(sender, receiver);
        carry(noise(500));
        client.send(noise(500));
        byte[] copy = client.takeOutput();
        connect(sender, receiver);
        server.feed(copy);
        server.assertFailed(ErrorCode.MALFORMED_FRAME);
        assertEquals(List.of(), server.messages);
    }
}
