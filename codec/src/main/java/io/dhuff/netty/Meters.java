package io.dhuff.netty;

import io.dhuff.Carrier;
import io.dhuff.DhuffException;
import io.dhuff.LineStats;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** One context's meters in one registry. */
final class Meters implements ConnectionWatcher {
    private static final String CONNECTIONS = "dhuff.connections";

    private final MeterRegistry registry;
    private final Tags tags;
    private final Set<DhuffHandler> open = ConcurrentHashMap.newKeySet();
    private final List<Total> totals = new ArrayList<>();

    Meters(MeterRegistry registry, Tags tags, Carrier carrier) {
        this.registry = registry;
        this.tags = tags;
        // A registry would keep the first meters, and drop these without a word.
        if (registry.find(CONNECTIONS).gauges().stream()
                .anyMatch(gauge -> Tags.of(gauge.getId().getTags())
                        .and(tags)
                        .equals(Tags.of(gauge.getId().getTags())))) {
            throw new IllegalArgumentException(
                    "the registry already has dhuff's meters with the tags %s; give each context its own"
                            .formatted(tags));
        }
        Gauge.builder(CONNECTIONS, open, Set::size)
                .description("Open connections, those in their handshake included")
                .tags(tags)
                .register(registry);
        handshakes("success");
        direction("sent", DhuffHandler::sent);
        direction("received", DhuffHandler::received);
        if (carrier == Carrier.LEVELS) {
            line();
        }
    }

    private void direction(String name, Function<DhuffHandler, Counters> of) {
        Tags own = tags.and("direction", name);
        total(
                "dhuff.messages",
                "Whole messages",
                own,
                handler -> of.apply(handler).messages());
        total(
                "dhuff.message.bytes",
                "Bytes before coding",
                own,
                handler -> of.apply(handler).messageBytes());
        total(
                "dhuff.wire.bytes",
                "Bytes on the channel",
                own,
                handler -> of.apply(handler).wireBytes());
        total(
                "dhuff.code.changes",
                "Changes of codebook or arity",
                own,
                handler -> of.apply(handler).codeChanges());
    }

    private void line() {
        total(
                "dhuff.line.blocks",
                "Blocks sent",
                tags,
                handler -> handler.lineStats().map(LineStats::blocksSent).orElse(0L));
        total(
                "dhuff.line.resends",
                "Blocks sent again",
                tags,
                handler -> handler.lineStats().map(LineStats::blocksResent).orElse(0L));
        Gauge.builder("dhuff.line.snr", this, Meters::lowestSnrDb)
                .description("The lowest peak SNR that an open connection receives")
                .baseUnit("decibels")
                .tags(tags)
                .register(registry);
    }

    private double lowestSnrDb() {
        return open.stream()
                .flatMap(handler -> handler.lineStats().stream())
                .mapToDouble(LineStats::snrDb)
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
    }

    private void total(String name, String description, Tags own, ToLongFunction<DhuffHandler> part) {
        Total total = new Total(part);
        totals.add(total);
        FunctionCounter.builder(name, total, Total::sum)
                .description(description)
                .tags(own)
                .register(registry);
    }

    private Counter handshakes(String outcome) {
        return Counter.builder("dhuff.handshakes")
                .description("Handshakes that have ended")
                .tags(tags.and("outcome", outcome))
                .register(registry);
    }

    @Override
    public void started(DhuffHandler handler) {
        open.add(handler);
        handler.handshakeFuture()
                .addListener(ended -> handshakes(ended.isSuccess() ? "success" : codeOf(ended.cause()))
                        .increment());
    }

    @Override
    public void ended(DhuffHandler handler, @Nullable Throwable failure) {
        synchronized (this) {
            if (!open.remove(handler)) {
                return;
            }
            totals.forEach(total -> total.ofEnded += total.part.applyAsLong(handler));
        }
        if (failure != null && handler.handshakeFuture().isSuccess()) {
            Counter.builder("dhuff.failures")
                    .description("Connections that failed after their handshake")
                    .tags(tags.and("code", codeOf(failure)))
                    .register(registry)
                    .increment();
        }
    }

    private static String codeOf(Throwable failure) {
        if (failure instanceof DhuffException fault) {
            return fault.code().name().toLowerCase(Locale.ROOT);
        }
        return failure instanceof IOException ? "io" : "other";
    }

    /** A count over all connections, open and ended. */
    private final class Total {
        final ToLongFunction<DhuffHandler> part;
        long ofEnded;

        Total(ToLongFunction<DhuffHandler> part) {
            this.part = part;
        }

        /** The connections are read outside the lock, so that a scrape does not hold up an event loop. */
        double sum() {
            long sum;
            List<DhuffHandler> handlers;
            synchronized (Meters.this) {
                sum = ofEnded;
                handlers = List.copyOf(open);
            }
            return (double) (sum + handlers.stream().mapToLong(part).sum());
        }
    }
}
