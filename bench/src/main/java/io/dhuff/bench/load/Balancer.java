package io.dhuff.bench.load;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.client.DhuffClient;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Two servers with different codebooks behind a real HAProxy, and one of them stopped under load: first with a drain,
 * then with none. Every request must be answered rightly or fail visibly, and none may be handled twice.
 */
public final class Balancer {
    private static final int CLIENTS = 16;
    private static final int IN_FLIGHT_EACH = 16;
    private static final int REQUESTS = 100_000;
    private static final String CONFIG = """
            global
              maxconn 256
            defaults
              mode tcp
              timeout connect 1s
              timeout client 60s
              timeout server 60s
              retries 3
              option redispatch 1
            listen dhuff
              bind 127.0.0.1:%d
              balance roundrobin
              server a 127.0.0.1:%d check inter 500ms
              server b 127.0.0.1:%d check inter 500ms
            """;

    private final Set<String> handled = ConcurrentHashMap.newKeySet();
    private final Set<String> notSent = ConcurrentHashMap.newKeySet();
    private final AtomicInteger issued = new AtomicInteger();
    private final AtomicInteger answered = new AtomicInteger();
    private final AtomicInteger failedInFlight = new AtomicInteger();
    private final CompletableFuture<Void> halfWay = new CompletableFuture<>();
    private final CompletableFuture<Void> stopping = new CompletableFuture<>();
    private final CompletableFuture<Void> finished = new CompletableFuture<>();
    private final AtomicInteger ended = new AtomicInteger();

    private Balancer() {}

    public static void main(String[] args) {
        Load.runAndExit(() -> {
            System.out.println("stopped   requests  answered  refused unsent  failed in flight");
            new Balancer().run("drained", Duration.ofSeconds(10));
            new Balancer().run("cut", Duration.ZERO);
            return null;
        });
    }

    private void run(String name, Duration grace) throws IOException, InterruptedException {
        Path config = Files.createTempFile("dhuff-haproxy", ".cfg");
        try (DhuffServer first = server(0, true);
                DhuffServer second = server(5_000_000, false)) {
            int port = freePort();
            Files.writeString(
                    config,
                    CONFIG.formatted(
                            port, first.address().getPort(), second.address().getPort()));
            Process haproxy = new ProcessBuilder("haproxy", "-db", "-q", "-f", config.toString())
                    .inheritIO()
                    .start();
            try {
                drive(connect(port, haproxy), first, second, grace);
            } finally {
                haproxy.destroy();
                haproxy.waitFor();
            }
        } finally {
            Files.delete(config);
        }
        System.out.printf(
                "%-8s %9d %9d %15d %17d%n", name, REQUESTS, answered.get(), notSent.size(), failedInFlight.get());
        Load.check(notSent.stream().noneMatch(handled::contains), "a request that was reported unsent was handled");
        Load.check(grace.isZero() == failedInFlight.get() > 0, "requests in flight must fail on a cut, and only then");
    }

    private void drive(List<DhuffClient> clients, DhuffServer first, DhuffServer second, Duration grace) {
        Load.check(codebooksInUse(clients) == 2, "the clients should start with both servers' codebooks");
        for (DhuffClient client : clients) {
            for (int i = 0; i < IN_FLIGHT_EACH; i++) {
                next(client);
            }
        }
        CompletableFuture.anyOf(halfWay, finished).join();
        CompletableFuture<Void> stopped = first.shutdown(grace);
        if (!grace.isZero()) {
            stopping.complete(null);
        }
        stopped.join();
        finished.join();
        clients.forEach(client -> client.ready().join());
        Load.check(second.connections().size() == CLIENTS, "every client should end on the second server");
        Load.check(codebooksInUse(clients) == 1, "every client should end with the second server's codebook");
        clients.forEach(DhuffClient::close);
    }

    /** Keeps one request in flight. After a failure it waits for the client to be ready, as an application would. */
    private void next(DhuffClient client) {
        int number = issued.getAndIncrement();
        if (number >= REQUESTS) {
            return;
        }

        byte[] request = Load.trade(number);
        client.request(request)
                .handle((reply, failure) -> record(request, reply, failure))
                .thenCompose(unused -> client.ready())
                .thenRunAsync(() -> next(client), client.connection().channel().eventLoop())
                .exceptionally(failure -> {
                    finished.completeExceptionally(failure);
                    return null;
                });
    }

    private boolean record(byte[] request, byte[] reply, Throwable failure) {
        if (failure == null) {
            Load.check(Arrays.equals(request, reply), "a reply is wrong, or its request was handled twice");
            answered.incrementAndGet();
        } else if (failure instanceof DhuffException fault
                && fault.code() == ErrorCode.UNAVAILABLE
                && !fault.reportedByPeer()) {
            notSent.add(text(request));
        } else {
            Load.check(!(failure instanceof TimeoutException), "a request was lost in silence");
            failedInFlight.incrementAndGet();
        }
        return ended.incrementAndGet() == REQUESTS && finished.complete(null);
    }

    /**
     * It echoes a request, after 2 ms, the first time that either server sees it. From half-way the one that {@code
     * stops} holds its answers until it is stopping, so that some requests are certain to be in flight then.
     */
    private DhuffServer server(int firstTrade, boolean stops) throws IOException {
        return DhuffServer.builder()
                .context(DhuffContext.forServer()
                        .codebook(Load.codebook(firstTrade, 1000))
                        .shareCodebook(true)
                        .build())
                .requestHandler((connection, request) -> {
                    Executor later = task -> connection.channel().eventLoop().schedule(task, 2, TimeUnit.MILLISECONDS);
                    byte[] reply = handled.add(text(request)) ? request : new byte[0];
                    if (stops && issued.get() >= REQUESTS / 2) {
                        halfWay.complete(null);
                        return stopping.thenApplyAsync(unused -> reply, later);
                    }
                    return CompletableFuture.supplyAsync(() -> reply, later);
                })
                .bind(0);
    }

    private static List<DhuffClient> connect(int port, Process haproxy) throws InterruptedException {
        DhuffClient.Builder builder = DhuffClient.builder().reconnect(Duration.ofMillis(20), Duration.ofSeconds(1));
        List<DhuffClient> clients = new ArrayList<>();
        for (int failures = 0; clients.size() < CLIENTS; ) {
            try {
                clients.add(builder.connect(Load.LOOPBACK, port).join());
            } catch (CompletionException notUpYet) {
                Load.check(haproxy.isAlive() && ++failures < 100, "HAProxy did not start: " + notUpYet.getCause());
                Thread.sleep(100);
            }
        }
        return clients;
    }

    private static long codebooksInUse(List<DhuffClient> clients) {
        return clients.stream()
                .map(client -> client.connection().terms().sending().codebookHash())
                .distinct()
                .count();
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.US_ASCII);
    }
}
