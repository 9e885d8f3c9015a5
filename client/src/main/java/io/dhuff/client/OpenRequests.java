package io.dhuff.client;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The requests of one connection that the server has not answered, by number. */
final class OpenRequests {
    /** A number stays open after its caller has given up, or the late reply would pass for another's. */
    private final BitSet open = new BitSet();

    /** By number; null where nobody waits. */
    private final List<@Nullable PendingRequest<?>> awaited = new ArrayList<>(0);

    private int awaitedCount;

    /** Gives a request the least free number, since that makes the shortest tag. */
    int open(PendingRequest<?> request) {
        int number = open.nextClearBit(0);
        open.set(number);
        if (number == awaited.size()) {
            awaited.add(request);
        } else {
            awaited.set(number, request);
        }
        awaitedCount++;
        return number;
    }

    boolean isOpen(long number) {
        return number < open.length() && open.get((int) number);
    }

    /** Frees a number that was answered, or never sent. Returns its request, if somebody still waits for that. */
    @Nullable
    PendingRequest<?> close(int number) {
        open.clear(number);
        PendingRequest<?> request = awaited.set(number, null);
        awaitedCount -= request == null ? 0 : 1;
        return request;
    }

    /** Nobody waits for this request any more. Returns false if it was over already; its number may be another's. */
    boolean abandon(int number, PendingRequest<?> request) {
        if (!request.equals(awaited.get(number))) {
            return false;
        }
        awaited.set(number, null);
        awaitedCount--;
        return true;
    }

    boolean isAnyAwaited() {
        return awaitedCount > 0;
    }

    List<PendingRequest<?>> awaited() {
        return awaited.stream().filter(Objects::nonNull).toList();
    }
}
