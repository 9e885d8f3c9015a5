package io.dhuff.channel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.SampleFormat;
import io.dhuff.internal.sample.Gaussian;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class SimulatedChannelTest {
    private static EmbeddedChannel channel(SimulatedChannel.Builder settings, long stream) {
        EmbeddedChannel channel = new EmbeddedChannel();
        channel.freezeTime();
        channel.pipeline().addLast(settings.build().newHandler(stream));
        return channel;
    }

    private static byte[] bytes(float... samples) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(samples);
        return bytes.array();
    }

    private static float[] floats(byte[] bytes) {
        float[] samples = new float[bytes.length / Float.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(samples);
        return samples;
    }

    private static byte[] drain(Queue<Object> messages) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        while (messages.poll() instanceof ByteBuf next) {
            all.writeBytes(ByteBufUtil.getBytes(next));
            next.release();
        }
        return all.toByteArray();
    }

    private static byte[] write(EmbeddedChannel channel, byte[] bytes) {
        channel.writeAndFlush(Unpooled.wrappedBuffer(bytes));
        return drain(channel.outboundMessages());
    }

    private static float[] through(SimulatedChannel.Builder settings, float... samples) {
        return floats(write(channel(settings, 0), bytes(samples)));
    }

    private static int samplesAfter(EmbeddedChannel channel, int millis) {
        for (int i = 0; i < 10 * millis; i++) {
            channel.advanceTimeBy(100, TimeUnit.MICROSECONDS);
            channel.runPendingTasks();
        }
        return drain(channel.outboundMessages()).length / Float.BYTES;
    }

    @Test
    void theErrorRateIsTheClosedFormsAtArities2To16() {
        for (int arity = 2; arity <= 16; arity++) {
            for (double marginDb : new double[] {3, 9}) {
                double snrDb = marginDb + 20 * Math.log10(arity - 1);
                float[] sent = new float[120_000];
                for (int i = 0; i < sent.length; i++) {
                    sent[i] = -1 + 2f * (i % arity) / (arity - 1);
                }
                float[] received =
                        through(SimulatedChannel.builder().snrDb(snrDb).seed(arity), sent);
                int errors = 0;
                for (int i = 0; i < sent.length; i++) {
                    int digit = Math.max(0, Math.min(arity - 1, Math.round((received[i] + 1) / 2 * (arity - 1))));
                    errors += digit == i % arity ? 0 : 1;
                }
                double rate = ChannelTheory.symbolErrorRate(arity, snrDb);
                // The 99.9% interval.
                assertEquals(
                        rate * sent.length,
                        errors,
                        3.29 * Math.sqrt(sent.length * rate * (1 - rate)),
                        "arity " + arity);
            }
        }
    }

    /** At arity 2 the error rate is Q(x); the values are erfc(x / sqrt 2) / 2 from Python's math module. */
    @ParameterizedTest
    @CsvSource({
        "0.5, 0.3085375387259869",
        "2, 0.02275013194817922",
        "2.99, 0.0013948872354922503",
        "3.01, 0.0013062384487694699",
        "6, 9.865876450377012e-10"
    })
    void theTheoryAgreesWithTheErrorFunction(double x, double q) {
        double snrDb = 20 * Math.log10(x);
        assertEquals(q, ChannelTheory.symbolErrorRate(2, snrDb), q * 1e-10);
        assertEquals(
                1 + (q * Math.log(q) + (1 - q) * Math.log(1 - q)) / Math.log(2),
                ChannelTheory.capacity(2, snrDb),
                1e-9);
    }

    /** At 0 dB it is that of a binary input. The bounds are those of the same mean power, and McKellips's. */
    @Test
    void theTrueCapacityRisesBetweenItsKnownBounds() {
        assertEquals(0.486, ChannelTheory.peakLimitedCapacity(0), 0.001);
        assertEquals(2.82, ChannelTheory.peakLimitedCapacity(22), 0.01);
        double before = 0;
        for (double snrDb = -12; snrDb < 32; snrDb += 0.75) {
            double peak = Math.pow(10, snrDb / 20);
            double most = Math.min(Math.log1p(peak * peak) / 2, Math.log1p(peak * Math.sqrt(2 / Math.PI / Math.E)));
            double capacity = ChannelTheory.peakLimitedCapacity(snrDb);
            assertTrue(capacity > Math.max(before, ChannelTheory.capacity(snrDb)), "too low at " + snrDb);
            assertTrue(capacity < most / Math.log(2) + 0.002, "too high at " + snrDb);
            before = capacity;
        }
    }

    @Test
    void capacityRunsFromNothingToTheArity() {
        assertEquals(3, ChannelTheory.capacity(8, Double.POSITIVE_INFINITY), 1e-12);
        assertEquals(0, ChannelTheory.capacity(8, -100), 1e-6);
        assertEquals(2.13, ChannelTheory.capacity(18), 0.005);
        assertThrows(IllegalArgumentException.class, () -> ChannelTheory.capacity(1, 10));
    }

    @Test
    void faultsDependOnTheSeedAndStreamButNotOnTheCuts() {
        SimulatedChannel.Builder settings =
                SimulatedChannel.builder().snrDb(20).bursts(0.01, 9).slips(0.01, 5);
        byte[] whole = write(channel(settings, 0), new byte[2000]);
        EmbeddedChannel channel = channel(settings, 0);
        ByteArrayOutputStream pieces = new ByteArrayOutputStream();
        IntStream.range(0, 400).forEach(i -> pieces.writeBytes(write(channel, new byte[5])));
        assertArrayEquals(whole, pieces.toByteArray());
        assertFalse(Arrays.equals(whole, write(channel(settings, 1), new byte[2000])));
        assertFalse(Arrays.equals(whole, write(channel(settings.seed(2), 0), new byte[2000])));
    }

    @Test
    void gainAndOffsetApplyAndIntegersClip() {
        assertArrayEquals(
                new float[] {-0.25f, 0.55f},
                through(SimulatedChannel.builder().gain(0.4).offset(0.15), -1, 1),
                1e-6f);
        assertArrayEquals(
                new byte[] {-128, 64, 127},
                write(
                        channel(
                                SimulatedChannel.builder()
                                        .sampleFormat(SampleFormat.I8)
                                        .gain(2),
                                0),
                        new byte[] {-96, 32, 96}));
    }

    @Test
    void burstsAndSlipsComeAsOftenAsTheyAreSet() {
        float[] ramp = new float[200_000];
        float[] burst = through(SimulatedChannel.builder().bursts(0.002, 10), ramp);
        assertEquals(
                4000,
                (double) IntStream.range(0, burst.length)
                        .filter(i -> burst[i] != 0)
                        .count(),
                600);
        IntStream.range(0, ramp.length).forEach(i -> ramp[i] = i);
        float[] slipped = through(SimulatedChannel.builder().slips(0.002, 1), ramp);
        for (int step : new int[] {0, 2}) {
            assertEquals(
                    200,
                    (double) IntStream.range(1, slipped.length)
                            .filter(i -> slipped[i] - slipped[i - 1] == step)
                            .count(),
                    45);
        }
    }

    @Test
    void aFadeHoldsOnlyForItsTime() {
        EmbeddedChannel channel =
                channel(SimulatedChannel.builder().fade(Duration.ofMillis(5), Duration.ofMillis(5), 10), 0);
        for (boolean noisy : new boolean[] {false, true, false}) {
            assertEquals(noisy, floats(write(channel, bytes(1)))[0] != 1);
            samplesAfter(channel, 5);
        }
    }

    @Test
    void aSymbolRateHoldsBackSamplesPromisesWritabilityAndTheClose() {
        EmbeddedChannel channel =
                channel(SimulatedChannel.builder().symbolRate(1e6).delay(Duration.ofMillis(10)), 0);
        samplesAfter(channel, 50);
        ChannelFuture written = channel.writeAndFlush(Unpooled.wrappedBuffer(new byte[100_000 * Float.BYTES]));
        ChannelFuture closed = channel.pipeline().close();
        assertEquals(0, samplesAfter(channel, 10));
        int first = samplesAfter(channel, 50);
        assertEquals(49_400, first, 601);
        assertFalse(channel.isWritable() || written.isDone() || closed.isDone());
        int second = samplesAfter(channel, 45);
        assertTrue(channel.isWritable() && !written.isDone());
        assertEquals(100_000, first + second + samplesAfter(channel, 6));
        assertTrue(written.isSuccess() && closed.isSuccess());
    }

    @Test
    void aLostChannelFailsWhatWaitsAndReleasesIt() {
        EmbeddedChannel channel = channel(SimulatedChannel.builder().symbolRate(10), 0);
        ByteBuf samples = Unpooled.wrappedBuffer(new byte[400]);
        ChannelFuture written = channel.writeAndFlush(samples);
        channel.unsafe().close(channel.newPromise());
        channel.runPendingTasks();
        assertTrue(written.isDone() && !written.isSuccess());
        assertEquals(0, samples.refCnt());
    }

    @Test
    void bothDirectionsImpairsInputOnlyIfThePeerHasNot() {
        SimulatedChannel.Builder settings = SimulatedChannel.builder().gain(0.5).bothDirections(true);
        EmbeddedChannel alone = channel(settings, 0);
        alone.writeInbound(Unpooled.wrappedBuffer(bytes(1, -1)));
        assertArrayEquals(new float[] {0.5f, -0.5f}, floats(drain(alone.inboundMessages())));

        EmbeddedChannel paired = channel(settings, 1);
        for (byte next : write(alone, bytes(1, -1))) {
            paired.writeInbound(Unpooled.wrappedBuffer(new byte[] {next}));
        }
        assertArrayEquals(new float[] {0, 0.5f, -0.5f}, floats(drain(paired.inboundMessages())));
    }

    @Test
    void capacityIsTheMutualInformationOfTheWholeMatrixOfTransitions() {
        for (int arity : new int[] {2, 3, 4, 7, 40}) {
            for (double snrDb = -10; snrDb < 50; snrDb += 7) {
                assertEquals(mutualInformation(arity, snrDb), ChannelTheory.capacity(arity, snrDb), 1e-9);
            }
        }
    }

    private static double mutualInformation(int arity, double snrDb) {
        double halfStep = 1 / ((arity - 1) * Gaussian.sigma(snrDb));
        DoubleUnaryOperator above = x -> x >= 0 ? Gaussian.tail(x) : 1 - Gaussian.tail(-x);
        double bits = 0;
        for (int read = 0; read < arity; read++) {
            double[] chances = new double[arity];
            for (int sent = 0; sent < arity; sent++) {
                double lower = read == 0 ? 1 : above.applyAsDouble((2 * (read - sent) - 1) * halfStep);
                chances[sent] =
                        lower - (read == arity - 1 ? 0 : above.applyAsDouble((2 * (read - sent) + 1) * halfStep));
            }
            double mean = Arrays.stream(chances).sum() / arity;
            bits += Arrays.stream(chances)
                            .filter(p -> p > 1e-30)
                            .map(p -> p * Math.log(p / mean))
                            .sum()
                    / arity
                    / Math.log(2);
        }
        return bits;
    }
}
