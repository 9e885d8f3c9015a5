package io.dhuff.bench.load;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.Field;
import com.google.protobuf.InvalidProtocolBufferException;
import io.dhuff.client.DhuffClient;
import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import io.dhuff.messaging.Route;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffMetrics;
import io.dhuff.server.DhuffServer;
import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What routes and meters cost, each beside the same work without them. A new server and client are made for each set of
 * rounds, since the threads that a connection lands on change its rate by more than either does.
 */
public final class Overheads {
    private static final Route<Field, Field> ECHO = Route.of("echo", Field.parser(), Field.parser());
    private static final long ROUND_NANOS = 100_000_000;
    private static final int WARM_UP_SETS = 3;
    private static final int SETS = 15;
    private static final int ROUNDS_IN_SET = 5;

    /** Protobuf's own {@code Field} stands in for an application's message. */
    private final List<Field> fields = IntStream.range(0, 256)
            .mapToObj(number -> Field.newBuilder()
                    .setNumber(number)
                    .setName("price_" + number * 7919 % 613)
                    .setTypeUrl("type.example/prices.Quote")
                    .build())
            .toList();

    private final List<byte[]> messages =
            fields.stream().map(Field::toByteArray).toList();
    private final Codebook codebook;

    private Overheads() {
        CodebookTrainer trainer = new CodebookTrainer();
        messages.forEach(trainer::add);
        codebook = trainer.train();
    }

    public static void main(String[] args) {
        Load.runAndExit(() -> {
            Overheads test = new Overheads();
            for (int set = 0; set < WARM_UP_SETS; set++) {
                test.measure(new Rounds(), new Rounds());
            }
            Rounds routes = new Rounds();
            Rounds meters = new Rounds();
            for (int set = 0; set < SETS; set++) {
                test.measure(routes, meters);
            }
            Rounds.printHeading("without", "with");
            double typed = routes.report("routes: requests a second, 256 at a time");
            double metered = meters.report("meters: one-way messages a second");
            Load.check(typed >= 0.90, "typed requests run at under 90% of the rate of byte[] ones");
            Load.check(metered >= 0.97, "meters cost over 3% of the message rate");
            return null;
        });
    }

    private void measure(Rounds routes, Rounds meters) throws IOException {
        MeterRegistry registry = new SimpleMeterRegistry();
        try (DhuffServer bareServer = serve(null);
                DhuffServer meteredServer = serve(registry);
                DhuffClient bare = connect(bareServer, null);
                DhuffClient metered = connect(meteredServer, registry)) {
            for (int round = 0; round < ROUNDS_IN_SET; round++) {
                routes.add(
                        requestRate(field -> bare.request(field.toByteArray()).thenApply(Overheads::parse)),
                        requestRate(field -> bare.request(ECHO, field)));
                meters.add(rate(() -> send(bare)), rate(() -> {
                    registry.forEachMeter(meter -> meter.measure().forEach(Measurement::getValue));
                    return send(metered);
                }));
            }
            Load.check(
                    registry.get("dhuff.messages")
                                    .tags("side", "server", "direction", "received")
                                    .functionCounter()
                                    .count()
                            == metered.connection().sent().messages(),
                    "the meters missed messages");
        }
    }

    private DhuffServer serve(@Nullable MeterRegistry registry) throws IOException {
        return DhuffServer.builder()
                .context(context(DhuffContext.forServer(), registry))
                .listener((connection, message) -> {})
                .requestHandler(
                        (connection, request) -> completedFuture(parse(request).toByteArray()))
                .route(ECHO, (call, field) -> completedFuture(field))
                .bind(0);
    }

    private DhuffClient connect(DhuffServer server, @Nullable MeterRegistry registry) {
        return DhuffClient.builder()
                .context(context(DhuffContext.forClient(), registry))
                .connect(Load.LOOPBACK, server.address().getPort())
                .join();
    }

    private DhuffContext context(DhuffContext.Builder side, @Nullable MeterRegistry registry) {
        DhuffContext context = side.codebook(codebook).build();
        if (registry != null) {
            new DhuffMetrics(context).bindTo(registry);
        }
        return context;
    }

    private double requestRate(Function<Field, CompletableFuture<Field>> ask) {
        return rate(() -> {
            List<Field> replies = fields.stream().map(ask).toList().stream()
                    .map(CompletableFuture::join)
                    .toList();
            Load.check(replies.get(255).getNumber() == 255, "a reply is wrong");
            return replies.size();
        });
    }

    private int send(DhuffClient client) {
        int batches = 100;
        for (int batch = 0; batch < batches; batch++) {
            client.ready().join();
            messages.forEach(client::send);
        }
        client.connection().confirm().join();
        return batches * messages.size();
    }

    /** {@code step} returns how many things it did. */
    private static double rate(IntSupplier step) {
        long done = 0;
        long startNanos = System.nanoTime();
        while (System.nanoTime() - startNanos < ROUND_NANOS) {
            done += step.getAsInt();
        }
        return done * 1e9 / (System.nanoTime() - startNanos);
    }

    private static Field parse(byte[] bytes) {
        try {
            return Field.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            throw new UncheckedIOException(e);
        }
    }
}
