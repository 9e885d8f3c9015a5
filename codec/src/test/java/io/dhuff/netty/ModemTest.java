package io.dhuff.netty;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.ErrorCode;
import io.dhuff.ModemStats;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.internal.sample.Samples;
import io.netty.channel.ChannelFuture;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two handlers with the modem, joined by a cable that has no end of input, in virtual time. */
final class ModemTest extends PairTestBase {
    private static final Duration STEP = Duration.ofMillis(20);
    private static final int BYTES_PER_SECOND = 96_000;

    private UnaryOperator<byte[]> there = through(wide());
    private UnaryOperator<byte[]> back = through(wide().seed(2));
    private double seconds;
    private long bytesPlayed;

    private static SimulatedChannel.Builder wide() {
        return SimulatedChannel.builder().highPass(20).lowPass(16_000).snrDb(42);
    }

    private static SimulatedChannel.Builder narrow() {
        return SimulatedChannel.builder()
                .highPass(300)
                .highPass(300)
                .lowPass(3400)
                .lowPass(3400)
                .lowPass(3400)
                .snrDb(42);
    }

    private static UnaryOperator<byte[]> through(SimulatedChannel.Builder channel) {
        UnaryOperator<float[]> filter = channel.build().newFilter(0);
        return bytes -> {
            float[] sent = new float[bytes.length / 2];
            Samples.read(SampleFormat.I16, ByteBuffer.wrap(bytes), sent, 0, sent.length);
            float[] heard = filter.apply(sent);
            ByteBuffer out = ByteBuffer.allocate(2 * heard.length);
            Samples.write(SampleFormat.I16, heard, 0, heard.length, out);
            return out.array();
        };
    }

    private static DhuffContext.Builder modemClient() {
        return DhuffContext.forClient().modem(true);
    }

    private static DhuffContext.Builder modemServer() {
        return DhuffContext.forServer().modem(true);
    }

    private void train() {
        open(modemClient(), modemServer());
        runUntil(() -> client.handler.handshakeFuture().isSuccess(), 5);
    }

    private void run(BooleanSupplier done, double limitSeconds) {
        for (double end = seconds + limitSeconds; !done.getAsBoolean() && seconds < end; seconds += 0.02) {
            byte[] played = client.takeOutput();
            bytesPlayed += played.length;
            server.feed(there.apply(played));
            client.feed(back.apply(server.takeOutput()));
            client.advance(STEP);
            server.advance(STEP);
        }
    }

    private void runFor(double limitSeconds) {
        run(() -> false, limitSeconds);
    }

    private void runUntil(BooleanSupplier done, double limitSeconds) {
        run(done, limitSeconds);
        assertTrue(done.getAsBoolean(), () -> "at " + seconds + " s: " + client.errors + " " + server.errors);
    }

    /** Sends so many messages of 1,000 bytes, runs the faults meanwhile, and checks what arrives. */
    private void assertCarries(int count, double limitSeconds, Runnable faults) {
        List<String> messages =
                IntStream.range(0, count).mapToObj(i -> noise(1000 + i)).toList();
        server.messages.clear();
        messages.forEach(client::send);
        ChannelFuture confirmed = client.handler.confirm();
        faults.run();
        assertFalse(confirmed.isDone(), "the faults came during the transfer");
        runUntil(confirmed::isSuccess, limitSeconds);
        assertEquals(messages, server.messages);
    }

    private void spoil(double forSeconds, UnaryOperator<byte[]> fault) {
        UnaryOperator<byte[]> wasThere = there;
        UnaryOperator<byte[]> wasBack = back;
        there = bytes -> fault.apply(wasThere.apply(bytes));
        back = bytes -> fault.apply(wasBack.apply(bytes));
        runFor(forSeconds);
        there = wasThere;
        back = wasBack;
    }

    private static ModemStats modem(End end) {
        return end.handler.lineStats().orElseThrow().modem().orElseThrow();
    }

    private static void assertFailed(End end, ErrorCode code, String words) {
        String message = String.valueOf(end.assertFailed(code).getMessage());
        assertTrue(message.contains(words), message);
    }

    @Test
    void eachDirectionFitsItsOwnChannelAndBothEndWithAGoodbye() {
        there = through(wide().clockOffsetPpm(200));
        back = through(narrow().gain(-0.3));
        train();
        assertCarries(15, 2, () -> {});
        assertTrue(modem(client).sendSymbolRate() > 3 * modem(server).sendSymbolRate());
        assertEquals(modem(client).sendSymbolRate(), modem(server).receiveSymbolRate());
        assertEquals(seconds * BYTES_PER_SECOND, (double) bytesPlayed, 0.03 * BYTES_PER_SECOND);
        client.close();
        runUntil(() -> !client.channel.isOpen() && !server.channel.isOpen(), 1.5);
        assertEquals(List.of(), client.errors);
        assertEquals(List.of(), server.errors);
    }

    /** One end then understands a call, and stops measuring, before it has chosen what its own next call goes on. */
    @Test
    void endsThatStartApartMeetOnAChannelWithoutTheRobustBand() {
        SimulatedChannel.Builder high = wide();
        IntStream.range(0, 4).forEach(filter -> high.highPass(9000));
        there = through(high);
        back = through(high.seed(2));
        open(modemClient(), modemServer());
        UnaryOperator<byte[]> wasThere = there;
        there = bytes -> new byte[bytes.length];
        runFor(2);
        there = wasThere;
        runUntil(() -> client.handler.handshakeFuture().isSuccess(), 6);
        assertTrue(modem(client).sendCentreHz() > 9000);
    }

    @Test
    void dropoutsAndThenAnotherChannelLoseNothingButAnEndWithNoGoodbyeFails() {
        back = through(narrow());
        train();
        double wideRate = modem(client).sendSymbolRate();
        SplittableRandom random = new SplittableRandom(1);
        assertCarries(30, 12, () -> {
            runFor(0.3);
            spoil(0.5, bytes -> new byte[0]);
            runFor(0.4);
            spoil(0.25, bytes -> new byte[bytes.length]);
            spoil(0.25, bytes -> {
                random.nextBytes(bytes);
                return bytes;
            });
            spoil(0.01, bytes -> Arrays.copyOf(bytes, bytes.length - 1));
            runFor(0.8);
            assertTrue(modem(server).snrDb() > 20, "the lock is back");
            assertEquals(1, modem(client).trainings());
            there = through(narrow().seed(2));
        });
        assertTrue(modem(client).sendSymbolRate() < wideRate / 3);
        server.hangUp();
        assertFailed(server, ErrorCode.TRUNCATED, "goodbye");
    }

    @Test
    void measuringAndTrainingWaitForTheExecutorAndCatchUpAfterIt() {
        Queue<Runnable> jobs = new ArrayDeque<>();
        open(modemClient(), modemServer().executor(jobs::add));
        runFor(1.4);
        assertEquals(0, modem(server).receiveSymbolRate(), "the call has not been measured");
        assertEquals(1, jobs.size());
        runUntil(
                () -> {
                    Objects.requireNonNullElse(jobs.poll(), () -> {}).run();
                    return server.handler.handshakeFuture().isSuccess();
                },
                2);
        runFor(0.2);
        assertEquals(0, jobs.size(), "following a peer needs no job");
    }

    @Test
    void aCallerInThePlaceOfThePeerEndsTheConnectionAndGetsNoneOfIt() {
        train();
        End old = server;
        create(modemClient().build(), modemServer().build());
        server = old;
        client.start();
        runUntil(() -> !server.channel.isOpen(), 6);
        assertFailed(server, ErrorCode.TRUNCATED, "another modem calls");
        assertFalse(client.handler.handshakeFuture().isDone());
    }

    @Test
    void aBrokenDirectionIsNamed() {
        there = bytes -> new byte[bytes.length];
        open(modemClient().lineTimeout(Duration.ofSeconds(1)), modemServer().handshakeTimeout(Duration.ofMillis(200)));
        runUntil(() -> !client.channel.isOpen() && !server.channel.isOpen(), 3);
        assertFailed(client, ErrorCode.LINE_DEAD, "does not hear this one");
        assertFailed(server, ErrorCode.CARRIER_MISMATCH, "the input is silent");
    }

    @Test
    void anEchoIsNotTakenForAPeer() {
        open(modemClient().handshakeTimeout(Duration.ofMillis(200)), modemServer());
        while (client.channel.isOpen()) {
            client.feed(client.takeOutput());
            client.advance(STEP);
        }
        assertFailed(client, ErrorCode.CARRIER_MISMATCH, "own sound");
    }

    @Test
    void aPeerWithoutTheModemIsNamed() {
        open(DhuffContext.forClient(), modemServer());
        pass(client, server);
        assertFailed(server, ErrorCode.CARRIER_MISMATCH, "bytes carrier");
        open(DhuffContext.forClient().carrier(Carrier.LEVELS), modemServer());
        pass(client, server);
        assertFailed(server, ErrorCode.CARRIER_MISMATCH, "levels without the modem");
    }
}
