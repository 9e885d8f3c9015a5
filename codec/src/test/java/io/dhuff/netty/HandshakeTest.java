package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.CodedInputStream;
import io.dhuff.Allocations;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.proto.Control;
import io.netty.channel.ChannelFuture;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HandshakeTest extends PairTestBase {
    @Test
    void everyArityCarriesMessagesBothWays() {
        DhuffContext shared = forServer().codebook(TRADES).build();
        List<String> messages = List.of(trades(500, 501).get(0), "", noise(300), text(9000));
        for (int arity = 2; arity <= 256; arity++) {
            connect(forClient().codebook(TRADES).arities(arity).build(), shared);
            messages.forEach(client::send);
            messages.forEach(server::send);
            exchange();
            assertEquals(arity, server.handler.terms().sending().arity());
            assertEquals(messages, server.messages);
            assertEquals(messages, client.messages);
            assertEquals(
                    client.handler.sent().toString(), server.handler.received().toString());
        }
    }

    @Test
    void theClientsFirstChoiceThatTheServerAllowsWins() {
        connect(forClient().arities(9, 4, 3), forServer().arities(2, 3, 4));
        assertEquals(4, client.events.get(0).terms().receiving().arity());
        assertEquals(1, server.events.size());
        connect();
        assertEquals(2, client.handler.terms().sending().arity());
    }

    @Test
    void aRefusalNamesBothListsOnBothSides() {
        open(forClient().arities(3, 5), forServer().arities(2, 4));
        ChannelFuture early = client.send("never");
        exchange();
        String words = "no common arity: offered 3, 5; accepted 2, 4";
        assertEquals(words, server.assertFailed(ErrorCode.NO_COMMON_ARITY).getMessage());
        DhuffException heard = client.assertFailed(ErrorCode.NO_COMMON_ARITY);
        assertTrue(heard.reportedByPeer() && heard.getMessage().endsWith(words));
        assertSame(heard, early.cause());
        assertSame(heard, client.handler.handshakeFuture().cause());
        assertSame(heard, client.events.get(0).cause());
        assertThrows(IllegalStateException.class, client.handler::terms);
    }

    /** A side is its codebook (T, R or none), then s if it shares and x if it accepts none. */
    @ParameterizedTest
    @CsvSource({
        "-,   -,   -, BUILT_IN, -, BUILT_IN",
        "T,   T,   T, SENDER,   T, SENDER",
        "T,   -,   -, BUILT_IN, -, BUILT_IN",
        "Ts,  -,   T, SENDER,   T, RECEIVER",
        "-,   Ts,  T, RECEIVER, T, SENDER",
        "Ts,  Rs,  T, SENDER,   R, SENDER",
        "Ts,  R,   T, SENDER,   T, RECEIVER",
        "T,   Rs,  R, RECEIVER, R, SENDER",
        "Ts,  Rsx, R, RECEIVER, R, SENDER",
        "Tsx, Rsx, -, BUILT_IN, -, BUILT_IN",
        "Tx,  Tx,  T, SENDER,   T, SENDER",
    })
    void eachSideSendsWithItsOwnCodebookElseItsPeersElseTheBuiltIn(
            String ofClient, String ofServer, String up, Terms.Source upSource, String down, Terms.Source downSource) {
        connect(side(forClient().arities(3), ofClient), side(forServer(), ofServer));
        assertEquals(codebook(up).hash(), client.handler.terms().sending().codebookHash());
        assertEquals(codebook(down).hash(), client.handler.terms().receiving().codebookHash());
        assertEquals(upSource, server.handler.terms().receiving().source());
        assertEquals(downSource, server.handler.terms().sending().source());
        trades(0, 3).forEach(client::send);
        trades(3, 6).forEach(server::send);
        exchange();
        assertEquals(trades(0, 3), server.messages);
        assertEquals(trades(3, 6), client.messages);
    }

    @Test
    void peersWithTheSameCodebookAgreeInOneSmallRoundTrip() {
        open(
                forClient().codebook(TRADES).shareCodebook(true),
                forServer().codebook(TRADES).shareCodebook(true));
        int hello = pass(client, server);
        int welcome = pass(server, client);
        assertTrue(client.handler.handshakeFuture().isSuccess());
        assertTrue(hello + pass(client, server) < 300 && welcome < 300);
        assertTrue(server.handler.handshakeFuture().isSuccess());
    }

    @Test
    void aCodebookTravelsOnceAndIsThenCachedAtAnyArity() {
        DhuffContext forClient =
                forClient().codebook(TRADES).shareCodebook(true).build();
        DhuffContext forServer =
                forServer().codebook(READINGS).shareCodebook(true).build();
        connect(forClient, forServer);
        long up = client.handler.sent().wireBytes();
        long down = server.handler.sent().wireBytes();
        connect(forClient, forServer);
        assertTrue(client.handler.sent().wireBytes() < Math.min(up, 300));
        assertTrue(server.handler.sent().wireBytes() < Math.min(down, 300));
        connect(forClient.toBuilder().arities(5).build(), forServer);
        assertTrue(client.handler.sent().wireBytes() < 300);
        assertEquals(TRADES.hash(), client.handler.terms().sending().codebookHash());
    }

    @ParameterizedTest
    @CsvSource({"-1, BUILT_IN", "0, SENDER", "1, SENDER"})
    void aCodebookOverALimitStaysAtHome(int margin, Terms.Source expected) {
        DhuffContext.Builder sharing = forClient().codebook(TRADES).shareCodebook(true);
        connect(sharing, forServer().maxCodebookSize(TRADES.phraseCount() + margin, 1 << 20));
        assertEquals(expected, client.handler.terms().sending().source());
        connect(sharing, forServer().maxCodebookSize(16_384, TRADES.phraseBytes() + margin));
        assertEquals(margin < 0, client.handler.terms().sending().reason().contains("over the receiver's limits"));
    }

    @Test
    void stalledClientsHoldOnlyTheBudgetAndGiveItBackWhenTheyTimeOut() {
        DhuffContext forServer = forServer().peerCodebookMemory(400_000).build();
        DhuffContext forClient =
                forClient().codebook(TRADES).shareCodebook(true).build();
        List<End> stalled = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            create(forClient, forServer);
            pass(client.start(), server.start());
            stalled.add(server);
        }
        connect(forClient, forServer);
        assertTrue(client.handler.terms().sending().reason().contains("no room"));
        stalled.forEach(end -> end.advance(Duration.ofSeconds(10)));
        connect(forClient, forServer);
        assertEquals(Terms.Source.SENDER, client.handler.terms().sending().source());
    }

    @Test
    void aNewCodebookOnEachConnectionEvictsTheOldOnes() {
        DhuffContext forServer = forServer().peerCodebookMemory(200_000).build();
        List<DhuffContext> clients = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            Codebook fresh = Codebook.of(new byte[][] {noise(200 + i).getBytes(ISO_8859_1)}, new long[] {9});
            clients.add(forClient().codebook(fresh).shareCodebook(true).build());
        }
        clients.add(clients.get(0));
        for (DhuffContext forClient : clients) {
            connect(forClient, forServer);
            assertTrue(client.handler.sent().wireBytes() > 300, "the codebook travelled");
            server.hangUp();
        }
    }

    @Test
    void tablesForAPeersCodebookAreBuiltOffTheEventLoop() {
        List<Runnable> jobs = new ArrayList<>();
        open(forClient().codebook(READINGS).shareCodebook(true), forServer().executor(jobs::add));
        client.send("early");
        exchange();
        assertFalse(server.handler.handshakeFuture().isDone());
        while (!jobs.isEmpty()) {
            jobs.remove(0).run();
            server.channel.runPendingTasks();
        }
        exchange();
        assertEquals(List.of("early"), server.messages);
    }

    @Test
    void aSilentPeerTimesOutInBothRoles() {
        open(forClient(), forServer());
        ChannelFuture early = client.send("never");
        for (End end : List.of(client, server)) {
            end.advance(Duration.ofMillis(9_999));
            assertTrue(end.channel.isOpen());
            end.advance(Duration.ofMillis(1));
            assertSame(
                    end.assertFailed(ErrorCode.HANDSHAKE_TIMEOUT),
                    end.handler.handshakeFuture().cause());
        }
        assertSame(client.errors.get(0), early.cause());
    }

    @Test
    void anAgreedConnectionKeepsNoTimer() {
        connect();
        assertEquals(-1, client.channel.runScheduledPendingTasks());
        assertEquals(-1, server.channel.runScheduledPendingTasks());
    }

    @ParameterizedTest
    @CsvSource({
        "47455420, WRONG_MAGIC, not a dhuff peer",
        "160301, WRONG_MAGIC, TLS",
        "894400, WRONG_MAGIC, byte 2",
        "89444802, UNSUPPORTED_VERSION, version 2",
        "89444801 0141, PROTOCOL_VIOLATION, before the handshake",
        "89444801 E2 05, PROTOCOL_VIOLATION, before the handshake",
        "89444801 E6 8140, FRAME_TOO_LARGE, 8193 bytes",
        "89444801 E6 02 FFFF, PROTOCOL_VIOLATION, not valid protobuf",
        "89444801 E6 02 1A00, PROTOCOL_VIOLATION, finished out of turn",
        "89444801 E6 02 0A00, PROTOCOL_VIOLATION, frames of 0 bytes",
    })
    void aBadStartIsRefusedAtOnceAndThePeerIsTold(String bytes, ErrorCode code, String words) {
        open(forClient(), forServer());
        server.feed(hex(bytes));
        assertTrue(server.assertFailed(code).getMessage().contains(words), server.errors::toString);
        pass(server, client);
        assertTrue(client.assertFailed(code).reportedByPeer());
    }

    @Test
    void differentTablesAreNoticedBeforeAnyMessage() {
        open(forClient(), forServer());
        pass(client, server);
        byte[] welcome = server.takeOutput();
        welcome[welcome.length - 1] ^= 1; // The digests come last.
        client.feed(welcome);
        client.assertFailed(ErrorCode.INVALID_CODE);
    }

    @Test
    void aCodebookThatIsNotTheOneAnnouncedIsRefused() {
        open(forClient().codebook(TRADES).shareCodebook(true), forServer());
        String hello = new String(client.takeOutput(), ISO_8859_1);
        byte[] altered = hello.getBytes(ISO_8859_1);
        altered[hello.indexOf(new String(hex(TRADES.hash()), ISO_8859_1))] ^= 1;
        server.feed(altered);
        exchange();
        server.assertFailed(ErrorCode.INVALID_CODEBOOK);
    }

    @Test
    void unknownControlMessagesAreIgnored() {
        connect();
        server.feed(hex("E6 03 F807 01"));
        client.send("still here");
        exchange();
        assertEquals(List.of("still here"), server.messages);
    }

    @Test
    void aProbeThatConnectsAndLeavesRaisesNoException() {
        open(forClient(), forServer());
        server.hangUp();
        assertEquals(List.of(), server.errors);
        assertEquals(ErrorCode.TRUNCATED, ((DhuffException) server.events.get(0).cause()).code());
    }

    @Test
    void aServerCanRefuseInItsOwnWords() {
        open(forClient(), forServer());
        server.handler.abort(ErrorCode.SERVER_BUSY, "full\u001b[2J\nhouse");
        exchange();
        assertTrue(client.assertFailed(ErrorCode.SERVER_BUSY).getMessage().endsWith("full?[2J?house"));
        assertEquals(List.of(), server.errors);
    }

    /** A codebook with no phrases has the larger tables, so one that is smaller than announced can overrun its room. */
    @Test
    void aCodebookWithFewerPhrasesThanAnnouncedIsRefused() throws IOException {
        open(
                forClient().codebook(bytesOnly("abc")).shareCodebook(true),
                forServer().peerCodebookMemory(100_000));
        CodedInputStream output = CodedInputStream.newInstance(client.takeOutput());
        server.feed(output.readRawBytes(5));
        Control.Builder hello = Control.parseFrom(output.readByteArray()).toBuilder();
        hello.getHelloBuilder().getCodebookBuilder().setPhrases(1);
        ByteArrayOutputStream altered = new ByteArrayOutputStream();
        hello.build().writeDelimitedTo(altered);
        server.feed(altered.toByteArray());
        exchange();
        assertTrue(server.assertFailed(ErrorCode.INVALID_CODEBOOK).getMessage().contains("announced 1"));
    }

    @Test
    void unknownFieldsAreNotKeptInMemory() {
        connect();
        open(forClient(), forServer());
        // A million bytes of empty groups with the field number 15. They stand inside one such group, because
        // protobuf 4 makes a little garbage for each outermost field that it drops.
        byte[] frame = hex("89444801 E6 C0843D 7B" + "7B7C".repeat(499_999) + "7C");
        long taken = Allocations.bytesTakenBy(() -> client.feed(frame));
        assertEquals(List.of(), client.errors);
        assertTrue(taken < 3L * frame.length, taken + " bytes");
    }

    @Test
    void settingsOutOfRangeAreTheCallersMistake() {
        assertThrows(IllegalArgumentException.class, () -> forClient().arities(1));
        assertThrows(IllegalArgumentException.class, () -> forClient().arities(257));
        assertThrows(IllegalArgumentException.class, () -> forClient().arities());
        assertThrows(IllegalArgumentException.class, () -> forClient().maxFrameBytes(63));
        assertThrows(IllegalArgumentException.class, () -> forClient().heartbeat(Duration.ofMillis(99)));
        assertThrows(
                IllegalArgumentException.class, forClient().streamMode(true).acceptTags(true)::build);
    }

    private static DhuffContext.Builder side(DhuffContext.Builder builder, String side) {
        if (!side.startsWith("-")) {
            builder.codebook(codebook(side));
        }
        return builder.shareCodebook(side.contains("s")).acceptCodebooks(!side.contains("x"));
    }

    private static Codebook codebook(String letter) {
        return letter.startsWith("T") ? TRADES : letter.startsWith("R") ? READINGS : Codebook.builtIn();
    }
}
