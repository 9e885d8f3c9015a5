package io.dhuff.cli.perf.network;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.netty.channel.ChannelPipeline;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What lies under a test at one end of its connections: the codec, and perhaps a simulated channel. */
public record Link(DhuffContext context, @Nullable SimulatedChannel simulated) {
    /** The codec gives up a peer after this many. */
    private static final int MISSED_HEARTBEATS = 3;

    /** Completes a context with what a test needs of it. A peer that is silent for the timeout is given up. */
    public static Link of(DhuffContext.Builder builder, Carrier carrier, SampleFormat format, Duration timeout) {
        DhuffContext context = builder.carrier(carrier)
                .sampleFormat(format)
                .lineTimeout(timeout)
                .acceptTags(true)
                .shareCodebook(true)
                .maxMessageBytes(PayloadSpec.MAX_MESSAGE_BYTES)
                .heartbeat(timeout.dividedBy(MISSED_HEARTBEATS))
                .build();
        return new Link(context, null);
    }

    public Link through(@Nullable SimulatedChannel channel) {
        return new Link(context, channel);
    }

    /** How long a peer may be silent. */
    public Duration timeout() {
        return context.heartbeat().multipliedBy(MISSED_HEARTBEATS);
    }

    public String peerName() {
        return context.isServer() ? "client" : "server";
    }

    public DhuffHandler addTo(ChannelPipeline pipeline, int number) {
        if (simulated != null) {
            pipeline.addLast(simulated.newHandler(2L * number + (context.isServer() ? 1 : 0)));
        }
        DhuffHandler handler = context.newHandler();
        pipeline.addLast(handler);
        return handler;
    }
}
