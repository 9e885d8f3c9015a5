package io.dhuff.internal.protocol;

import io.dhuff.internal.proto.Settings;
import org.jspecify.annotations.Nullable;

/** What one side brings to each of its connections. The context's builder says what each means. */
public record Config(
        boolean server,
        ArityList arities,
        @Nullable LocalCodebook codebook,
        boolean sharesCodebooks,
        boolean acceptsCodebooks,
        PeerCodebooks peerCodebooks,
        HistoryPolicy history,
        boolean learns,
        boolean pausesForLearning,
        boolean streams,
        boolean acceptsTags,
        boolean wantsChecksums,
        Limits limits,
        long handshakeTimeoutNanos,
        long closeTimeoutNanos,
        long heartbeatNanos) {

    public Settings toSettings() {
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
                .setMaxHistoryBytes(history.acceptBytes())
                .build();
    }
}
