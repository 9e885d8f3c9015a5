package io.dhuff.client;

import io.dhuff.internal.messaging.Notice;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The routes that one connection has named to its server, and whether that server takes routes at all. */
final class NamedRoutes {
    private final Map<String, Integer> indexes = new HashMap<>();
    private boolean understood;
    private boolean ignored;

    /** Null if a request may be sent on this route. */
    @Nullable
    RequestException refusal(String route) {
        if (ignored) {
            return new RequestException(
                    Status.UNIMPLEMENTED,
                    "this server takes no routes: it is from before them, or is a bare DhuffHandler");
        }
        if (indexes.size() == Notice.MAX_ROUTES && !has(route)) {
            return new RequestException(
                    Status.RESOURCE_EXHAUSTED, "one connection can use %d routes".formatted(Notice.MAX_ROUTES));
        }
        return null;
    }

    boolean has(String route) {
        return indexes.containsKey(route);
    }

    /** A new route gets the next index. */
    int indexOf(String route) {
        return indexes.computeIfAbsent(route, unused -> indexes.size());
    }

    void serverUnderstood() {
        understood = true;
    }

    /** The server has read the first name. One that takes routes has said so by now. */
    void serverHasRead() {
        ignored = !understood;
    }
}
