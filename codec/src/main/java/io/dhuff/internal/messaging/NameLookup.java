package io.dhuff.internal.messaging;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Looks up host names, which blocks. Each name in progress has a thread of its own, which ends with the answer. So a slow
 * name holds up no other, a thousand clients of one server share one thread, and no pool is borrowed or left behind.
 */
final class NameLookup {
    private static final Map<String, CompletableFuture<List<InetAddress>>> IN_PROGRESS = new ConcurrentHashMap<>();

    private NameLookup() {}

    /** The list is never empty. */
    static CompletableFuture<List<InetAddress>> start(String name) {
        return IN_PROGRESS.computeIfAbsent(name, unused -> {
            CompletableFuture<List<InetAddress>> addresses = new CompletableFuture<>();
            Thread thread = new Thread(() -> lookUp(name, addresses), "dhuff-lookup");
            thread.setDaemon(true);
            thread.start();
            return addresses;
        });
    }

    private static void lookUp(String name, CompletableFuture<List<InetAddress>> addresses) {
        try {
            List<InetAddress> found = List.of(InetAddress.getAllByName(name));
            IN_PROGRESS.remove(name);
            addresses.complete(found);
        } catch (Throwable cause) {
            IN_PROGRESS.remove(name);
            addresses.completeExceptionally(cause);
        }
    }
}
