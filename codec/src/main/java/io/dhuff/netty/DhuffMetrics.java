package io.dhuff.netty;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Objects;

/**
 * Micrometer meters for all the connections of a context, and of a {@code DhuffServer} or {@code DhuffClient} that is
 * given it. They count the connections that start after {@link #bindTo}. Only this class needs Micrometer.
 *
 * <pre>{@code
 * new DhuffMetrics(context, "service", "trades").bindTo(registry);
 * }</pre>
 *
 * The meters read the connections' own counters when they are scraped, so a message costs nothing more.
 */
public final class DhuffMetrics implements MeterBinder {
    private final DhuffContext context;
    private final Tags tags;

    /**
     * Describes the meters.
     *
     * @param context the context. Those built from its {@link DhuffContext#toBuilder()} count with it
     * @param tags keys and values in turn, for every meter. Two contexts of the same side in one registry need them
     */
    public DhuffMetrics(DhuffContext context, String... tags) {
        this.context = Objects.requireNonNull(context, "context");
        this.tags = Tags.of("side", context.isServer() ? "server" : "client").and(tags);
    }

    /**
     * Registers the meters.
     *
     * @throws IllegalArgumentException if the registry already has dhuff's meters with the same tags
     */
    @Override
    public void bindTo(MeterRegistry registry) {
        context.watchers().add(new Meters(registry, tags, context.carrier()));
    }
}
