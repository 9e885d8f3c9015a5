package io.dhuff.client;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The requests of one connection that the server has not answered, by number. */
final class OpenRequests {
    /** A number stays open after its caller has given up, or the late reply would pass for another's. */
    private final BitSet open = new BitSet();

    private final Map<Integer, CompletableFuture<byte[]>> awaited = new HashMap<>();

    /** Gives a request the least free number, since that makes the shortest tag. */
    int open(CompletableFuture<byte[]> reply) {
        int number = open.nextClearBit(0);
        open.set(number);
        awaited.put(number, reply);
        return number;
    }

    boolean isOpen(long number) {
        return number < open.length() && open.get((int) number);
    }

    /** Frees a number that was answered, or never sent. Returns its future, if somebody still waits for that. */
    @Nullable
    CompletableFuture<byte[]> close(int number) {
        open.clear(number);
        return awaited.remove(number);
    }

    /** Nobody waits for this reply any more. Its number may be another's by now. */
    void abandon(int number, CompletableFuture<byte[]> reply) {
        awaited.remove(number, reply);
    }

    boolean isAnyAwaited() {
        return !awaited.isEmpty();
    }

    List<CompletableFuture<byte[]>> awaited() {
        return List.copyOf(awaited.values());
    }
}
