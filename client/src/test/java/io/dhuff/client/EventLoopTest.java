package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dhuff.codebook.Codebook;
import io.dhuff.internal.messaging.Loops;
import io.dhuff.internal.messaging.Transport;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.server.DhuffServer;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.BlockingOperationException;
import io.netty.util.concurrent.EventExecutor;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Nothing that an application does on an event loop makes it hang. */
final class EventLoopTest extends SocketTestBase {
    private final EventLoopGroup foreign = Transport.best().newGroup("foreign");

    @AfterEach
    void endForeignLoops() {
        Loops.end(foreign);
    }

    @Test
    void waitingForAnyFutureOrOneDerivedFromItThrowsOnEveryLoopOfItsGroup() throws Exception {
        DhuffServer server = start(server());
        DhuffClient client = connect(client(), server);
        DhuffConnection connection = client.connection();
        CompletableFuture<Void> never = new CompletableFuture<>();
        Codebook book = Codebook.of(new byte[][] {bytes("ab")}, new long[] {9});
        connection
                .channel()
                .eventLoop()
                .submit(() -> {
                    CompletableFuture<Void> alreadyReady = client.ready();
                    alreadyReady.join();
                    List.of(
                                    client.send(noise(300_000)),
                                    client.request(bytes("q")),
                                    client.ready(),
                                    client.closed(),
                                    connection.ready(),
                                    connection.confirm(),
                                    connection.changeCodebook(book),
                                    connection.closed(),
                                    server.closed(),
                                    alreadyReady.thenCompose(unused -> never))
                            .forEach(EventLoopTest::assertCannotWait);
                })
                .sync();
        for (EventExecutor loop : group) {
            loop.submit(() -> assertCannotWait(client.closed())).sync();
        }
    }

    private static void assertCannotWait(CompletableFuture<?> future) {
        for (CompletableFuture<?> each : List.of(
                future,
                future.thenApply(value -> 1).exceptionally(failure -> 2),
                future.minimalCompletionStage().thenRun(() -> {}).toCompletableFuture())) {
            assertThrows(BlockingOperationException.class, each::join);
            assertThrows(BlockingOperationException.class, each::get);
            assertThrows(BlockingOperationException.class, () -> each.get(1, TimeUnit.DAYS));
        }
    }

    @Test
    void loopOfAnotherGroupMayWait() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        var reply = foreign.submit(() -> client.request(bytes("q")).join());
        calls.take().echo();
        assertEquals("q", text(reply.get()));
    }

    @Test
    void closeReturnsAtOnceOnThePeersLoop() throws Exception {
        DhuffServer server = start(server());
        DhuffClient.Builder apart =
                client().eventLoops(foreign, Transport.best().clientChannel());
        DhuffClient first = connect(apart, server);
        first.send(bytes("last words"));
        atServer.opened.take().channel().eventLoop().submit(first::close).get(5, TimeUnit.SECONDS);
        first.closed().join();

        DhuffClient second = connect(apart, server);
        second.connection().channel().eventLoop().submit(server::close).get(5, TimeUnit.SECONDS);
        second.closed().join();
    }

    @Test
    void bindOnItsOnlyLoopThrows() {
        EventLoop loop = group.next();
        DhuffServer.Builder builder = server().eventLoops(loop, Transport.best().serverChannel());
        assertInstanceOf(
                BlockingOperationException.class,
                loop.submit(() -> builder.bind(0)).awaitUninterruptibly().cause());
    }

    @Test
    void connectionGoesOnWhenItsChannelsMoveToOtherLoops() throws Exception {
        DhuffClient client = connect(client(), start(server()));
        for (DhuffConnection end : List.of(atServer.opened.take(), client.connection())) {
            Channel channel = end.channel();
            channel.deregister().sync();
            foreign.register(channel).sync();
        }
        CompletableFuture<byte[]> reply = client.request(bytes("q"));
        calls.take().echo();
        assertEquals("q", text(reply.join()));
        client.shutdown(LONG).join();
        assertEquals(Optional.empty(), atServer.closed.take());
    }
}
