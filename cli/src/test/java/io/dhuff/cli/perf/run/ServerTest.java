package io.dhuff.cli.perf.run;

import static io.dhuff.cli.perf.result.Plan.Direction.BOTH;
import static io.dhuff.cli.perf.result.Plan.Direction.FORWARD;
import static io.dhuff.cli.perf.result.Plan.Direction.REVERSE;
import static io.dhuff.cli.perf.run.Rig.RANDOM;
import static io.dhuff.cli.perf.run.Rig.SECOND;
import static io.dhuff.cli.perf.run.Rig.plan;
import static io.dhuff.cli.perf.run.Rig.seconds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.Split;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Simulation;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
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

class ServerTest {
    private static final Plan SHORT = plan(FORWARD, 1, RANDOM, new Plan.Extent(0, 0, 5), 0);

    private Rig rig = new Rig();

    @AfterEach
    void close() {
        rig.close();
    }

    /** A client freezes or dies just as it would send or take a control message; with none, before its handshake. */
    static Stream<Arguments> phases() {
        Stream<Control> kinds =
                Arrays.stream(Control.values()).filter(kind -> kind != Control.STOP && kind != Control.PING);
        return Stream.concat(Stream.of((Control) null), kinds)
                .flatMap(kind -> Stream.of(Arguments.of(kind, true), Arguments.of(kind, false)));
    }

    @ParameterizedTest
    @MethodSource("phases")
    void aClientKilledOrSuspendedInAnyPhaseIsDroppedAndTheNextIsServed(Control phase, boolean killed) throws Exception {
        Corpus corpus = Corpus.read(
                "-",
                MessageFiles.plain(List.of("-"), Split.LINES, new ByteArrayInputStream("a line\n".getBytes(UTF_8))));
        PayloadSpec payload = new PayloadSpec(PayloadSpec.Kind.FILE, 0, corpus.id());
        Plan plan =
                new Plan(BOTH, 1, false, payload, seconds(2), new Plan.Pace(0, 5), 0, SECOND, Simulation.NONE, 0, true);
        boolean[] stopped = {phase == null};
        rig.underClient = channel -> channel.pipeline().addLast(new ChannelDuplexHandler() {
            @Override
            public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
                if (!stopped[0]) {
                    ctx.write(message, promise);
                    return;
                }
                ReferenceCountUtil.release(message);
                promise.trySuccess();
                if (killed) {
                    ctx.close();
                }
            }

            @Override
            public void close(ChannelHandlerContext ctx, ChannelPromise promise) {
                // A suspended process keeps its sockets open: only the server can end them.
                if (killed || !stopped[0]) {
                    ctx.close(promise);
                } else {
                    ctx.channel().closeFuture().addListener(closed -> promise.trySuccess());
                }
            }
        });
        rig.atClient = channel -> Rig.aboveCodec(channel, new ChannelDuplexHandler() {
            @Override
            public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
                stopped[0] |= message instanceof TaggedMessage tagged && Control.of(tagged.tag()) == phase;
                ctx.write(message, promise);
            }

            @Override
            public void channelRead(ChannelHandlerContext ctx, Object message) {
                stopped[0] |= message instanceof TaggedMessage tagged && Control.of(tagged.tag()) == phase;
                ctx.fireChannelRead(message);
            }
        });
        rig.run(plan, corpus);
        assertTrue(stopped[0]);
        rig.underClient = channel -> {};
        rig.atClient = channel -> {};

        assertNull(rig.run(plan, corpus).outcome().error());
        rig.awaitServerChannels();
        assertEquals(phase == null || phase == Control.REQUEST ? 1 : 2, rig.served.size());
        assertNull(rig.served.get(rig.served.size() - 1).outcome().error());
        if (rig.served.size() == 2) {
            assertNotNull(rig.await(rig.served.get(0).ended).error());
        }
    }

    @Test
    void servesOthersWhileATestIsOpenUpToItsLimit() throws Exception {
        for (int i = 1; i < Server.MAX_TESTS; i++) {
            assertEquals("READY", answerTo(request(i, 0)));
        }
        assertNull(rig.run(SHORT).outcome().error());
        assertEquals("READY", answerTo(request(99, 0)));

        assertEndsWith(
                "the server is busy with 16 tests", rig.run(SHORT).outcome().error());
    }

    @Test
    void aOneOffServerEndsAfterItsTestAndNotAfterAStray() throws Exception {
        rig = new Rig(true);
        assertEndsWith("REQUEST is malformed", answerTo("{"));
        rig.awaitServerChannels();
        assertFalse(rig.server.end().isDone());
        assertEquals(1, rig.strays.size());

        assertNull(rig.run(plan(REVERSE, 2, RANDOM, new Plan.Extent(0, 0, 5), 0))
                .outcome()
                .error());
        assertEquals(
                5,
                rig.await(rig.server.end()).flows().get(0).received().counts().messages());
        assertEndsWith(
                "the server is busy with its one test", rig.run(SHORT).outcome().error());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\":1|\"version\":2|the client speaks version 2 of the test, and the server 1",
                "\"streams\":2|\"streams\":129|the number of streams is 129; it must be 1 to 128",
                "\"connection\":0|\"connection\":2|there is no connection number 2",
                "\"connection\":0|\"connection\":1|there is no test for this connection to join",
                "\"messageBytes\":1000|\"messageBytes\":1048577|the message length is 1048577; it must be 1 to 1048576",
                "\"nanos\":5000000000|\"nanos\":601000000000|the test would take 601.0 s; the server allows 600.0 s",
                "\"nanos\":5000000000|\"nanos\":0|a test ends after one of a time, bytes or messages",
                "\"intervalNanos\":1000000000|\"intervalNanos\":1000000|the interval is 0.001 s; the server needs 0.1 s or more",
                "RANDOM|FILE|a file goes with the kind FILE, and with no other",
                "FORWARD|SIDEWAYS|REQUEST is malformed",
                "\"pace\"|\"other\"|REQUEST is malformed"
            })
    void aRequestBeyondALimitIsRefusedWithTheReason(String part, String changed, String reason) throws Exception {
        assertEndsWith(reason, answerTo(request(1, 0).replace(part, changed)));
        assertNull(rig.run(SHORT).outcome().error());
    }

    @Test
    void aClientOfAnotherProtocolIsNamedAsAStray() throws Exception {
        EmbeddedChannel channel = new EmbeddedChannel();
        rig.server.acceptAny(channel, (carrier, format) -> Rig.link(DhuffContext.forServer(), carrier));
        channel.writeInbound(Unpooled.copiedBuffer("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n", UTF_8));

        assertFalse(channel.isOpen());
        channel.finishAndReleaseAll();
        assertNull(rig.run(SHORT).outcome().error());
        assertTrue(rig.strays.get(0).startsWith("wrong magic"), rig.strays::toString);
    }

    private static String request(long cookie, int connection) {
        return new Gson()
                .toJson(new Control.Request(
                        Control.VERSION, cookie, connection, plan(FORWARD, 2, RANDOM, seconds(5), 0)));
    }

    /** Sends a request and then nothing more. Gives the kind of the answer, or the reason for the refusal. */
    private String answerTo(String request) throws InterruptedException {
        CompletableFuture<String> answer = new CompletableFuture<>();
        rig.connect(
                channel -> {
                    rig.clientLink.addTo(channel.pipeline(), 0);
                    channel.pipeline().addLast(new ChannelInboundHandlerAdapter() {
                        @Override
                        public void channelRead(ChannelHandlerContext ctx, Object message) {
                            answer.complete(
                                    Control.of(((TaggedMessage) message).tag()).name());
                            ReferenceCountUtil.release(message);
                        }

                        @Override
                        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
                            answer.complete(cause.getMessage());
                        }
                    });
                    channel.writeAndFlush(Control.REQUEST.with(Unpooled.copiedBuffer(request, UTF_8)));
                },
                answer::complete);
        return rig.await(answer);
    }

    private static void assertEndsWith(String end, String text) {
        assertTrue(text != null && text.endsWith(end), text);
    }
}
