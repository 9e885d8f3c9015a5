package io.dhuff.internal.protocol;

import io.dhuff.internal.proto.Settings;

/** The peer's settings, checked and brought into range. */
public record Peer(
        Limits limits, boolean acceptsCodebooks, boolean acceptsTags, boolean wantsChecksums, long heartbeatNanos) {
    /** A peer cannot make us send heartbeats more often than this. */
    public static final long MIN_HEARTBEAT_MILLIS = 100;

    public static Peer of(Settings settings) {
        int frameBytes = saturate(settings.getMaxFrameBytes());
        if (frameBytes < Limits.MIN_FRAME_BYTES) {
            throw Faults.violation("the peer takes frames of %d bytes; the least allowed is %d"
                    .formatted(frameBytes, Limits.MIN_FRAME_BYTES));
        }
        int messageBytes = saturate(settings.getMaxMessageBytes());
        long heartbeatMillis = Integer.toUnsignedLong(settings.getHeartbeatMillis());
        return new Peer(
                new Limits(
                        messageBytes == 0 ? Integer.MAX_VALUE : messageBytes,
                        frameBytes,
                        saturate(settings.getMaxControlBytes()),
                        saturate(settings.getMaxPhrases()),
                        saturate(settings.getMaxPhraseBytes())),
                settings.getAcceptsCodebooks(),
                settings.getAcceptsTags(),
                settings.getWantsChecksums(),
                heartbeatMillis == 0 ? 0 : Math.max(MIN_HEARTBEAT_MILLIS, heartbeatMillis) * 1_000_000);
    }

    private static int saturate(int unsigned) {
        return unsigned < 0 ? Integer.MAX_VALUE : unsigned;
    }
}
