package io.dhuff.cli.perf.run;

import static io.dhuff.cli.perf.result.Plan.Direction.BOTH;
import static io.dhuff.cli.perf.result.Plan.Direction.FORWARD;
import static io.dhuff.cli.perf.result.Plan.Direction.REVERSE;
import static io.dhuff.cli.perf.run.Rig.RANDOM;
import static io.dhuff.cli.perf.run.Rig.SECOND;
import static io.dhuff.cli.perf.run.Rig.plan;
import static io.dhuff.cli.perf.run.Rig.seconds;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.channel.ChannelTheory;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.Split;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Flow;
import io.dhuff.cli.perf.result.Latency;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Simulation;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.netty.DhuffContext;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MeasurementTest {
    private static final long MILLISECOND = 1_000_000;

    private final Rig rig = new Rig();

    @AfterEach
    void close() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({"FORWARD, 100000, 1", "REVERSE, 100000, 1", "BOTH, 200000, 20", "FORWARD, 500000, 150"})
    void behindDeepBuffersTheRateIsTheLinksAndTheTestEndsOnTime(
            Plan.Direction direction, long bitsPerSecond, long delayMillis) throws Exception {
        rig.throttle(bitsPerSecond, delayMillis * MILLISECOND);
        Rig.Recorder test = rig.run(plan(direction, 1, RANDOM, seconds(4), 3 * SECOND));

        assertNull(test.outcome().error());
        for (Flow flow : test.outcome().flows()) {
            assertEquals(1, flow.received().bitsPerSecond() / bitsPerSecond, 0.02);
            assertEquals(4.4, flow.received().seconds(), 0.4);
        }
    }

    @Test
    void omittedTimeIsLeftOutAndTheOtherIntervalsAddUp() throws Exception {
        rig.underClient = channel -> channel.pipeline()
                .addLast(new Rig.DeepBuffer(nanos -> nanos < 1500 * MILLISECOND ? 800_000 : 400_000, 0));
        Rig.Recorder test = rig.run(plan(FORWARD, 1, RANDOM, seconds(3), 2500 * MILLISECOND));

        assertEquals(
                List.of(true, true, true, false, false, false),
                test.intervals.stream().map(Span::omitted).toList());
        assertEquals(
                List.of(0L, SECOND, 2 * SECOND, 0L, SECOND, 2 * SECOND),
                test.intervals.stream().map(Span::startNanos).toList());
        assertEquals(400_000, test.received().bitsPerSecond(), 8_000);
        assertEquals(
                test.received().counts().bytes(),
                test.intervals.subList(3, 6).stream()
                        .mapToLong(span -> span.counts().bytes())
                        .sum());
        assertEquals(test.intervals, rig.served.get(0).intervals);
    }

    @Test
    void aStallShowsAsIntervalsOfNothing() throws Exception {
        rig.underClient = channel -> channel.pipeline()
                .addLast(new Rig.DeepBuffer(nanos -> nanos > SECOND / 2 && nanos < 7 * SECOND / 2 ? 0 : 400_000, 0));
        Rig.Recorder test = rig.run(plan(FORWARD, 1, RANDOM, seconds(5), 0));

        assertEquals(
                List.of(true, false, false, true, true),
                test.intervals.stream().map(span -> span.bitsPerSecond() > 0).toList());
    }

    @ParameterizedTest
    @EnumSource
    void aNumberOfBytesIsSharedAmongTheStreamsExactly(Plan.Direction direction) throws Exception {
        Rig.Recorder test = rig.run(plan(direction, 3, RANDOM, new Plan.Extent(0, 10_001, 0), 0));

        assertEquals(direction == BOTH ? 2 : 1, test.outcome().flows().size());
        for (Flow flow : test.outcome().flows()) {
            assertEquals(10_001, flow.received().counts().bytes());
            assertEquals(10_001, flow.sent().bytes());
            assertEquals(12, flow.received().counts().messages());
        }
    }

    @Test
    void eachStreamKeepsToTheBitrate() throws Exception {
        Plan plan =
                new Plan(REVERSE, 2, false, RANDOM, seconds(2), new Plan.Pace(80_000, 0), 0, SECOND, Simulation.NONE);

        assertEquals(160_000, rig.run(plan).received().bitsPerSecond(), 1);
    }

    @Test
    void aStoppedTestStillGivesItsTotals() throws Exception {
        rig.throttle(400_000, 0);
        Rig.Recorder test = new Rig.Recorder();
        Client client = rig.client(plan(BOTH, 1, RANDOM, seconds(500), 0), null, test);
        rig.atClient = channel -> channel.eventLoop().schedule(client::stop, 2, TimeUnit.SECONDS);

        assertNull(client.run().error());
        test.outcome().flows().forEach(flow -> assertEquals(2.2, flow.received().seconds(), 0.2));
    }

    @Test
    void noWordOfRandomPayloadComesTwiceOnAnyStream() throws Exception {
        Set<Long> words = new HashSet<>();
        rig.atClient = tap(message -> {
            for (int i = 0; i < message.readableBytes(); i += Long.BYTES) {
                words.add(message.getLong(message.readerIndex() + i));
            }
            return true;
        });
        rig.atServer = rig.atClient;
        rig.run(plan(BOTH, 2, RANDOM, new Plan.Extent(0, 400_000, 0), 0));

        assertEquals(2 * 400_000 / Long.BYTES, words.size());
    }

    @ParameterizedTest
    @CsvSource({
        "FORWARD, 0, one||three|one||three|one",
        "REVERSE, 0, one||three|one||three|one",
        "REVERSE, 3, one|thr|eeo|net|hre|eon|eth"
    })
    void aPayloadFileIsWhatTravelsInEitherDirection(Plan.Direction direction, int length, String expected)
            throws Exception {
        Corpus corpus = Corpus.read(
                "-",
                MessageFiles.plain(
                        List.of("-"), Split.LINES, new ByteArrayInputStream("one\n\nthree\n".getBytes(ISO_8859_1))));
        List<String> arrived = new ArrayList<>();
        rig.atClient = tap(message -> direction == REVERSE && arrived.add(message.toString(ISO_8859_1)));
        rig.atServer = tap(message -> direction == FORWARD && arrived.add(message.toString(ISO_8859_1)));
        PayloadSpec payload = new PayloadSpec(PayloadSpec.Kind.FILE, length, corpus.id());

        assertNull(rig.run(plan(direction, 1, payload, new Plan.Extent(0, 0, 7), 0), corpus)
                .outcome()
                .error());
        assertEquals(expected, String.join("|", arrived));
    }

    @Test
    void oneWrongByteFailsTheTest() throws Exception {
        int[] seen = {0};
        rig.atServer = tap(message -> {
            if (++seen[0] == 5) {
                message.setByte(message.readerIndex() + 999, ~message.getByte(message.readerIndex() + 999));
            }
            return true;
        });
        String error = rig.run(plan(FORWARD, 1, RANDOM, new Plan.Extent(0, 0, 9), 0))
                .outcome()
                .error();

        assertTrue(error.endsWith("message 5 is not what was sent: it differs at byte 999"), error);
    }

    @Test
    void aLostLastMessageFailsTheTest() throws Exception {
        int[] seen = {0};
        rig.atServer = tap(message -> ++seen[0] != 9);

        assertEquals(
                "9 messages of 9000 bytes in all were sent, but 8 of 8000 bytes arrived",
                rig.run(plan(FORWARD, 1, RANDOM, new Plan.Extent(0, 0, 9), 0))
                        .outcome()
                        .error());
    }

    @Test
    void unpacedLatencyIsTheRoundTrip() throws Exception {
        rig.throttle(1_000_000_000, 10 * MILLISECOND);
        Latency latency = rig.run(latencyPlan(Plan.Pace.UNLIMITED)).outcome().latency();

        assertEquals(20, latency.millisAt(0), 0.1);
        assertEquals(20, latency.millisAt(100), 0.1);
        assertEquals(200, latency.roundTrips().getTotalCount());
    }

    @Test
    void aStallCountsAgainstEveryPacedMessageThatItHeldBack() throws Exception {
        // A quarter of the messages fall due in the stall, far more than the window lets leave, and wait from 1 s to 0.
        rig.underClient = channel -> channel.pipeline()
                .addLast(new Rig.DeepBuffer(nanos -> nanos > SECOND && nanos < 2 * SECOND ? 0 : 10_000_000_000L, 0));
        Latency latency = rig.run(latencyPlan(new Plan.Pace(0, 500))).outcome().latency();

        assertEquals(2000, latency.roundTrips().getTotalCount());
        assertEquals(0, latency.millisAt(70), 1);
        assertEquals(500, latency.millisAt(87.5), 10);
        assertEquals(1000, latency.millisAt(100), 10);
    }

    @Test
    void aStallAtTheEndCountsAgainstTheMessagesThatNeverLeft() throws Exception {
        rig.underClient = channel -> channel.pipeline()
                .addLast(
                        new Rig.DeepBuffer(nanos -> nanos > 2 * SECOND && nanos < 5 * SECOND ? 0 : 10_000_000_000L, 0));
        Latency latency = rig.run(latencyPlan(new Plan.Pace(0, 500))).outcome().latency();

        assertTrue(latency.unsent() > 500, "unsent: " + latency.unsent());
        assertEquals(2000, (double) latency.roundTrips().getTotalCount(), 2);
    }

    @ParameterizedTest
    @EnumSource(names = {"FORWARD", "REVERSE"})
    void onLevelsGoodputAndErrorsMatchTheLine(Plan.Direction direction) throws Exception {
        rig.serverLink = Rig.link(DhuffContext.forServer(), Carrier.LEVELS);
        rig.clientLink = Rig.link(DhuffContext.forClient().arities(4), Carrier.LEVELS)
                .through(SimulatedChannel.builder()
                        .snrDb(19)
                        .symbolRate(1e6)
                        .bothDirections(true)
                        .build());
        Span received = rig.run(plan(direction, 1, RANDOM, seconds(1), 0)).received();

        assertEquals(4, received.arity());
        assertEquals(19, received.snrDb(), 0.3);
        assertEquals(1.85e6, received.bitsPerSecond(), 0.12e6);
        assertEquals(received.bitsPerSecond() / 1e6, received.bitsPerSample(), 0.03);
        assertEquals(1, received.symbolErrorRate() / ChannelTheory.symbolErrorRate(4, 19), 0.1);
        assertEquals(1, received.compression(), 0.01);
    }

    private static Plan latencyPlan(Plan.Pace pace) {
        return new Plan(FORWARD, 1, true, RANDOM, seconds(4), pace, 0, SECOND, Simulation.NONE);
    }

    /** Shows each payload message to a test, and drops it unless that passes. */
    private static Consumer<Channel> tap(Predicate<ByteBuf> keep) {
        return channel -> Rig.aboveCodec(channel, new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext ctx, Object message) {
                if (message instanceof ByteBuf bytes && !keep.test(bytes)) {
                    bytes.release();
                } else {
                    ctx.fireChannelRead(message);
                }
            }
        });
    }
}
