package io.dhuff.internal.messaging;

import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.Future;
import io.netty.util.internal.InternalThreadLocalMap;
import io.netty.util.internal.ThreadExecutorMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ends event loops, and waits for a server or a client to close. */
public final class Loops {
    private static final long END_SECONDS = 1;

    private Loops() {}

    /** Ends a group whose channels have closed, or may be cut. */
    public static Future<?> end(EventLoopGroup group) {
        return group.shutdownGracefully(0, END_SECONDS, TimeUnit.SECONDS);
    }

    /**
     * Waits for a close, however it goes, and then for the group that ended with it, if one did. On an event loop it
     * returns at once: any loop may be the one that the close needs, if only as the peer's.
     */
    public static void awaitClose(CompletableFuture<Void> closed, Supplier<@Nullable EventLoopGroup> endedGroup) {
        // The first test keeps the second from leaving a thread-local on the application's thread.
        if (InternalThreadLocalMap.getIfSet() != null && ThreadExecutorMap.currentExecutor() != null) {
            return;
        }
        closed.exceptionally(failure -> null).join();
        EventLoopGroup group = endedGroup.get();
        if (group != null) {
            group.terminationFuture().awaitUninterruptibly(2 * END_SECONDS, TimeUnit.SECONDS);
        }
    }
}
