package io.dhuff.cli.perf.result;

import io.dhuff.cli.perf.payload.PayloadSpec;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * What a client asks of a test. The server gets it too, so every value is checked here. Zero means "not set".
 *
 * @param streams connections in each direction
 * @param latency whether the server echoes each message, for the client to time
 * @param omitNanos the warm-up, which comes before the extent and counts in no total
 * @param socketBufferBytes the size of each socket's two buffers, at both ends
 * @param wantsServerOutput whether the client will ask for what the server printed
 */
public record Plan(
        Direction direction,
        int streams,
        boolean latency,
        PayloadSpec payload,
        Extent extent,
        Pace pace,
        long omitNanos,
        long intervalNanos,
        Simulation simulation,
        int socketBufferBytes,
        boolean wantsServerOutput) {
    public static final int MAX_STREAMS = 128;
    public static final long MAX_NANOS = TimeUnit.DAYS.toNanos(1);

    /** As in iperf3. */
    public static final int MAX_SOCKET_BUFFER_BYTES = 512 << 20;

    public enum Direction {
        FORWARD,
        REVERSE,
        BOTH
    }

    /** When a test ends: one of the three is set. The counts are for all the streams of a direction together. */
    public record Extent(long nanos, long bytes, long messages) {
        public Extent {
            check(nanos, 0, MAX_NANOS, "the duration in ns");
            check(bytes, 0, Long.MAX_VALUE, "the number of bytes");
            check(messages, 0, Long.MAX_VALUE, "the number of messages");
            if (Long.signum(nanos) + Long.signum(bytes) + Long.signum(messages) != 1) {
                throw new IllegalArgumentException("a test ends after one of a time, bytes or messages");
            }
        }
    }

    /** How fast each stream sends: at most one of the two is set. */
    public record Pace(long bitsPerSecond, double messagesPerSecond) {
        public static final Pace UNLIMITED = new Pace(0, 0);

        public Pace {
            check(bitsPerSecond, 0, Long.MAX_VALUE, "the bitrate");
            if (!(messagesPerSecond >= 0 && messagesPerSecond <= 1e7)) {
                throw new IllegalArgumentException(
                        "the message rate is " + messagesPerSecond + "; it must be at most 10 million a second");
            }
        }

        public boolean isSet() {
            return bitsPerSecond > 0 || messagesPerSecond > 0;
        }

        /** When the next message is due, after so much has gone. */
        public long dueNanos(long bytes, long messages) {
            double seconds = bitsPerSecond > 0
                    ? 8.0 * bytes / bitsPerSecond
                    : messagesPerSecond > 0 ? messages / messagesPerSecond : 0;
            return Math.min(Math.round(seconds * 1e9), 2 * MAX_NANOS);
        }
    }

    public Plan {
        Objects.requireNonNull(direction, "direction");
        Objects.requireNonNull(payload, "payload");
        Objects.requireNonNull(extent, "extent");
        Objects.requireNonNull(pace, "pace");
        Objects.requireNonNull(simulation, "simulation");
        check(streams, 1, MAX_STREAMS, "the number of streams");
        check(omitNanos, 0, MAX_NANOS, "the time to omit in ns");
        check(intervalNanos, 0, MAX_NANOS, "the interval in ns");
        check(socketBufferBytes, 0, MAX_SOCKET_BUFFER_BYTES, "the size of a socket's buffer");
        if (latency && direction != Direction.FORWARD) {
            throw new IllegalArgumentException("a latency test has no direction: each message goes there and back");
        }
    }

    /** A test that leaves the sockets and the server's output alone. */
    public Plan(
            Direction direction,
            int streams,
            boolean latency,
            PayloadSpec payload,
            Extent extent,
            Pace pace,
            long omitNanos,
            long intervalNanos,
            Simulation simulation) {
        this(direction, streams, latency, payload, extent, pace, omitNanos, intervalNanos, simulation, 0, false);
    }

    public int connections() {
        return direction == Direction.BOTH ? 2 * streams : streams;
    }

    /** Whether the server sends on a connection. With both directions, those come last. */
    public boolean isReverse(int connection) {
        return direction == Direction.REVERSE || connection >= streams;
    }

    /** When a stream that has sent so much must next speak, from its start: with a message, or with its end. */
    public long nextNanos(long bytes, long messages) {
        long dueNanos = pace.dueNanos(bytes, messages);
        return extent.nanos() > 0 ? Math.min(dueNanos, omitNanos + extent.nanos()) : dueNanos;
    }

    /** One connection's part of a count of the extent. */
    public long share(long total, int connection) {
        return total / streams + (connection % streams < total % streams ? 1 : 0);
    }

    private static void check(long value, long least, long most, String name) {
        if (value < least || value > most) {
            throw new IllegalArgumentException("%s is %d; it must be %d to %d".formatted(name, value, least, most));
        }
    }
}
