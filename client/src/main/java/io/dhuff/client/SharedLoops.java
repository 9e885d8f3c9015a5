package io.dhuff.client;

import io.dhuff.internal.messaging.Loops;
import io.dhuff.internal.messaging.Transport;
import io.netty.channel.EventLoopGroup;
import org.jspecify.annotations.Nullable;

/** The event loops of all clients that were given none. They run from the first such client to the last. */
final class SharedLoops {
    static final Transport TRANSPORT = Transport.best();

    private static @Nullable EventLoopGroup group;
    private static int users;

    private SharedLoops() {}

    static synchronized EventLoopGroup acquire() {
        if (group == null) {
            group = TRANSPORT.newGroup("dhuff-client");
        }
        users++;
        return group;
    }

    /** Returns the group if that ends it. */
    static synchronized @Nullable EventLoopGroup release() {
        EventLoopGroup last = --users == 0 ? group : null;
        if (last != null) {
            Loops.end(last);
            group = null;
        }
        return last;
    }
}
