package io.dhuff.messaging;

import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Takes one-way messages, and hears of the lives of connections. A lambda gives just {@link #onMessage}.
 *
 * <p>Each connection calls it from one event loop, in order; different connections may call it at the same time. It must
 * not block: hand slow work to another thread, and call {@link DhuffConnection#pauseUntil}. If a method throws, the
 * connection fails, and nothing more is confirmed.
 */
@FunctionalInterface
public interface ConnectionListener {
    /**
     * Takes a one-way message; in stream mode, the next piece of the stream.
     *
     * @param connection where it came from
     * @param message the bytes, which are the listener's to keep
     */
    void onMessage(DhuffConnection connection, byte[] message);

    /**
     * Follows each run of messages that arrived together, before they are confirmed. It is the time to flush.
     *
     * @param connection where they came from
     */
    default void onBatchEnd(DhuffConnection connection) {}

    /**
     * Follows a successful handshake, before any message.
     *
     * @param connection the new connection
     */
    default void onOpen(DhuffConnection connection) {}

    /**
     * Is the last call for a connection that had {@link #onOpen}.
     *
     * @param connection the closed connection
     * @param failure what ended it, or null after a clean close
     */
    default void onClose(DhuffConnection connection, @Nullable Throwable failure) {}

    /**
     * Is the only call for a connection that never opened: it was refused, or could not be made, or its handshake failed.
     *
     * @param peer the other end
     * @param failure why
     */
    default void onOpenFailed(SocketAddress peer, Throwable failure) {}
}
