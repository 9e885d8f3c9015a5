package io.dhuff.cli.perf.run;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Keeps a link busy without filling its buffers. Those can hold minutes of a slow link's traffic, which a test would
 * have to wait for or throw away.
 *
 * <p>The sender may be ahead by as much as was confirmed over the last two round trips and a margin. While that is the
 * limit, it grows geometrically. Once the link is the limit, the queue settles at one round trip and the margin.
 */
final class SendWindow {
    private record Confirmation(long atNanos, long bytes) {}

    private final Queue<Confirmation> recent = new ArrayDeque<>();
    private final long floorBytes;
    private final long marginNanos;
    private long recentBytes;
    private long confirmedBytes;
    private long leastRoundTripNanos = Long.MAX_VALUE / 4;

    SendWindow(long floorBytes, long marginNanos) {
        this.floorBytes = floorBytes;
        this.marginNanos = marginNanos;
    }

    long sizeBytes() {
        return floorBytes + recentBytes;
    }

    boolean hasRoom(long sentBytes) {
        return sentBytes - confirmedBytes < sizeBytes();
    }

    /** Notes that the peer has had all up to {@code bytes}, which the sender had reached at {@code askedNanos}. */
    void confirmed(long bytes, long askedNanos, long nowNanos) {
        leastRoundTripNanos = Math.min(leastRoundTripNanos, nowNanos - askedNanos);
        recent.add(new Confirmation(nowNanos, bytes - confirmedBytes));
        recentBytes += bytes - confirmedBytes;
        confirmedBytes = bytes;
        while (nowNanos - recent.element().atNanos() > 2 * leastRoundTripNanos + marginNanos) {
            recentBytes -= recent.remove().bytes();
        }
    }
}
