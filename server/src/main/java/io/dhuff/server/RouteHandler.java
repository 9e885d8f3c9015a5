package io.dhuff.server;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
import io.dhuff.messaging.Route;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;

/** A route, and the application's code that answers it. */
record RouteHandler<Q extends MessageLite, R extends MessageLite>(
        Route<Q, R> route, BiFunction<ServerCall, Q, ? extends CompletionStage<R>> code) {

    CompletionStage<R> ask(ServerCall call, byte[] request) {
        try {
            return code.apply(call, route.requestParser().parseFrom(request));
        } catch (InvalidProtocolBufferException e) {
            throw new RequestException(
                    Status.INVALID_ARGUMENT,
                    "the request does not parse as that of route %s: %s".formatted(route.name(), e.getMessage()));
        }
    }
}
