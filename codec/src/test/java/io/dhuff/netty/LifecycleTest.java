package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPipelineException;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every way to end, in every state, and every call from inside every callback. */
class LifecycleTest extends PairTestBase {
    private static final DhuffContext FOR_CLIENT =
            forClient().codebook(TRADES).shareCodebook(true).build();
    private static final DhuffContext FOR_SERVER = forServer().build();

    enum Stage {
        INACTIVE,
        HANDSHAKING,
        AGREED,
        UNFLUSHED,
        STALLED,
        INSIDE_A_MESSAGE,
        CLOSING
    }

    enum Ending {
        CLOSE,
        CLOSE_TWICE,
        REMOVE,
        HANG_UP,
        FAILED_WRITE,
        BAD_INPUT,
        ABORT
    }

    static Stream<Arguments> stagesAndEndings() {
        return Stream.of(Stage.values())
                .flatMap(stage -> Stream.of(Ending.values()).map(end -> Arguments.of(stage, end)));
    }

    @ParameterizedTest
    @MethodSource("stagesAndEndings")
    void everyPromiseCompletesAndTheChannelEndsClosed(Stage stage, Ending ending) {
        List<Future<?>> futures = reach(stage);
        switch (ending) {
            case CLOSE -> futures.add(client.close());
            case CLOSE_TWICE -> futures.addAll(List.of(client.close(), client.close()));
            case REMOVE -> client.channel.pipeline().remove(client.handler);
            case HANG_UP -> client.hangUp();
            case FAILED_WRITE -> {
                client.socket.writeFailure = new IOException("broken pipe");
                client.socket.resume(client.channel);
                futures.add((stage == Stage.INACTIVE ? client.start() : client).send("doomed"));
            }
            case BAD_INPUT -> client.feed(hex("FF"));
            case ABORT -> futures.add(client.handler.abort(ErrorCode.INTERNAL_ERROR, "told to"));
        }
        client.advance(Duration.ofSeconds(10));
        assertFalse(client.channel.isOpen());
        futures.addAll(List.of(client.send("late"), client.handler.confirm(), client.handler.changeCodebook(READINGS)));
        client.channel.runPendingTasks();
        assertEquals(
                List.of(), futures.stream().filter(future -> !future.isDone()).toList());
        // A channel that never connected loses its handlers before they can be told.
        assertEquals(stage == Stage.INACTIVE && ending == Ending.HANG_UP ? 0 : 1, client.events.size());
        assertTrue(client.errors.size() <= 1, client.errors::toString);
        assertEquals(-1, client.channel.runScheduledPendingTasks(), "no timer is left");
    }

    private List<Future<?>> reach(Stage stage) {
        create(FOR_CLIENT, FOR_SERVER);
        server.start();
        if (stage != Stage.INACTIVE) {
            client.start();
        }
        if (stage.compareTo(Stage.AGREED) >= 0) {
            exchange();
        }
        List<Future<?>> futures = new ArrayList<>(List.of(client.handler.handshakeFuture()));
        if (stage == Stage.STALLED || stage == Stage.CLOSING) {
            client.socket.stall();
            futures.add(client.send(noise(300_000)));
        }
        futures.addAll(
                List.of(client.send("first"), client.handler.confirm(), client.handler.changeCodebook(READINGS)));
        if (stage == Stage.UNFLUSHED) {
            futures.add(client.channel.write(client.buffer("unflushed")));
        } else if (stage == Stage.INSIDE_A_MESSAGE) {
            client.feed(hex("E3 01 61"));
        } else if (stage == Stage.CLOSING) {
            futures.add(client.close());
        }
        return futures;
    }

    static Stream<Arguments> callbacksAndCalls() {
        return Stream.of("active", "event", "handshake", "read", "readComplete", "writability", "written", "confirmed")
                .flatMap(callback ->
                        Stream.of("write", "read", "close", "remove").map(call -> Arguments.of(callback, call)));
    }

    @ParameterizedTest
    @MethodSource("callbacksAndCalls")
    void anyCallFromAnyCallbackKeepsOrder(String callback, String call) {
        create(FOR_CLIENT, FOR_SERVER);
        List<String> written = new ArrayList<>();
        List<ChannelFuture> futures = new ArrayList<>();
        Consumer<String> write = message -> {
            written.add(message);
            futures.add(client.send(message));
        };
        boolean[] called = {false};
        client.onCallback = name -> {
            if (name.equals(callback) && client.channel.isActive() && !called[0]) {
                called[0] = true;
                switch (call) {
                    case "write" -> write.accept("from inside");
                    case "read" -> client.channel.read();
                    case "close" -> futures.add(client.close());
                    default -> client.channel.pipeline().remove(client.handler);
                }
            }
        };
        client.handler.handshakeFuture().addListener(done -> client.onCallback.accept("handshake"));
        List.of("one", noise(200_000), "three").forEach(write);
        futures.get(0).addListener(done -> client.onCallback.accept("written"));
        futures.add(client.handler.confirm().addListener(done -> client.onCallback.accept("confirmed")));
        trades(0, 3).forEach(server::send);
        client.start();
        server.start();
        exchange();

        assertTrue(called[0] && futures.stream().allMatch(Future::isDone));
        assertEquals(written.subList(0, server.messages.size()), server.messages);
        assertEquals(trades(0, client.messages.size()), client.messages);
        assertEquals(call.equals("write") || call.equals("read"), client.channel.isOpen());
        if (!call.equals("remove")) {
            assertEquals(written, server.messages);
        }
        assertEquals(List.of(), client.errors);
    }

    @Test
    void aCloseLetsEarlierWritesThroughEvenBeforeTheHandshake() {
        open(forClient(), forServer());
        ChannelFuture write = client.send(text(200_000));
        ChannelFuture closed = client.close();
        assertFalse(client.send("too late").isSuccess());
        exchange();
        assertTrue(write.isSuccess() && closed.isSuccess());
        assertEquals(List.of(text(200_000)), server.messages);
    }

    @Test
    void aCloseWithNothingToSendDoesNotWaitForTheHandshake() {
        open(forClient(), forServer());
        assertTrue(client.close().isSuccess());
        assertFalse(client.handler.handshakeFuture().isSuccess());
    }

    @Test
    void aFailedWriteCarriesItsCause() {
        connect();
        client.socket.writeFailure = new IOException("broken pipe");
        assertSame(client.socket.writeFailure, client.send("doomed").cause());
        assertFalse(client.channel.isOpen());
    }

    @Test
    void anAllocationMayFailAtAnyPoint() {
        for (int allowed = 0; ; allowed++) {
            create(forClient().acceptTags(true).build(), FOR_SERVER);
            client.allocationsLeft = allowed;
            List<ChannelFuture> writes = List.of(client.start().send("short"), client.send(text(150_000)));
            server.start().send(text(150_000));
            for (int round = 0; round < 3; round++) {
                pass(client, server);
                String bytes = new String(server.takeOutput(), ISO_8859_1);
                for (int from = 0; from < bytes.length() && client.channel.isOpen(); from += 20_000) {
                    client.channel.writeInbound(
                            server.buffer(bytes.substring(from, Math.min(bytes.length(), from + 20_000))));
                }
            }
            assertTrue(writes.stream().allMatch(Future::isDone));
            if (client.errors.isEmpty()) {
                assertEquals(List.of(text(150_000)), client.messages);
                assertTrue(allowed > 5);
                return;
            }
            DhuffException fault = client.assertFailed(ErrorCode.INTERNAL_ERROR);
            assertTrue(fault.getCause() instanceof OutOfMemoryError);
        }
    }

    @Test
    void aCloseThatIsUnderWayCannotBeCancelled() {
        connect();
        client.socket.stall();
        client.send("held up");
        ChannelFuture closed = client.close();
        closed.cancel(false);
        client.advance(Duration.ofSeconds(10));
        assertFalse(client.channel.isOpen());
        assertTrue(closed.isSuccess());
    }

    @Test
    void aHandlerAddedToALiveChannelStartsAtOnce() {
        create(FOR_CLIENT, FOR_SERVER);
        DhuffHandler handler = FOR_CLIENT.newHandler();
        EmbeddedChannel live = new EmbeddedChannel();
        live.pipeline().addLast(handler);
        live.writeAndFlush(client.buffer("hello"));
        server.start();
        for (int round = 0; round < 3; round++) {
            for (Object bytes = live.readOutbound(); bytes != null; bytes = live.readOutbound()) {
                server.channel.writeInbound(bytes);
            }
            live.writeInbound(Unpooled.wrappedBuffer(server.takeOutput()));
        }
        assertEquals(List.of("hello"), server.messages);
        assertThrows(
                ChannelPipelineException.class, () -> server.channel.pipeline().addLast(handler));
        live.finishAndReleaseAll();
    }
}
