package io.dhuff.netty;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.sample.Samples;
import io.netty.channel.ChannelFuture;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two handlers on the levels carrier, with the simulated channel between them, in virtual time. */
final class LevelsTest extends PairTestBase {
    private long nowNanos;

    private static DhuffContext.Builder levelsClient() {
        return DhuffContext.forClient().carrier(Carrier.LEVELS).codebook(TRADES);
    }

    private static DhuffContext.Builder levelsServer() {
        return DhuffContext.forServer().carrier(Carrier.LEVELS).codebook(TRADES);
    }

    private static SimulatedChannel.Builder line(double snrDb) {
        return SimulatedChannel.builder().snrDb(snrDb).symbolRate(1e6).delay(Duration.ofMillis(2));
    }

    private void start(DhuffContext.Builder forClient, DhuffContext.Builder forServer, SimulatedChannel.Builder line) {
        create(forClient.build(), forServer.build());
        client.channel.pipeline().addFirst(line.build().newHandler(0));
        server.channel.pipeline().addFirst(line.build().newHandler(1));
        client.start();
        server.start();
    }

    private void start(SimulatedChannel.Builder line) {
        start(levelsClient(), levelsServer(), line);
    }

    private void runUntil(BooleanSupplier done) {
        run(done, Duration.ofMinutes(10));
        assertTrue(done.getAsBoolean(), () -> client.errors + " " + server.errors);
    }

    private void runFor(Duration time) {
        run(() -> false, time);
    }

    private void run(BooleanSupplier done, Duration limit) {
        long end = nowNanos + limit.toNanos();
        for (exchange(); !done.getAsBoolean() && nowNanos < end; exchange()) {
            long step = Math.min(end - nowNanos, Math.min(nextTimer(client), nextTimer(server)));
            exchange();
            nowNanos += step;
            client.advance(Duration.ofNanos(step));
            server.advance(Duration.ofNanos(step));
        }
    }

    private static long nextTimer(End end) {
        long delay = end.channel.runScheduledPendingTasks();
        return delay < 0 ? Long.MAX_VALUE : delay;
    }

    private static ChannelFuture sendAll(End from, List<String> messages) {
        messages.forEach(message -> from.channel.pipeline().write(from.buffer(message)));
        return from.handler.confirm();
    }

    private void assertCarries(List<String> messages) {
        server.messages.clear();
        ChannelFuture confirmed = sendAll(client, messages);
        runUntil(confirmed::isDone);
        assertTrue(confirmed.isSuccess(), confirmed::toString);
        assertEquals(messages, server.messages);
    }

    private static LineStats stats(End end) {
        return end.handler.lineStats().orElseThrow();
    }

    private static List<String> mixedMessages() {
        List<String> messages = new ArrayList<>(trades(0, 400));
        messages.addAll(200, List.of("", "a", noise(3), noise(20_000), text(70_000)));
        return messages;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void historyOutlastsChangesOfArity(boolean withCodebook) {
        DhuffContext.Builder sender = withCodebook
                ? levelsClient().shareCodebook(true)
                : DhuffContext.forClient().carrier(Carrier.LEVELS);
        start(sender.history(8192), DhuffContext.forServer().carrier(Carrier.LEVELS), line(22));
        assertCarries(mixedMessages());
        client.channel.write(new PrivateMessage(client.buffer("a secret")));
        runUntil(client.handler.confirm()::isDone);
        assertEquals("a secret", server.messages.get(server.messages.size() - 1));
        assertCarries(mixedMessages());
        assertEquals(8192, server.handler.terms().receiving().historyBytes());
        assertTrue(server.handler.received().codeChanges() > 0);
    }

    static Stream<SimulatedChannel.Builder> faultyLines() {
        return Stream.of(
                line(10),
                line(22).gain(0.4).offset(0.15),
                line(22).gain(-300),
                line(22).bursts(1e-4, 400),
                line(22).slips(1e-4, 3),
                line(22).slips(2e-5, 5000),
                line(18).bursts(5e-5, 400).slips(5e-5, 1).gain(0.4).offset(0.15));
    }

    @ParameterizedTest
    @MethodSource("faultyLines")
    void messagesArriveExactlyInBothDirectionsAtOnce(SimulatedChannel.Builder line) {
        start(line);
        ChannelFuture back = sendAll(server, trades(5, 200));
        assertCarries(mixedMessages());
        runUntil(back::isSuccess);
        assertEquals(trades(5, 200), client.messages);
    }

    @ParameterizedTest
    @EnumSource
    void aPerfectLineUsesTheMostLevelsThatItsFormatHas(SampleFormat format) {
        connect(levelsClient().sampleFormat(format), levelsServer().sampleFormat(format));
        assertCarries(trades(0, 100));
        assertEquals(format.maxArity(), client.handler.terms().sending().arity());
        assertEquals(format.maxArity(), stats(server).receiveArity());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aCodebookTravelsInTheHandshakeAtTenDecibels(int seed) {
        start(levelsClient().codebook(READINGS).shareCodebook(true), levelsServer(), line(10).seed(seed));
        assertCarries(trades(0, 3));
        assertEquals(READINGS.hash(), server.handler.terms().receiving().codebookHash());
    }

    @Test
    void eachDirectionGetsTheBestArityThatBothSidesAllow() {
        create(
                levelsClient().arities(2, 3, 7, 11).build(),
                levelsServer().arities(3, 4, 7, 12).build());
        client.channel.pipeline().addFirst(line(30).build().newHandler());
        server.channel.pipeline().addFirst(line(14).build().newHandler());
        client.start();
        server.start();
        assertCarries(trades(0, 10));
        runUntil(sendAll(server, trades(0, 10))::isSuccess);
        assertEquals(7, server.handler.terms().receiving().arity());
        assertEquals(3, client.handler.terms().receiving().arity());
    }

    @Test
    void theCodeFollowsAFadeAndItsEndWithoutLosingAMessage() {
        start(line(30).fade(Duration.ofMillis(100), Duration.ofMillis(200), 15));
        List<String> messages = IntStream.range(0, 400)
                .mapToObj(i -> String.join("", trades(i, i + 100)))
                .toList();
        ChannelFuture confirmed = sendAll(client, messages);
        List<Integer> arities = new ArrayList<>();
        for (int step = 0; step < 4; step++) {
            runFor(Duration.ofMillis(step == 0 ? 90 : 100));
            arities.add(server.handler.terms().receiving().arity());
        }
        runUntil(confirmed::isSuccess);
        assertEquals(messages, server.messages);
        assertTrue(arities.get(0) >= 10 && arities.get(2) <= 4 && arities.get(3) >= 10, arities::toString);
        assertTrue(stats(client).blocksResent() > 0);
    }

    @Test
    void tagsAndAChangeOfCodebookPassWhileBothSidesKeepTheLineFull() {
        start(
                levelsClient().shareCodebook(true),
                levelsServer().acceptTags(true),
                line(26).delay(Duration.ofMillis(30)));
        ChannelFuture bulk = sendAll(server, List.of(noise(400_000)));
        long[] tags = {0, 255, 256, Long.MAX_VALUE, -1};
        for (long tag : tags) {
            client.channel.writeAndFlush(new TaggedMessage(tag, client.buffer("x")));
        }
        runUntil(client.handler.changeCodebook(READINGS)::isSuccess);
        runUntil(client.handler.confirm()::isSuccess);
        assertFalse(bulk.isDone());
        assertEquals(List.of("0:x", "255:x", "256:x", Long.MAX_VALUE + ":x", "-1:x"), server.messages);
    }

    @Test
    void aBacklogCodedBeforeTheLineImprovedIsConvertedUpward() {
        start(line(40).fade(Duration.ZERO, Duration.ofMillis(50), 10));
        assertCarries(List.of(noise(60_000)));
        assertTrue(stats(server).receiveArity() > 16);
    }

    @Test
    void aSmallMessageGoesAtOnceInASmallBlock() {
        start(levelsClient().arities(3), levelsServer(), line(20));
        assertCarries(trades(0, 1));
        runFor(Duration.ofMillis(100));
        long samples = stats(client).samplesSent();
        long start = nowNanos;
        client.send(trades(1, 2).get(0));
        runUntil(() -> server.messages.size() == 2);
        assertTrue(stats(client).samplesSent() - samples < 200, stats(client)::toString);
        assertTrue(nowNanos - start < 2_300_000);
    }

    @Test
    void messagesWrittenBeforeOneFlushShareFullBlocks() {
        connect(levelsClient().arities(4), levelsServer());
        LineStats before = stats(client);
        assertCarries(trades(0, 4000));
        LineStats after = stats(client);
        assertTrue((after.samplesSent() - before.samplesSent()) / (after.blocksSent() - before.blocksSent()) > 6000);
    }

    @Test
    void aReceiverThatDoesNotReadStopsTheSenderAndIsNotTakenForDead() {
        start(levelsClient().arities(2), levelsServer(), line(30));
        assertCarries(List.of("first"));
        server.messages.clear();
        server.channel.config().setAutoRead(false);
        List<String> messages = Stream.generate(() -> noise(10_000)).limit(30).toList();
        ChannelFuture confirmed = sendAll(client, messages);
        runFor(Duration.ofMinutes(2));
        assertFalse(client.channel.isWritable());
        assertEquals(List.of(), server.messages);
        assertTrue(stats(client).samplesSent() < 1_300_000, stats(client)::toString);

        server.channel.config().setAutoRead(true);
        runUntil(confirmed::isSuccess);
        assertEquals(messages, server.messages);
    }

    @Test
    void anIdleLineLives() {
        start(line(15));
        runFor(Duration.ofMinutes(2));
        assertCarries(trades(0, 2));
    }

    @Test
    void aSlowLineFinishesAHandshakeThatTakesLongerThanItsTimeLimit() {
        start(line(20).symbolRate(300));
        runUntil(client.handler.handshakeFuture()::isSuccess);
        assertTrue(nowNanos > 10e9);
        assertCarries(trades(0, 20));
        assertEquals(0, stats(client).blocksResent());
    }

    @Test
    void aDeadLineFailsBothEndsWithinThirtySeconds() {
        start(line(25).fade(Duration.ofSeconds(1), Duration.ofDays(1), -20));
        runFor(Duration.ofSeconds(1));
        ChannelFuture written = client.send("lost");
        runFor(Duration.ofSeconds(30));
        assertEquals(client.assertFailed(ErrorCode.LINE_DEAD), written.cause());
        server.assertFailed(ErrorCode.LINE_DEAD);
    }

    @Test
    void anArityThatTheLineCannotCarryIsNamedWithTheSnr() {
        start(levelsClient().arities(16).lineTimeout(Duration.ofSeconds(2)), levelsServer(), line(14));
        client.send("too fine");
        runUntil(() -> !client.channel.isOpen());
        assertTrue(client.assertFailed(ErrorCode.LINE_DEAD)
                .getMessage()
                .matches(".*arity 16 and an SNR of 1[34]\\.\\d dB"));
    }

    @Test
    void aCloseWaitsUntilThePeerHasEverything() {
        start(line(18).bursts(1e-4, 400));
        ChannelFuture written = client.send(noise(30_000));
        runUntil(client.close()::isSuccess);
        assertTrue(written.isSuccess());
        server.hangUp();
        assertEquals(List.of(noise(30_000)), server.messages);
        assertEquals(List.of(), server.errors);
    }

    @Test
    void aPeerThatVanishesInsideAMessageIsReported() {
        start(line(22));
        client.send(noise(60_000));
        runFor(Duration.ofMillis(100));
        server.hangUp();
        server.assertFailed(ErrorCode.TRUNCATED);
    }

    @Test
    void aRefusalReachesThePeerOverANoisyLine() {
        start(levelsClient().arities(3), levelsServer().arities(4), line(10));
        runUntil(() -> !client.channel.isOpen() && !server.channel.isOpen());
        assertTrue(client.assertFailed(ErrorCode.NO_COMMON_ARITY).reportedByPeer());
    }

    @ParameterizedTest
    @EnumSource
    void anotherSampleFormatIsNamed(SampleFormat ours) {
        for (SampleFormat theirs : SampleFormat.values()) {
            if (theirs != ours) {
                open(levelsClient().sampleFormat(ours), levelsServer().sampleFormat(theirs));
                exchange();
                String message = server.assertFailed(ErrorCode.CARRIER_MISMATCH).getMessage();
                assertTrue(
                        message.matches("(?i)the peer's sample format is " + ours + "; this side's is " + theirs),
                        message);
                client.assertFailed(ErrorCode.CARRIER_MISMATCH);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anotherCarrierIsNamedAtBothEnds(boolean clientOnLevels) {
        open(
                clientOnLevels ? levelsClient() : DhuffContext.forClient(),
                clientOnLevels ? DhuffContext.forServer() : levelsServer());
        exchange();
        DhuffException onLevels = (clientOnLevels ? client : server).assertFailed(ErrorCode.CARRIER_MISMATCH);
        DhuffException onBytes = (clientOnLevels ? server : client).assertFailed(ErrorCode.WRONG_MAGIC);
        assertTrue(onLevels.getMessage().contains("bytes carrier"));
        assertTrue(onBytes.getMessage().contains("levels carrier"));
    }

    @Test
    void aResetDuringTheHandshakeGetsASuggestion() {
        open(levelsClient(), levelsServer());
        client.channel.pipeline().fireExceptionCaught(new SocketException("Connection reset"));
        client.hangUp();
        assertTrue(client.assertFailed(ErrorCode.TRUNCATED).getMessage().contains("same carrier, sample format"));
        assertEquals(client.errors.get(0), client.handler.handshakeFuture().cause());
    }

    @Test
    void aPeerThatSendsOnlyNoiseGetsASuggestion() {
        open(levelsClient(), levelsServer());
        byte[] junk = new byte[40_000];
        new SplittableRandom(1).nextBytes(junk);
        server.feed(junk);
        server.advance(Duration.ofSeconds(10));
        assertTrue(server.assertFailed(ErrorCode.CARRIER_MISMATCH).getMessage().contains("sample format"));
    }

    @Test
    void settingsThatCannotWorkAreRefused() {
        assertThrows(
                IllegalArgumentException.class,
                levelsClient().sampleFormat(SampleFormat.I8).arities(33, 64)::build);
        assertThrows(IllegalArgumentException.class, () -> levelsClient().lineTimeout(Duration.ZERO));
    }

    @Test
    void aClientCannotKeepAHandshakeOpenForEverByTrickling() {
        open(levelsClient(), levelsServer());
        Line trickler = new Line(SampleFormat.F32, Long.MAX_VALUE / 2, false);
        byte[] heartbeat = hex("2A00");
        int seconds = 0;
        for (; seconds < 1000 && !server.handler.handshakeFuture().isDone(); seconds += 5) {
            long now = Duration.ofSeconds(seconds).toNanos();
            trickler.receive(ByteBuffer.wrap(server.takeOutput()), now);
            trickler.outgoing().addBytes(2, 2, heartbeat, heartbeat.length);
            trickler.flush();
            while (trickler.transmit(now, false, (samples, count) -> {
                ByteBuffer bytes = ByteBuffer.allocate(count * Float.BYTES);
                Samples.write(SampleFormat.F32, samples, 0, count, bytes);
                server.feed(bytes.array());
            })) {}
            server.advance(Duration.ofSeconds(5));
        }
        assertEquals(600, seconds);
        server.assertFailed(ErrorCode.HANDSHAKE_TIMEOUT);
    }

    @Test
    void theBytesCarrierHasNoLineStats() {
        connect();
        assertTrue(client.handler.lineStats().isEmpty());
    }
}
