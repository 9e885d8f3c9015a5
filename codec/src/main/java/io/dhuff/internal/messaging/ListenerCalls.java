package io.dhuff.internal.messaging;

import io.dhuff.DhuffException;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.netty.util.internal.logging.InternalLogger;
import io.netty.util.internal.logging.InternalLoggerFactory;
import java.net.SocketAddress;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Makes every call to the application's listener for one connection, and counts the pauses that it has asked for. A
 * call returns null, or the fault with which the connection must fail because the listener threw.
 */
public final class ListenerCalls {
    private static final InternalLogger LOG = InternalLoggerFactory.getInstance(ListenerCalls.class);

    private final ConnectionListener listener;
    private boolean inBatch;
    private boolean toldOfClose;
    private int pauses;

    /** What came during a pause: the message that began it, or what a channel held when it broke, up to a limit. */
    private @Nullable Queue<byte[]> kept;

    ListenerCalls(ConnectionListener listener) {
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
        if (!isPaused() && !keepsMessages()) {
            return deliver(connection, message);
        }
        kept = kept != null ? kept : new ArrayDeque<>();
        kept.add(message);
        return null;
    }

    /** Delivers what was kept, until the next pause. */
    @Nullable
    DhuffException deliverKept(DhuffConnection connection) {
        while (!isPaused() && kept != null && !kept.isEmpty()) {
            DhuffException fault = deliver(connection, kept.remove());
            if (fault != null) {
                return fault;
            }
        }
        return endBatch(connection);
    }

    boolean keepsMessages() {
        return kept != null && !kept.isEmpty();
    }

    void discardKept() {
        kept = null;
    }

    private @Nullable DhuffException deliver(DhuffConnection connection, byte[] message) {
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

    /** Returns false if the listener has been told already. */
    boolean closed(DhuffConnection connection, @Nullable Throwable failure) {
        if (toldOfClose) {
            return false;
        }
        toldOfClose = true;
        call(connection, () -> listener.onClose(connection, failure));
        return true;
    }

    void pause() {
        pauses++;
    }

    void resume() {
        pauses--;
    }

    int pauses() {
        return pauses;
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
