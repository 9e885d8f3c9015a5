package io.dhuff.netty;

import org.jspecify.annotations.Nullable;

/** Hears of each connection of a context. It is called on the connections' event loops, and must be quick. */
interface ConnectionWatcher {
    /** The channel is active, and the handshake begins. */
    void started(DhuffHandler handler);

    /** Comes once for each handler, even if it never started. {@code failure} is null after a clean close. */
    void ended(DhuffHandler handler, @Nullable Throwable failure);
}
