package io.dhuff.internal.messaging;

import io.dhuff.DhuffException;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.netty.util.internal.logging.InternalLogger;
import io.netty.util.internal.logging.InternalLoggerFactory;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Makes every call to the application's listener for one connection, and counts the pauses that it has asked for. A
 * call returns null, or the fault with which the connection must fail because the listener threw.
 */
public final class Delivery {
    private static final InternalLogger LOG = InternalLoggerFactory.getInstance(Delivery.class);

    private final ConnectionListener listener;
    private boolean inBatch;
    private int pauses;

    Delivery(ConnectionListener listener) {
        this.listener = listener;
    }

    /** Whoever made the connection calls this, since a client may have another address to try first. */
    public static void openFailed(ConnectionListener listener, SocketAddress peer, Throwable cause) {
        call(peer, () -> listener.onOpenFailed(peer, cause));
    }

    @Nullable
    DhuffException opened(DhuffConnection connection) {
        return call(connection, () -> listener.onOpen(connection));
    }

    @Nullable
    DhuffException message(DhuffConnection connection, byte[] message) {
        inBatch = true;
        return call(connection, () -> listener.onMessage(connection, message));
    }

    @Nullable
    DhuffException endBatch(DhuffConnection connection) {
        if (!inBatch) {
            return null;
        }
        inBatch = false;
        return call(connection, () -> listener.onBatchEnd(connection));
    }

    void closed(DhuffConnection connection, @Nullable Throwable failure) {
        call(connection, () -> listener.onClose(connection, failure));
    }

    void pause() {
        pauses++;
    }

    /** Ends one pause, and returns whether it was the last. */
    boolean resume() {
        return --pauses == 0;
    }

    boolean isPaused() {
        return pauses > 0;
    }

    private static @Nullable DhuffException call(Object subject, Runnable call) {
        try {
            call.run();
            return null;
        } catch (Throwable thrown) {
            LOG.warn("The listener failed, which ends {}", subject, thrown);
            return Failures.ofApplication(thrown);
        }
    }
}
