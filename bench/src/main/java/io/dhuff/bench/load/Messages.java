package io.dhuff.bench.load;

import io.dhuff.client.DhuffClient;
import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** Ten million numbered messages through one connection, each compared on arrival; then a tenth as many requests. */
public final class Messages {
    private static final int REQUESTS_IN_FLIGHT = 256;

    private final Codebook codebook = Load.codebook(0, 2000);

    private Messages() {}

    public static void main(String[] args) {
        Load.runAndExit(() -> {
            int count = Load.count(args, 10_000_000, 100_000_000);
            Messages test = new Messages();
            test.run(count / 10, false);
            test.run(count / 100, true);
            System.out.println("kind        count  seconds  per second  live MB");
            for (boolean requests : new boolean[] {false, true}) {
                int most = requests ? count / 10 : count;
                System.out.println(test.run(most / 10, requests));
                System.out.println(test.run(most, requests));
            }
            return null;
        });
    }

    private String run(int count, boolean requests) throws IOException {
        AtomicLong arrived = new AtomicLong();
        try (DhuffServer server = DhuffServer.builder()
                        .context(DhuffContext.forServer().codebook(codebook).build())
                        .listener((connection, message) -> expect(arrived.getAndIncrement(), message))
                        .requestHandler((connection, request) -> CompletableFuture.completedFuture(request))
                        .bind(0);
                DhuffClient client = DhuffClient.builder()
                        .context(DhuffContext.forClient().codebook(codebook).build())
                        .connect(Load.LOOPBACK, server.address().getPort())
                        .join()) {
            long startNanos = System.nanoTime();
            if (requests) {
                request(client, count, arrived);
            } else {
                send(client, count);
            }
            double seconds = (System.nanoTime() - startNanos) / 1e9;
            Load.check(arrived.get() == count, "%d of %d arrived".formatted(arrived.get(), count));
            return "%-8s %8d %8.2f %11.0f %8.1f"
                    .formatted(
                            requests ? "requests" : "one-way", count, seconds, count / seconds, Load.liveBytes() / 1e6);
        }
    }

    private static void send(DhuffClient client, int count) {
        for (int i = 0; i < count; i++) {
            if (!client.isReady()) {
                client.ready().join();
            }
            client.send(Load.trade(i));
        }
        client.connection().confirm().join();
    }

    private static void request(DhuffClient client, int count, AtomicLong answered) {
        Queue<CompletableFuture<byte[]>> inFlight = new ArrayDeque<>();
        for (int next = 0; next < count || !inFlight.isEmpty(); ) {
            if (next < count && inFlight.size() < REQUESTS_IN_FLIGHT) {
                inFlight.add(client.request(Load.trade(next++)));
            } else {
                expect(answered.getAndIncrement(), inFlight.remove().join());
            }
        }
    }

    private static void expect(long number, byte[] message) {
        if (!Arrays.equals(Load.trade(number), message)) {
            throw new IllegalStateException("message " + number + " is wrong, lost or out of order");
        }
    }
}
