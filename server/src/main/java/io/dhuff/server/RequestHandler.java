package io.dhuff.server;

import io.dhuff.messaging.DhuffConnection;
import io.dhuff.messaging.RequestException;
import java.util.concurrent.CompletionStage;

/** Answers requests. It is called on the connection's event loop, so slow work belongs on another thread. */
@FunctionalInterface
public interface RequestHandler {
    /**
     * Begins to answer a request. Replies go out as they are ready, in any order.
     *
     * <p>To give the client an error, throw or fail with a {@link RequestException}. Any other exception is logged, and
     * the client learns only its class. Either way the connection goes on.
     *
     * @param connection where it came from
     * @param request the bytes, which are the handler's to keep
     * @return the reply. It must complete in the end, since it counts toward {@link
     *     DhuffServer.Builder#maxConcurrentRequests} until then
     */
    CompletionStage<byte[]> onRequest(DhuffConnection connection, byte[] request);
}
