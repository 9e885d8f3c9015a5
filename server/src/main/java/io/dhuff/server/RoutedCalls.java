package io.dhuff.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.internal.messaging.Notice;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** The routes that one client has named, and its requests on them that are not answered yet. */
final class RoutedCalls {
    /** Longer than any route's name, so that a cut name matches none. */
    private static final int MAX_NAME_BYTES = 256;

    final WaitingRoom waiting = new WaitingRoom();

    private final Map<String, RouteHandler<?, ?>> handlers;
    private final Map<Integer, String> names = new HashMap<>();
    private final Map<Long, ServerCall> open = new HashMap<>();

    RoutedCalls(Map<String, RouteHandler<?, ?>> handlers) {
        this.handlers = handlers;
    }

    void name(long index, byte[] name) {
        if (index < Notice.MAX_ROUTES) {
            names.put((int) index, new String(name, 0, Math.min(name.length, MAX_NAME_BYTES), UTF_8));
        }
    }

    void open(long number, ServerCall call) {
        open.put(number, call);
    }

    CompletionStage<?> ask(int index, ServerCall call, byte[] request) {
        if (call.isCancelled()) {
            throw new RequestException(Status.CANCELLED, "cancelled before it began");
        }
        String name = names.getOrDefault(index, "");
        RouteHandler<?, ?> handler = handlers.get(name);
        if (handler == null) {
            throw new RequestException(Status.UNIMPLEMENTED, "this server has no route " + Faults.printable(name));
        }
        return handler.ask(call, request);
    }

    void close(long number, ServerCall call) {
        open.remove(number, call);
    }

    boolean isAnyOpen() {
        return !open.isEmpty();
    }

    void cancel(long number) {
        ServerCall call = open.get(number);
        if (call != null) {
            call.cancel();
        }
    }

    void cancelAll() {
        waiting.clear();
        List.copyOf(open.values()).forEach(ServerCall::cancel);
    }
}
