package io.dhuff.client;

import com.google.protobuf.InvalidProtocolBufferException;
import io.dhuff.internal.messaging.ErrorContent;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A caller's wait for a reply. {@code route} is the route's name, or null for a {@code byte[]} request. */
record PendingRequest<R>(
        CompletableFuture<R> reply, @Nullable String route, Reader<R> reader) {
    interface Reader<R> {
        R read(byte[] content) throws InvalidProtocolBufferException;
    }

    boolean isRouted() {
        return route != null;
    }

    void answer(Kind kind, byte[] content) {
        if (kind == Kind.ERROR) {
            fail(ErrorContent.read(content, isRouted()));
            return;
        }
        try {
            reply.complete(reader.read(content));
        } catch (InvalidProtocolBufferException e) {
            fail(new RequestException(
                    Status.INTERNAL,
                    "the reply does not parse as that of route %s: %s".formatted(route, e.getMessage())));
        }
    }

    void fail(Throwable cause) {
        reply.completeExceptionally(cause);
    }
}
