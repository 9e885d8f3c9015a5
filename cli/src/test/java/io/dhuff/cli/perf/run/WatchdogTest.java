package io.dhuff.cli.perf.run;

import static io.dhuff.cli.perf.result.Plan.Direction.BOTH;
import static io.dhuff.cli.perf.result.Plan.Direction.FORWARD;
import static io.dhuff.cli.perf.run.Rig.RANDOM;
import static io.dhuff.cli.perf.run.Rig.SECOND;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.Split;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Simulation;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.TaggedMessage;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.util.ReferenceCountUtil;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A peer that only heartbeats is given up, and one that is merely slow is not. The rig's timeout is 30 s. */
class WatchdogTest {
    private static final String REASON = "took no part in the test";

    private final Rig rig = new Rig();

    @AfterEach
    void close() {
        rig.close();
    }

    static Stream<Arguments> phases() {
        return Arrays.stream(Control.values())
                .filter(kind -> kind != Control.STOP)
                .flatMap(kind -> Stream.of(Arguments.of(kind, Carrier.BYTES), Arguments.of(kind, Carrier.LEVELS)))
                .filter(phase -> phase.get()[1] == Carrier.BYTES || phase.get()[0] == Control.END);
    }

    @ParameterizedTest
    @MethodSource("phases")
    void aServerThatOnlyHeartbeatsIsGivenUpInAnyPhase(Control phase, Carrier carrier) throws Exception {
        rig.serverLink = Rig.patientLink(DhuffContext.forServer(), carrier);
        rig.clientLink = Rig.link(DhuffContext.forClient(), carrier);
        boolean[] silent = {false};
        rig.atServer = channel -> Rig.aboveCodec(channel, new FallsSilent(phase, silent));
        String error = client().run().error();

        assertTrue(error.startsWith("the server " + REASON), error);
        assertSoon(rig.serverChannels.get(0));
    }

    @ParameterizedTest
    @MethodSource("phases")
    void aClientThatOnlyHeartbeatsIsDroppedInAnyPhase(Control phase, Carrier carrier) throws Exception {
        rig.serverLink = Rig.link(DhuffContext.forServer(), carrier);
        rig.clientLink = Rig.patientLink(DhuffContext.forClient(), carrier);
        boolean[] silent = {false};
        CompletableFuture<String> told = new CompletableFuture<>();
        rig.atClient = channel -> {
            Rig.aboveCodec(channel, new FallsSilent(phase, silent));
            Rig.aboveCodec(channel, new ChannelInboundHandlerAdapter() {
                @Override
                public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
                    told.complete(cause.getMessage());
                    ctx.fireExceptionCaught(cause);
                }
            });
        };
        client().run();

        assertTrue(told.getNow("not told").contains("the client " + REASON), told::join);
        assertSoon(rig.serverChannels.get(0));
    }

    @Test
    void aClientThatNeverMakesItsOtherConnectionsIsDropped() throws Exception {
        CompletableFuture<Void> left = new CompletableFuture<>();
        rig.connect(
                channel -> {
                    rig.clientLink.addTo(channel.pipeline(), 0);
                    Plan plan = Rig.plan(FORWARD, 2, RANDOM, Rig.seconds(5), 0);
                    channel.pipeline().addLast(new FallsSilent(Control.READY, new boolean[1]));
                    channel.writeAndFlush(Control.REQUEST.withJson(new Control.Request(Control.VERSION, 1, 0, plan)));
                    channel.closeFuture().addListener(closed -> rig.execute(() -> left.complete(null)));
                },
                reason -> {});
        rig.await(left);

        assertTrue(rig.await(rig.served.get(0).ended).error().contains(REASON));
        assertSoon(rig.serverChannels.get(0));
    }

    @ParameterizedTest
    @CsvSource({"FORWARD, 0", "REVERSE, 0", "BOTH, 1"})
    void aPaceOfOneMessageInTwoMinutesIsNoSilence(Plan.Direction direction, int intervalSeconds) throws Exception {
        Plan.Pace pace = new Plan.Pace(0, 1 / 120.0);
        Plan plan = new Plan(
                direction, 1, false, RANDOM, Rig.seconds(300), pace, 0, intervalSeconds * SECOND, Simulation.NONE);
        Rig.Recorder test = rig.run(plan);

        assertNull(test.outcome().error());
        assertEquals(3, test.received().counts().messages());
    }

    @ParameterizedTest
    @CsvSource({"FORWARD", "REVERSE"})
    void aMessageThatTakesLongerThanTheTimeoutIsNoSilence(Plan.Direction direction) throws Exception {
        rig.throttle(1200, 0);
        PayloadSpec payload = new PayloadSpec(PayloadSpec.Kind.RANDOM, 16_384, null);
        Plan.Extent two = new Plan.Extent(0, 0, 2);
        Rig.Recorder test = rig.run(
                new Plan(direction, 1, false, payload, two, Plan.Pace.UNLIMITED, 0, 10 * SECOND, Simulation.NONE));

        assertNull(test.outcome().error());
        assertTrue(test.received().seconds() > 200);
    }

    private Client client() throws Exception {
        Corpus corpus = Corpus.read(
                "-",
                MessageFiles.plain(List.of("-"), Split.LINES, new ByteArrayInputStream("a line\n".getBytes(UTF_8))));
        PayloadSpec payload = new PayloadSpec(PayloadSpec.Kind.FILE, 0, corpus.id());
        Plan plan = new Plan(
                BOTH, 1, false, payload, Rig.seconds(2), new Plan.Pace(0, 5), 0, SECOND, Simulation.NONE, 0, true);
        return new Client(rig, rig.clientLink, new Client.Order(plan, corpus, 1, true, 0), Observer.NONE, note -> {});
    }

    private static void assertSoon(Channel channel) {
        assertEquals(47, channel.eventLoop().ticker().nanoTime() / 1e9, 17);
    }

    /** From a control message on, no message gets through either way. The codec below goes on as before. */
    private static final class FallsSilent extends ChannelDuplexHandler {
        private final Control phase;
        private final boolean[] silent;

        FallsSilent(Control phase, boolean[] silent) {
            this.phase = phase;
            this.silent = silent;
        }

        @Override
        public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
            if (swallows(message)) {
                promise.trySuccess();
            } else {
                ctx.write(message, promise);
            }
        }

        @Override
        public void channelRead(ChannelHandlerContext ctx, Object message) {
            if (!swallows(message)) {
                ctx.fireChannelRead(message);
            }
        }

        private boolean swallows(Object message) {
            silent[0] |= message instanceof TaggedMessage tagged && Control.of(tagged.tag()) == phase;
            if (silent[0]) {
                ReferenceCountUtil.release(message);
            }
            return silent[0];
        }
    }
}
