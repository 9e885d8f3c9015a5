package io.dhuff.messaging;

import java.util.Objects;

/**
 * An error in place of a reply. A server's handler throws one to give the client its status and message, and the
 * client's future fails with one. The connection goes on.
 */
public final class RequestException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Why a request failed. The names and meanings are gRPC's, and their order is that of gRPC's numbers, from 1. */
    public enum Status {
        /** The request was given up. */
        CANCELLED,
        /** No other status was given. */
        UNKNOWN,
        /** The request is wrong in itself. dhuff gives this if it does not parse. */
        INVALID_ARGUMENT,
        /** The server ran out of time. */
        DEADLINE_EXCEEDED,
        /** What the request names does not exist. */
        NOT_FOUND,
        /** What the request would create exists already. */
        ALREADY_EXISTS,
        /** The client is known, and may not do this. */
        PERMISSION_DENIED,
        /** A quota or limit was reached. dhuff gives this if the reply is too large for the client. */
        RESOURCE_EXHAUSTED,
        /** The server is not in a state to do this. */
        FAILED_PRECONDITION,
        /** The request conflicted with another. */
        ABORTED,
        /** The request goes past the valid range. */
        OUT_OF_RANGE,
        /** The server does not do this. dhuff gives it for a route that the server lacks. */
        UNIMPLEMENTED,
        /** A fault of the software. dhuff gives this if the handler fails otherwise, or the reply does not parse. */
        INTERNAL,
        /** The service is down for now. */
        UNAVAILABLE,
        /** Data was lost for good. */
        DATA_LOSS,
        /** The client is not known. */
        UNAUTHENTICATED
    }

    /** The kind of failure. It is null in an exception that was serialized before there were any. */
    private final Status status;

    /**
     * Describes why a request gets no reply, with the status {@link Status#UNKNOWN}.
     *
     * @param message words for the client, which gets them as one line of at most 1,000 characters
     */
    public RequestException(String message) {
        this(Status.UNKNOWN, message);
    }

    /**
     * Describes why a request gets no reply.
     *
     * @param status the kind of failure. It reaches the client of a {@link Route}; a {@code byte[]} request gets {@link
     *     Status#UNKNOWN}
     * @param message words for the client, which gets them as one line of at most 1,000 characters
     */
    public RequestException(Status status, String message) {
        super(Objects.requireNonNull(message, "message"));
        this.status = Objects.requireNonNull(status, "status");
    }

    /** {@return the kind of failure} */
    public Status status() {
        return Objects.requireNonNullElse(status, Status.UNKNOWN);
    }
}
