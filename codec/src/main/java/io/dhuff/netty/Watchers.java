package io.dhuff.netty;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who watches a context's connections: its own watchers, and those of the context that it was built from. */
final class Watchers {
    private final @Nullable Watchers parent;
    private volatile List<ConnectionWatcher> own = List.of();

    Watchers(@Nullable Watchers parent) {
        this.parent = parent;
    }

    synchronized void add(ConnectionWatcher watcher) {
        own = Stream.concat(own.stream(), Stream.of(watcher)).toList();
    }

    void tell(Consumer<ConnectionWatcher> news) {
        for (Watchers next = this; next != null; next = next.parent) {
            next.own.forEach(news);
        }
    }
}
