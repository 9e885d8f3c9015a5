package io.dhuff.cli.perf;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Simulation;
import io.dhuff.cli.perf.run.Client;
import io.dhuff.netty.DhuffContext;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a small test in memory, so that the first second of a real one measures the link and not the JVM's loading and
 * compiling. Once for each carrier is enough for a process.
 */
final class WarmUp {
    private static final Set<Carrier> WARM = EnumSet.noneOf(Carrier.class);

    /** Noisy enough that most blocks need correction. */
    private static final double SNR_DB = 19;

    private static final int BYTES_ON_LEVELS = 384 * 1024;
    private static final int BYTES_ON_BYTES = 4 * 1024 * 1024;

    private WarmUp() {}

    static synchronized void run(
            LinkOptions links, Carrier carrier, SampleFormat format, PayloadSpec payload, @Nullable Corpus corpus)
            throws InterruptedException {
        if (!WARM.add(carrier)) {
            return;
        }
        boolean levels = carrier == Carrier.LEVELS;
        SimulatedChannel line = levels
                ? SimulatedChannel.builder()
                        .sampleFormat(format)
                        .snrDb(SNR_DB)
                        .symbolRate(1e7)
                        .build()
                : null;
        Link client = links.link(DhuffContext.forClient(), levels ? List.of() : links.arities(), carrier, format);
        Link server = links.link(DhuffContext.forServer(), List.of(), carrier, format);
        long bytes = levels ? BYTES_ON_LEVELS : BYTES_ON_BYTES;
        Plan plan = new Plan(
                Plan.Direction.FORWARD,
                1,
                false,
                payload,
                new Plan.Extent(
                        0, payload.messageBytes() == 0 ? bytes : Math.min(bytes, 20_000L * payload.messageBytes()), 0),
                Plan.Pace.UNLIMITED,
                0,
                0,
                Simulation.NONE);
        try (Network network = Endpoints.virtual(server.through(line), corpus)) {
            Client.Order order = new Client.Order(plan, corpus, 0, true, 0);
            new Client(network, client.through(line), order, Observer.NONE, note -> {}).run();
        }
    }
}
