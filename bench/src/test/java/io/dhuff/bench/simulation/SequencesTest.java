package io.dhuff.bench.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.dhuff.bench.simulation.Move.Cue;
import io.dhuff.bench.simulation.Move.Verb;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SequencesTest {
    private static final Sequences HONEST = new Sequences(pipeline -> {});

    @Test
    void noSequenceBreaksARule() {
        HONEST.search(0, 1000).forEach((violation, seeds) -> fail(HONEST.explain(seeds.get(0), violation, true)));
    }

    @Test
    void aHeartbeatThatMeetsAResetReportsTheUnreadInputAsLost() {
        assertHolds(
                Map.of(Knob.CLIENT_HEARTBEAT, 1),
                new Move(false, Cue.ON_READ, Verb.PAUSE, 0),
                server(Verb.WRITE, 10),
                server(Verb.WRITE, 10),
                server(Verb.FLUSH, 0),
                client(Verb.WAIT, 10),
                server(Verb.PAUSE, 0),
                client(Verb.WRITE, 10),
                client(Verb.CLOSE, 0),
                client(Verb.WAIT, 3500));
    }

    @Test
    void aPauseHoldsThoughAHeartbeatMeetsAReset() {
        assertHolds(
                Map.of(Knob.CLIENT_HEARTBEAT, 1, Knob.EPOLL, 1),
                client(Verb.WAIT, 10),
                server(Verb.PAUSE, 0),
                client(Verb.WRITE, 10),
                client(Verb.CLOSE, 0),
                client(Verb.WAIT, 15_000));
    }

    @Test
    void aStallAtTheEndOfTheHandshakeIsNotHeldAgainstThePeer() {
        for (int millis : new int[] {2500, 4500}) {
            assertHolds(Map.of(Knob.CLIENT_HEARTBEAT, 1), new Move(false, Cue.ON_HANDSHAKE, Verb.STALL, millis));
        }
    }

    @Test
    void aPauseHoldsThoughTheAnswerToItsMessageMeetsAReset() {
        assertHolds(
                Map.of(Knob.LEVELS, 1),
                client(Verb.WAIT, 200),
                client(Verb.PAUSE, 0),
                server(Verb.WRITE, 4),
                server(Verb.CONFIRM, 0),
                server(Verb.REMOVE_HANDLER, 0),
                client(Verb.WAIT, 11_000));
    }

    @Test
    void outputKeepsItsOrderWhenAWriteEndsAfterAMove() {
        assertHolds(
                Map.of(Knob.FRAME_BYTES, 64),
                client(Verb.WAIT, 10),
                client(Verb.MOVE_TO_NEW_LOOP, 0),
                client(Verb.WRITE_VOID, 65_537),
                client(Verb.WRITE, 80_000));
    }

    @Test
    void aRemovedHandlerGivesBackTheOptionsThatItBorrowed() {
        assertHolds(
                Map.of(Knob.TAGS, 1, Knob.EPOLL, 1),
                client(Verb.WAIT, 10),
                client(Verb.WRITE_TAGGED, 1),
                server(Verb.WRITE, 10),
                client(Verb.CLOSE, 0),
                server(Verb.PAUSE, 0),
                server(Verb.FLUSH, 0),
                client(Verb.TURNS, 3),
                server(Verb.WRITE_VOID, 3),
                server(Verb.REMOVE_HANDLER, 0));
    }

    @Test
    void aVoidWriteAfterAReportGetsItsOwn() {
        assertHolds(
                Map.of(Knob.SERVER_HEARTBEAT, 1, Knob.HALF_CLOSURE, 1),
                client(Verb.WAIT, 10),
                client(Verb.WRITE, 10),
                server(Verb.SHUTDOWN_OUTPUT, 0),
                new Move(true, Cue.ON_READ, Verb.WRITE_VOID, 6),
                new Move(true, Cue.ON_READ, Verb.WRITE_VOID, 10),
                client(Verb.WAIT, 11_000));
    }

    private static void assertHolds(Map<Knob, Integer> knobs, Move... moves) {
        List<String> trace = new ArrayList<>();
        assertNull(HONEST.play(new Scenario(knobs, List.of(moves)), trace), () -> String.join("\n", trace));
    }

    private static Move client(Verb verb, int amount) {
        return new Move(false, Cue.NOW, verb, amount);
    }

    private static Move server(Verb verb, int amount) {
        return new Move(true, Cue.NOW, verb, amount);
    }

    @Test
    void aScenarioAlwaysPlaysTheSame() {
        for (long seed = 0; seed < 10; seed++) {
            List<String> first = new ArrayList<>();
            List<String> second = new ArrayList<>();
            HONEST.play(Dice.draw(seed), first);
            HONEST.play(Dice.draw(seed), second);
            assertEquals(first, second);
        }
    }

    @Test
    void aFailingScenarioShrinksToItsCause() {
        Sequences leaky = sabotaged(Rule.NOTHING_LEAKS);
        long seed = firstSeedThatBreaks(Rule.NOTHING_LEAKS);
        String report = leaky.explain(seed, leaky.play(Dice.draw(seed), null), false);
        assertTrue(report.contains(": write") && report.lines().count() <= 4, report);
    }

    @Test
    void aFloodThatIsDeliveredInOneTurnIsNoticed() {
        Scenario flood =
                new Scenario(Map.of(Knob.CLIENT_CODEBOOK, 1), List.of(client(Verb.FLOOD, 140), client(Verb.FLUSH, 0)));
        assertEquals(
                Rule.TURN_IS_BOUNDED,
                sabotaged(Rule.TURN_IS_BOUNDED).play(flood, null).rule());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "TURN_IS_BOUNDED")
    void eachRuleNoticesAHandlerThatBreaksIt(Rule rule) {
        assertTrue(firstSeedThatBreaks(rule) >= 0);
    }

    private static long firstSeedThatBreaks(Rule rule) {
        Sequences sequences = sabotaged(rule);
        return LongStream.range(0, 2000)
                .filter(seed -> sequences.search(seed, 1).keySet().stream().anyMatch(found -> found.rule() == rule))
                .findFirst()
                .orElse(-1);
    }

    private static Sequences sabotaged(Rule rule) {
        return new Sequences(pipeline -> pipeline.addLast(new Saboteur(rule)));
    }

    /** Sits between the codec and the application. */
    private static final class Saboteur extends ChannelDuplexHandler {
        private final Rule rule;
        private final List<Object> hoard = new ArrayList<>();

        Saboteur(Rule rule) {
            this.rule = rule;
        }

        @Override
        public void channelActive(ChannelHandlerContext ctx) {
            switch (rule) {
                case HEALTHY_PEER_IS_KEPT -> ctx.executor().schedule(() -> ctx.close(), 1, TimeUnit.SECONDS);
                case TIMERS_MOVE -> ctx.executor().schedule(() -> {}, 1, TimeUnit.SECONDS);
                case NOTHING_SPINS -> spin(ctx);
                case NO_STRANGE_ERROR -> ctx.fireExceptionCaught(new IllegalStateException());
                case EVENTS_ARE_IN_ORDER -> ctx.fireChannelInactive().fireChannelInactive();
                default -> {}
            }
        }

        private static void spin(ChannelHandlerContext ctx) {
            ctx.executor().execute(() -> spin(ctx));
        }

        @Override
        public void channelRead(ChannelHandlerContext ctx, Object message) {
            hoard.add(message);
            switch (rule) {
                case CONFIRMATION_IS_TRUE, LOSS_IS_REPORTED, HEALTHY_CONNECTION_DELIVERS ->
                    ReferenceCountUtil.release(message);
                case ARRIVALS_ARE_A_PREFIX ->
                    ctx.fireChannelRead(ReferenceCountUtil.retain(message)).fireChannelRead(message);
                case NOTHING_LEAKS -> ctx.fireChannelRead(ReferenceCountUtil.retain(message));
                case TURN_IS_BOUNDED ->
                    ctx.executor().schedule(() -> hoard.forEach(ctx::fireChannelRead), 1, TimeUnit.SECONDS);
                case PAUSE_HOLDS -> {
                    ctx.fireChannelRead(message);
                    ctx.read();
                }
                default -> ctx.fireChannelRead(message);
            }
        }

        @Override
        public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
            boolean tooLong = message instanceof ByteBuf bytes && bytes.readableBytes() > Contexts.MAX_MESSAGE_BYTES;
            boolean unseen = tooLong && (rule == Rule.REFUSAL_IS_REPORTED || rule == Rule.PROMISES_COMPLETE);
            ctx.write(message, unseen ? ctx.newPromise() : promise);
        }

        @Override
        public void close(ChannelHandlerContext ctx, ChannelPromise promise) {
            if (rule == Rule.CLOSE_DELIVERS) {
                ctx.channel().unsafe().close(promise);
            } else {
                ctx.close(promise);
            }
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
            if (rule == Rule.HALF_CLOSE_KEEPS_THE_REPLY && event instanceof ChannelInputShutdownEvent) {
                ctx.close();
            }
            ctx.fireUserEventTriggered(event);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            if (rule != Rule.DEAD_PEER_IS_DROPPED) {
                ctx.fireExceptionCaught(cause);
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext ctx) {
            if (rule != Rule.DEAD_PEER_IS_DROPPED) {
                ctx.fireChannelInactive();
            }
        }
    }
}
