package io.dhuff.internal.line;

import static io.dhuff.internal.line.LinePair.SECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.channel.ChannelTheory;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class LineTest {
    private final LinePair pair = new LinePair(1);

    private static UnaryOperator<float[]> each(DoubleUnaryOperator function) {
        return samples -> {
            for (int i = 0; i < samples.length; i++) {
                samples[i] = (float) function.applyAsDouble(samples[i]);
            }
            return samples;
        };
    }

    @Test
    void packetsOfEveryKindAndArityPassWhateverTheLinesArityIs() {
        pair.through(24).open();
        for (int arity = 2; arity <= 256; arity++) {
            pair.near.sendDigits(arity % Packet.KINDS, arity, arity % 7 * arity);
            pair.near.sendBytes(arity % Packet.KINDS, arity - 2);
        }
        int firstEscape = PacketFormat.of(3).firstEscape();
        for (int count : new int[] {0, firstEscape - 1, firstEscape, 363, 364, 364 * 364 - 1, 364 * 364}) {
            pair.near.sendDigits(0, 3, count);
        }
        pair.finish();
    }

    @Test
    void aPacketLargerThanTheWindowPassesAndOffsetsWrap() {
        pair.open(2);
        pair.near.packetBytes = ReceiveStream.WINDOW_DIGITS / 4;
        pair.transfer(1_100_000);
        assertTrue(pair.near.line.outgoing().start() > 1 << Offsets.BITS);
    }

    @ParameterizedTest
    @CsvSource({"4, 19", "3, 14", "16, 30"})
    void estimatesMatchTheChannel(int arity, double snrDb) {
        pair.through(snrDb, each(x -> 0.4 * x + 0.15)).open(arity).transfer(150_000);
        LineStats stats = pair.far.line.stats();
        assertEquals(snrDb, stats.snrDb(), 0.15);
        assertEquals(snrDb, pair.near.line.stats().peerSnrDb(), 0.25);
        assertEquals(0.4, stats.gain(), 0.01);
        assertEquals(0.15, stats.offset(), 0.01);
        assertEquals(1, stats.symbolErrorRate() / ChannelTheory.symbolErrorRate(arity, snrDb), 0.08);
        long[] histogram = stats.histogram();
        int atThreshold = (int) ((stats.thresholds()[0] / stats.histogramLimit() + 1) / 2 * histogram.length);
        int atLowestLevel = (int) ((1 - 1 / stats.histogramLimit()) / 2 * histogram.length);
        assertTrue(histogram[atLowestLevel] > 3 * histogram[atThreshold]);
    }

    @Test
    void samplesThatAreNotNumbersGetParityAndNotResends() {
        pair.through(22, each(x -> pair.random.nextInt(100) == 0 ? Double.NaN : x));
        assertTrue(pair.open().transfer(100_000) > 1.75);
    }

    @ParameterizedTest
    @CsvSource({"22, 1, 1.7", "30, 0.5, 0.5"})
    void aLineThatClipsAndSoLooksQuietStillCarriesData(double snrDb, double limit, double leastGoodput) {
        double goodput = pair.through(snrDb, each(x -> Math.max(-limit, Math.min(limit, x))))
                .open()
                .transfer(200_000);
        assertTrue(goodput > leastGoodput, "only " + goodput);
    }

    @Test
    void slipsThatNoLongBlockSurvivesShortenTheBlocks() {
        pair.through(22).open().transfer(50_000);
        pair.through(22, samples -> {
            int at = (int) (-800 * Math.log(1 - pair.random.nextDouble()));
            if (at >= samples.length) {
                return samples;
            }
            System.arraycopy(samples, at + 1, samples, at, samples.length - at - 1);
            return Arrays.copyOf(samples, samples.length - 1);
        });
        double goodput = pair.transfer(50_000);
        assertTrue(goodput > 0.2, "only " + goodput);
    }

    @Test
    void lostAcknowledgementsCauseNoResends() {
        pair.open(4);
        pair.far.channel = samples -> pair.random.nextInt(4) == 0 ? samples : new float[samples.length];
        pair.transfer(200_000);
        assertEquals(0, pair.near.line.stats().blocksResent());
        assertTrue(pair.near.line.stats().blocksLost() > 10);
    }

    @Test
    void onlyTheLostBlockIsSentAgain() {
        pair.open(4);
        int[] blocks = {0};
        pair.near.channel = samples -> ++blocks[0] == 5 ? new float[0] : samples;
        // A block is 2% of this transfer, and headers take under 4%.
        assertTrue(pair.transfer(100_000) > 2 / 1.06);
        assertEquals(1, pair.far.line.stats().blocksLost());
    }

    @Test
    void aLastBlockThatLostMostOfItsSamplesIsResentSoon() {
        pair.open(4).transfer(10_000);
        pair.near.channel = samples -> {
            pair.near.channel = UnaryOperator.identity();
            return Arrays.copyOf(samples, 200);
        };
        long start = pair.now;
        pair.transfer(1000);
        assertTrue(pair.now - start < SECOND / 10);
    }

    @Test
    void blocksThatTheLineRepeatsAreDeliveredOnce() {
        float[][] earlier = {{}, {}};
        pair.near.channel = samples -> withEarlier(earlier, 0, samples);
        pair.far.channel = samples -> withEarlier(earlier, 1, samples);
        pair.open(3).transfer(50_000);
        assertEquals(0, pair.near.line.stats().blocksResent());
    }

    private static float[] withEarlier(float[][] earlier, int direction, float[] samples) {
        float[] both = Arrays.copyOf(samples, samples.length + earlier[direction].length);
        System.arraycopy(earlier[direction], 0, both, samples.length, earlier[direction].length);
        earlier[direction] = samples;
        return both;
    }

    @Test
    void aSlowLineBehindADeepBufferGetsNoQueueAndNoResends() {
        pair.symbolRate = 2400;
        pair.bufferSamples = 1e9;
        pair.open(4).near.bytesToSend = 50_000;
        pair.runFor(30 * SECOND);
        assertTrue(pair.near.line.stats().samplesSent() - pair.far.line.stats().samplesReceived() < 10 * 2400);
        pair.finish();
        assertEquals(0, pair.near.line.stats().blocksResent());
    }

    @Test
    void aLongLineIsKeptBusy() {
        pair.delayNanos = SECOND / 4;
        pair.open(256).transfer(1_500_000);
        long start = pair.now;
        pair.transfer(2_000_000);
        assertTrue(pair.now - start < 3 * SECOND, "it took " + (pair.now - start));
    }

    @Test
    void anOutageShorterThanTheLimitIsRiddenOut() {
        pair.through(26).open().transfer(20_000);
        pair.through(-10).near.bytesToSend = 20_000;
        pair.runFor(LinePair.TIMEOUT - SECOND);
        pair.through(26).finish();
        assertTrue(pair.transfer(100_000) > 2.5);
    }

    @Test
    void aLineThatIsDeadOneWayFailsAtItsSenderToo() {
        pair.open();
        pair.far.channel = samples -> new float[0];
        assertEquals(
                ErrorCode.LINE_DEAD,
                assertThrows(DhuffException.class, () -> pair.runFor(30 * SECOND))
                        .code());
        assertThrows(DhuffException.class, () -> pair.far.line.tick(30 * SECOND));
        assertThrows(DhuffException.class, () -> pair.near.line.tick(30 * SECOND));
    }
}
