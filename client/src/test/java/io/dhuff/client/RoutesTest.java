package io.dhuff.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import com.google.protobuf.Int32Value;
import com.google.protobuf.StringValue;
import io.dhuff.Carrier;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
import io.dhuff.messaging.Route;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import io.dhuff.server.ServerCall;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class RoutesTest extends SocketTestBase {
    private static final Route<StringValue, Int32Value> LENGTH =
            Route.of("length", StringValue.parser(), Int32Value.parser());
    private static final Route<StringValue, StringValue> SLOW = textRoute("slow");
    private static final StringValue WORD = StringValue.of("word");

    private final BlockingQueue<SlowCall> slowCalls = new LinkedBlockingQueue<>();

    private record SlowCall(ServerCall call, String request, CompletableFuture<StringValue> reply) {}

    private static Route<StringValue, StringValue> textRoute(String name) {
        return Route.of(name, StringValue.parser(), StringValue.parser());
    }

    /** The slow route is answered by the test, or gives up when it is cancelled. */
    private DhuffServer.Builder routed() {
        return server().route(
                        LENGTH,
                        (call, text) ->
                                completedFuture(Int32Value.of(text.getValue().length())))
                .route(SLOW, (call, text) -> {
                    CompletableFuture<StringValue> reply = new CompletableFuture<>();
                    call.cancelled().thenRun(() -> reply.cancel(false));
                    slowCalls.add(new SlowCall(call, text.getValue(), reply));
                    return reply;
                });
    }

    @ParameterizedTest
    @EnumSource
    void routesAndByteRequestsShareAConnection(Carrier carrier) throws Exception {
        DhuffClient client = connect(
                client().context(DhuffContext.forClient().carrier(carrier).build()),
                start(routed().context(DhuffContext.forServer().carrier(carrier).build())));
        CompletableFuture<StringValue> slow = client.request(SLOW, WORD);
        CompletableFuture<byte[]> plain = client.request(bytes("plain"));
        assertEquals(4, client.request(LENGTH, WORD).join().getValue());
        calls.take().echo();
        slowCalls.take().reply().complete(StringValue.of("late"));
        assertEquals("plain", text(plain.join()));
        assertEquals("late", slow.join().getValue());
        assertEquals(3, client.connection().sent().messages(), "notices are not counted");
        assertEquals(3, client.connection().received().messages());
    }

    @Test
    void eachStatusReachesTheClient() throws Exception {
        Route<StringValue, StringValue> refuse = textRoute("refuse");
        DhuffClient client = connect(client(), start(server().route(refuse, (call, name) -> {
            throw new RequestException(Status.valueOf(name.getValue()), "because");
        })));
        for (Status status : Status.values()) {
            RequestException failure = assertStatus(status, client.request(refuse, StringValue.of(status.name())));
            assertEquals("because", failure.getMessage());
        }
        RequestException crash = assertStatus(Status.INTERNAL, client.request(refuse, StringValue.of("a secret")));
        assertEquals("the server's handler failed with java.lang.IllegalArgumentException", crash.getMessage());
    }

    @Test
    void aWrongRouteOrTypeFailsOnlyItsRequest() throws Exception {
        Route<StringValue, BytesValue> binary = Route.of("binary", StringValue.parser(), BytesValue.parser());
        BytesValue notText = BytesValue.of(ByteString.copyFrom(new byte[] {-1}));
        DhuffClient client =
                connect(client(), start(routed().route(binary, (call, unused) -> completedFuture(notText))));
        assertEquals(
                "this server has no route missing",
                assertStatus(Status.UNIMPLEMENTED, client.request(textRoute("missing"), WORD))
                        .getMessage());
        assertStatus(
                Status.INVALID_ARGUMENT,
                client.request(Route.of("length", BytesValue.parser(), Int32Value.parser()), notText));
        assertStatus(Status.INTERNAL, client.request(textRoute("binary"), WORD));
        assertEquals(4, client.request(LENGTH, WORD).join().getValue());
    }

    @Test
    void theHandlerHearsOfACancellationATimeoutAndALostConnection() throws Exception {
        DhuffClient client = connect(client(), start(routed()));
        CompletableFuture<StringValue> cancelled = client.request(SLOW, WORD);
        ServerCall first = slowCalls.take().call();
        assertFalse(first.isCancelled());
        cancelled.cancel(false);
        first.cancelled().join();

        assertInstanceOf(TimeoutException.class, failureOf(client.request(SLOW, WORD, Duration.ofMillis(1))));
        slowCalls.take().call().cancelled().join();

        client.request(SLOW, WORD);
        ServerCall last = slowCalls.take().call();
        client.request(LENGTH, WORD).join();
        assertFalse(last.isCancelled(), "it may have the number of a cancelled request");
        client.shutdown(Duration.ZERO);
        last.cancelled().join();
    }

    @Test
    void cancellationsReachAServerAtItsCap() throws Exception {
        DhuffClient client = connect(client(), start(routed().maxConcurrentRequests(2)));
        List<CompletableFuture<StringValue>> replies = IntStream.range(0, 4)
                .mapToObj(index -> client.request(SLOW, StringValue.of("r" + index)))
                .toList();
        assertEquals("r0", slowCalls.take().request());
        assertEquals("r1", slowCalls.take().request());
        replies.get(2).cancel(false);
        replies.get(0).cancel(false);
        assertEquals("r3", slowCalls.take().request(), "r2 was cancelled before it began");
    }

    @Test
    void aMessageDoesNotOvertakeRequestsThatWaitForAPlace() throws Exception {
        List<Integer> startedBeforeMessage = new ArrayList<>();
        DhuffClient client = connect(
                client(),
                start(routed().maxConcurrentRequests(1)
                        .listener((connection, message) -> startedBeforeMessage.add(slowCalls.size()))));
        client.request(SLOW, WORD);
        client.request(SLOW, WORD);
        client.send(bytes("after"));
        CompletableFuture<Void> confirmed = client.connection().confirm();
        SlowCall first = slowCalls.take();
        waitUntil(() -> first.call().connection().received().messages() == 3);
        assertFalse(confirmed.isDone());
        first.reply().complete(WORD);
        confirmed.join();
        assertEquals(List.of(1), startedBeforeMessage);
    }

    @Test
    void aMessageBehindWaitingRequestsSurvivesALostConnection() throws Exception {
        DhuffClient client = connect(client(), start(routed().maxConcurrentRequests(1)));
        client.request(SLOW, WORD);
        client.request(SLOW, WORD);
        client.send(bytes("after"));
        DhuffConnection connection = slowCalls.take().call().connection();
        waitUntil(() -> connection.received().messages() == 3);
        connection.channel().pipeline().firstContext().close();
        atServer.closed.take();
        assertEquals(List.of("after"), List.copyOf(atServer.messages));
    }

    @Test
    void aServerThatHasStoppedReadingStillNoticesThatItsClientIsGone() throws Exception {
        DhuffClient client =
                connect(client().heartbeat(Duration.ofMillis(100)), start(routed().maxConcurrentRequests(1)));
        client.request(SLOW, WORD);
        client.request(SLOW, WORD);
        client.send(bytes("first"));
        client.send(bytes("second")).join();
        ServerCall call = slowCalls.take().call();
        client.connection().channel().pipeline().firstContext().close();
        call.cancelled().join();
        atServer.closed.take();
        assertEquals(List.of("first", "second"), List.copyOf(atServer.messages));
    }

    @Test
    void waitingRequestsStayPutDuringAPauseAndBehindABacklog() throws Exception {
        DhuffClient client = connect(client(), start(routed().maxConcurrentRequests(1)));
        client.request(SLOW, WORD);
        client.request(SLOW, WORD);
        client.request(SLOW, WORD);
        client.send(bytes("after"));
        SlowCall first = slowCalls.take();
        DhuffConnection connection = first.call().connection();
        waitUntil(() -> connection.received().messages() == 4);

        CompletableFuture<Void> pause = new CompletableFuture<>();
        connection.pauseUntil(pause);
        first.reply().complete(WORD);
        waitUntil(() -> connection.sent().messages() == 1);
        assertTrue(slowCalls.isEmpty());
        pause.complete(null);

        CompletableFuture<Void> clientsPause = new CompletableFuture<>();
        client.connection().pauseUntil(clientsPause);
        slowCalls.take().reply().complete(StringValue.of(Base64.getEncoder().encodeToString(noise(3 << 20))));
        connection.channel().eventLoop().submit(() -> {}).sync();
        assertTrue(slowCalls.isEmpty());
        clientsPause.complete(null);
        slowCalls.take();
    }

    @Test
    void aRouteAddsAtMostTwoBytesToARequest() throws Exception {
        DhuffClient client = connect(client().heartbeat(Duration.ZERO), start(routed().heartbeat(Duration.ZERO)));
        DhuffConnection connection = client.connection();
        client.request(LENGTH, WORD).join();
        long start = connection.sent().wireBytes();
        client.request(LENGTH, WORD).join();
        long typedBytes = connection.sent().wireBytes() - start;
        client.request(WORD.toByteArray());
        calls.take();
        long plainBytes = connection.sent().wireBytes() - start - typedBytes;
        assertTrue(typedBytes <= plainBytes + 2, typedBytes + " against " + plainBytes);
    }

    @Test
    void onOpenCanAskAndEachNewConnectionNamesItsRoutesAgain() throws Exception {
        BlockingQueue<Integer> lengths = new LinkedBlockingQueue<>();
        Events subscriber = new Events() {
            @Override
            public void onOpen(DhuffConnection connection) {
                connection.request(LENGTH, WORD).thenAccept(length -> lengths.add(length.getValue()));
            }
        };
        connect(client().listener(subscriber).reconnect(Duration.ofMillis(1), Duration.ofMillis(5)), start(routed()));
        assertEquals(4, lengths.take());
        DhuffConnection serversEnd = atServer.opened.take();
        assertInstanceOf(UnsupportedOperationException.class, failureOf(serversEnd.request(LENGTH, WORD)));
        serversEnd.shutdown(LONG);
        assertEquals(4, lengths.take());
    }

    @Test
    void aNameIsServedOnce() {
        assertThrows(IllegalArgumentException.class, () -> routed().route(SLOW, (call, text) -> completedFuture(text)));
        assertThrows(IllegalArgumentException.class, () -> textRoute(""));
        assertThrows(IllegalArgumentException.class, () -> textRoute("x".repeat(256)));
    }

    static RequestException assertStatus(Status status, CompletableFuture<?> reply) {
        RequestException failure = assertInstanceOf(RequestException.class, failureOf(reply));
        assertEquals(status, failure.status(), failure::toString);
        return failure;
    }
}
