package io.dhuff.messaging;

import java.util.Objects;

/**
 * An error in place of a reply. A server's handler throws one to give the client its message, and the client's future
 * fails with one. The connection goes on.
 */
public final class RequestException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /**
     * Describes why a request gets no reply.
     *
     * @param message words for the client, which gets them as one line of at most 1,000 characters
     */
    public RequestException(String message) {
        super(Objects.requireNonNull(message, "message"));
    }
}
