package io.dhuff.server;

import io.dhuff.internal.messaging.LoopFuture;
import io.dhuff.messaging.DhuffConnection;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One request on a route, as its handler sees it. Any thread may use it. */
public final class ServerCall {
    private final DhuffConnection connection;
    private volatile boolean cancelled;

    /** Made when it is first asked for. Guarded by this. */
    private @Nullable CompletableFuture<Void> cancellation;

    ServerCall(DhuffConnection connection) {
        this.connection = connection;
    }

    /** {@return where the request came from} */
    public DhuffConnection connection() {
        return connection;
    }

    /** {@return whether nobody waits for the reply: the client timed out or cancelled, or the connection ended} */
    public boolean isCancelled() {
        return cancelled;
    }

    /** {@return a future that succeeds when {@link #isCancelled()} turns true} After the reply, that never happens. */
    public synchronized CompletableFuture<Void> cancelled() {
        if (cancellation == null) {
            cancellation = new LoopFuture<>(connection.channel().eventLoop());
            if (cancelled) {
                cancellation.complete(null);
            }
        }
        return cancellation.copy();
    }

    void cancel() {
        CompletableFuture<Void> waiting;
        synchronized (this) {
            cancelled = true;
            waiting = cancellation;
        }
        if (waiting != null) {
            waiting.complete(null);
        }
    }
}
