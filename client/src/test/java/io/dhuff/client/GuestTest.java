package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.client.SocketTestBase.Events;
import io.dhuff.server.DhuffServer;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.util.internal.InternalThreadLocalMap;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Connecting by name, and what is left afterwards. That takes a JVM with its own file of hosts, and no other threads. */
final class GuestTest {
    @Test
    void connectsByNameAndLeavesNothingBehind(@TempDir Path folder) throws Exception {
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.2 two.test\n127.0.0.1 two.test localhost\n");
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Djdk.net.hosts.file=" + hosts,
                        "-Djava.util.concurrent.ForkJoinPool.common.parallelism=2",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Application.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = process.waitFor(60, TimeUnit.SECONDS);
            assertTrue(ended && process.exitValue() == 0, Files.readString(output));
        } finally {
            process.destroyForcibly();
        }
    }

    static final class Application {
        private Application() {}

        public static void main(String[] args) throws Exception {
            Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
                failure.printStackTrace();
                System.exit(1);
            });
            int port;
            try (DhuffServer server = DhuffServer.builder()
                    .requestHandler((connection, request) -> CompletableFuture.completedFuture(request))
                    .bind(0)) {
                port = server.address().getPort();
                triesEachAddress(port);
                leavesTheNameToAProxy(server.address());
            }
            reportsOneFailureForAllAddresses(port);
            assertInstanceOf(UnknownHostException.class, SocketTestBase.failureOf(client().connect("none.test", port)));

            assertEquals(0, ForkJoinPool.commonPool().getPoolSize(), "threads of the common pool");
            assertNull(InternalThreadLocalMap.getIfSet(), "Netty's thread-locals");
            SocketTestBase.waitUntil(() -> Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().matches("dhuff-(client|server|lookup).*")));
            System.exit(0);
        }

        /** Where nothing answers at 127.0.0.2, not even to refuse, the short timeout moves on. */
        private static DhuffClient.Builder client() {
            return DhuffClient.builder().initializer(channel -> channel.config().setConnectTimeoutMillis(3000));
        }

        private static void triesEachAddress(int port) {
            Events events = new Events();
            try (DhuffClient client =
                    client().listener(events).connect("two.test", port).join()) {
                assertEquals(3, client.request(new byte[3]).join().length);
                assertEquals(List.of(), List.copyOf(events.unopened));
            }
        }

        private static void reportsOneFailureForAllAddresses(int port) {
            Events events = new Events();
            Throwable failure =
                    SocketTestBase.failureOf(client().listener(events).connect("two.test", port));
            assertInstanceOf(ConnectException.class, failure);
            assertEquals(1, failure.getSuppressed().length);
            assertEquals(List.of(failure), List.copyOf(events.unopened));
        }

        private static void leavesTheNameToAProxy(InetSocketAddress proxy) {
            List<SocketAddress> asked = new ArrayList<>();
            DhuffClient.builder()
                    .initializer(channel -> channel.pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
                        @Override
                        public void connect(
                                ChannelHandlerContext ctx,
                                SocketAddress remote,
                                SocketAddress local,
                                ChannelPromise promise) {
                            asked.add(remote);
                            ctx.connect(proxy, local, promise);
                        }
                    }))
                    .connect("hidden.test", 7070)
                    .join()
                    .close();
            assertEquals(List.of(InetSocketAddress.createUnresolved("hidden.test", 7070)), asked);
        }
    }
}
