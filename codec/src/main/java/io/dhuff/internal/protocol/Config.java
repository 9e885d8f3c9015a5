package io.dhuff.internal.protocol;

import io.dhuff.internal.proto.Settings;
import org.jspecify.annotations.Nullable;

/** What one side brings to each of its connections. A time of zero turns its feature off. */
public record Config(
        boolean server,
        ArityList arities,
        @Nullable LocalCodebook codebook,
        boolean sharesCodebooks,
        boolean acceptsCodebooks,
        PeerCodebooks peerCodebooks,
        boolean learns,
        boolean pausesForLearning,
        boolean streams,
        boolean acceptsTags,
        boolean wantsChecksums,
        Limits limits,
        long handshakeTimeoutNanos,
        long heartbeatNanos) {

    Settings toSettings() {
        return Settings.newBuilder()
                .addAllArities(arities.toRanges())
                .setMaxFrameBytes(limits.frameBytes())
                .setMaxMessageBytes(streams ? 0 : limits.messageBytes())
                .setMaxControlBytes(limits.controlBytes())
                .setMaxPhrases(limits.phrases())
                .setMaxPhraseBytes(limits.phraseBytes())
                .setAcceptsCodebooks(acceptsCodebooks)
                .setAcceptsTags(acceptsTags)
                .setWantsChecksums(wantsChecksums)
                .setHeartbeatMillis((int) (heartbeatNanos / 1_000_000))
                .build();
    }
}
