package io.dhuff.internal.messaging;

import io.dhuff.netty.DhuffContext;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The defaults and checks that the server's and the client's builders share. */
public final class MessagingSettings {

    public static final Duration DEFAULT_GRACE = Duration.ofSeconds(10);

    private static final Duration DEFAULT_HEARTBEAT = Duration.ofSeconds(10);
    static final Duration MAX_DURATION = Duration.ofDays(36_500);

    private MessagingSettings() {}

    /** Adds what messaging needs to a user's context. A null {@code heartbeat} keeps the context's, if it has one. */
    public static DhuffContext forMessaging(DhuffContext context, @Nullable Duration heartbeat) {
        Duration fallback = context.heartbeat().isZero() ? DEFAULT_HEARTBEAT : context.heartbeat();
        return context.toBuilder()
                .acceptTags(!context.isStreamMode())
                .heartbeat(heartbeat != null ? heartbeat : fallback)
                .build();
    }

    public static long backlogBytes(long bytes) {
        return atLeast(64 * 1024, bytes, "maxBacklogBytes");
    }

    public static long atLeast(long least, long value, String name) {
        if (value < least) {
            throw new IllegalArgumentException("%s is %d; it must be at least %d".formatted(name, value, least));
        }
        return value;
    }

    /** A duration too long to count in nanoseconds becomes a century. */
    public static long nanos(Duration duration, String name) {
        if (duration.isNegative()) {
            throw new IllegalArgumentException("%s is %s; it must not be negative".formatted(name, duration));
        }
        return (duration.compareTo(MAX_DURATION) > 0 ? MAX_DURATION : duration).toNanos();
    }

    public static long positiveNanos(Duration duration, String name) {
        if (duration.isZero()) {
            throw new IllegalArgumentException(name + " is zero; it must be positive");
        }
        return nanos(duration, name);
    }
}
