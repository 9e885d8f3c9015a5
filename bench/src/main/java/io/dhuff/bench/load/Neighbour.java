package io.dhuff.bench.load;

import io.dhuff.Carrier;
import io.dhuff.client.DhuffClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A client's round trips while one hostile peer shares its server's event loop: {@code Neighbour [JAR] [ATTACK]...}.
 * With a jar, the server is that build. Requests go at fixed times, answered or not, so a stall counts for its whole length.
 */
public final class Neighbour {
    private static final double TARGET_MILLIS = 20;
    private static final int REQUESTS = 10_000;
    private static final long INTERVAL_NANOS = 1_000_000;
    private static final Duration WARM_UP = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private Neighbour() {}

    public static void main(String[] args) {
        Load.runAndExit(() -> {
            Path jar = args.length > 0 && args[0].endsWith(".jar") ? Path.of(args[0]) : null;
            List<Attack> named = Stream.of(args)
                    .skip(jar == null ? 0 : 1)
                    .map(name -> Attack.valueOf(name.toUpperCase(Locale.ROOT)))
                    .toList();
            System.out.println("                          round trip, ms       the server took from the hostile peer");
            System.out.println("attack                    p50     p99     max  wire MB  decoded MB  changes");
            HostilePeer hostile = new HostilePeer();
            double worst = 0;
            for (Attack attack : named.isEmpty() ? List.of(Attack.values()) : named) {
                hostile.prepare(attack);
                worst = Math.max(worst, measure(attack, hostile, jar));
            }
            Load.check(worst < TARGET_MILLIS, "a 99th percentile is %.1f ms".formatted(worst));
            return null;
        });
    }

    /** Each attack meets a new server, which has no tables from an earlier one. Returns the 99th percentile. */
    private static double measure(Attack attack, HostilePeer hostile, @Nullable Path jar) throws Exception {
        try (ChildProcess server = new ChildProcess(OneLoopServer.class, jar)) {
            DhuffClient client = DhuffClient.builder()
                    .heartbeat(Duration.ZERO)
                    .requestTimeout(PATIENCE)
                    .connect(Load.LOOPBACK, Integer.parseInt(server.ask(Carrier.BYTES.name())))
                    .join();
            int port = Integer.parseInt(server.ask(attack.carrier.name()));
            if (attack.carrier == Carrier.LEVELS) {
                // The line's code is loaded and compiled once in a server's life, and that is no peer's doing.
                long warmNanos = System.nanoTime() + WARM_UP.toNanos();
                hostile.run(Attack.LEVELS_HOPELESS_BLOCKS, port, () -> System.nanoTime() < warmNanos);
            }
            roundTripMillis(client, INTERVAL_NANOS / 4, () -> {});

            long[] before = totals(server);

            AtomicBoolean goOn = new AtomicBoolean(true);
            FutureTask<?> attacking = new FutureTask<>(() -> {
                hostile.run(attack, port, goOn::get);
                return null;
            });
            new Thread(attacking, "hostile").start();
            double[] millis = roundTripMillis(client, INTERVAL_NANOS, () -> {
                goOn.set(false);
            });
            attacking.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            long[] totals = totals(server);
            Arrays.setAll(totals, i -> totals[i] - before[i]);
            Load.check(attack == Attack.NONE || totals[0] > 100_000, attack + " did not reach the server");
            double p99 = millis[REQUESTS * 99 / 100];
            System.out.printf(
                    "%-23s %5.1f %7.1f %7.1f %8.1f %11.0f %8d%n",
                    attack.name().toLowerCase(Locale.ROOT),
                    millis[REQUESTS / 2],
                    p99,
                    millis[REQUESTS - 1],
                    totals[0] / 1e6,
                    totals[1] / 1e6,
                    totals[2]);
            return p99;
        }
    }

    private static long[] totals(ChildProcess server) throws Exception {
        return Stream.of(server.ask(OneLoopServer.TOTALS).split(" ", -1))
                .mapToLong(Long::parseLong)
                .toArray();
    }

    /** Returns them sorted. */
    private static double[] roundTripMillis(DhuffClient client, long intervalNanos, Runnable allSent) {
        double[] millis = new double[REQUESTS];
        CompletableFuture<?>[] replies = new CompletableFuture<?>[REQUESTS];
        long startNanos = System.nanoTime();
        for (int i = 0; i < REQUESTS; i++) {
            int index = i;
            long dueNanos = startNanos + i * intervalNanos;
            while (System.nanoTime() < dueNanos) {
                LockSupport.parkNanos(dueNanos - System.nanoTime());
            }
            replies[i] =
                    client.request(Load.trade(i)).thenRun(() -> millis[index] = (System.nanoTime() - dueNanos) / 1e6);
        }
        allSent.run();
        CompletableFuture.allOf(replies).join();
        Arrays.sort(millis);
        return millis;
    }
}
