package io.dhuff.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Transport;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.server.DhuffServer;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** Servers and clients on loopback, with small socket buffers. After each test, no buffer may be left. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class SocketTestBase {
    static final String HOST = "127.0.0.1";
    static final Duration LONG = Duration.ofSeconds(50);

    final EventLoopGroup group = Transport.best().newGroup("test");
    final Events atServer = new Events();
    final Events atClient = new Events();

    /** The requests that the default server has taken on, for the test to answer. */
    final BlockingQueue<Call> calls = new LinkedBlockingQueue<>();

    private final UnpooledByteBufAllocator allocator = new UnpooledByteBufAllocator(true);
    private final List<DhuffServer> servers = new ArrayList<>();
    private final List<DhuffClient> clients = new ArrayList<>();

    record Call(String request, CompletableFuture<byte[]> reply) {
        void echo() {
            reply.complete(bytes(request));
        }
    }

    @AfterEach
    final void nothingLeaks() {
        clients.forEach(client ->
                client.shutdown(Duration.ZERO).exceptionally(cut -> null).join());
        servers.forEach(server -> server.shutdown(Duration.ZERO).join());
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
        assertEquals(
                0, allocator.metric().usedDirectMemory() + allocator.metric().usedHeapMemory(), "leaked bytes");
    }

    final void prepare(Channel channel) {
        channel.config().setAllocator(allocator);
        channel.config().setOption(ChannelOption.SO_SNDBUF, 128 << 10);
        channel.config().setOption(ChannelOption.SO_RCVBUF, 128 << 10);
    }

    final DhuffServer.Builder server() {
        return DhuffServer.builder()
                .eventLoops(group, Transport.best().serverChannel())
                .initializer(this::prepare)
                .listener(atServer)
                .requestHandler((connection, request) -> {
                    Call call = new Call(text(request), new CompletableFuture<>());
                    calls.add(call);
                    return call.reply();
                });
    }

    final DhuffClient.Builder client() {
        return DhuffClient.builder()
                .eventLoops(group, Transport.best().clientChannel())
                .initializer(this::prepare)
                .listener(atClient);
    }

    final DhuffServer start(DhuffServer.Builder builder) throws IOException {
        return start(builder, 0);
    }

    final DhuffServer start(DhuffServer.Builder builder, int port) throws IOException {
        DhuffServer server = builder.bind(port);
        servers.add(server);
        return server;
    }

    final DhuffClient connect(DhuffClient.Builder builder, DhuffServer server) {
        return connect(builder, server.address().getPort());
    }

    final DhuffClient connect(DhuffClient.Builder builder, int port) {
        DhuffClient client = builder.connect(HOST, port).join();
        clients.add(client);
        return client;
    }

    static Throwable failureOf(CompletableFuture<?> future) {
        return assertThrows(ExecutionException.class, future::get).getCause();
    }

    static DhuffException assertFault(ErrorCode code, Throwable failure) {
        DhuffException fault = assertInstanceOf(DhuffException.class, failure);
        assertEquals(code, fault.code(), fault::toString);
        return fault;
    }

    static void waitUntil(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(1);
        }
    }

    static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    static String text(byte[] bytes) {
        return new String(bytes, UTF_8);
    }

    static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(length).nextBytes(bytes);
        return bytes;
    }

    static class Events implements ConnectionListener {
        final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
        final BlockingQueue<DhuffConnection> opened = new LinkedBlockingQueue<>();
        final BlockingQueue<Optional<Throwable>> closed = new LinkedBlockingQueue<>();
        final BlockingQueue<Throwable> unopened = new LinkedBlockingQueue<>();

        /** If set, each message pauses its connection until this completes. */
        volatile CompletableFuture<Void> work;

        @Override
        public void onMessage(DhuffConnection connection, byte[] message) {
            if (work != null) {
                connection.pauseUntil(work);
            }
            messages.add(text(message));
        }

        @Override
        public void onOpen(DhuffConnection connection) {
            opened.add(connection);
        }

        @Override
        public void onClose(DhuffConnection connection, Throwable failure) {
            closed.add(Optional.ofNullable(failure));
        }

        @Override
        public void onOpenFailed(SocketAddress peer, Throwable failure) {
            unopened.add(failure);
        }
    }
}
