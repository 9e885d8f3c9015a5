package io.dhuff.internal.line;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A set of stream offsets, as ranges that neither overlap nor touch. Each includes its start and not its end. */
final class Ranges {
    private final TreeMap<Long, Long> endByStart = new TreeMap<>();

    boolean isEmpty() {
        return endByStart.isEmpty();
    }

    int size() {
        return endByStart.size();
    }

    long firstStart() {
        return endByStart.firstKey();
    }

    long firstEnd() {
        return Objects.requireNonNull(endByStart.firstEntry()).getValue();
    }

    Iterable<Map.Entry<Long, Long>> entries() {
        return endByStart.entrySet();
    }

    Ranges lowest(int count) {
        Ranges lowest = new Ranges();
        endByStart.entrySet().stream().limit(count).forEach(range -> lowest.add(range.getKey(), range.getValue()));
        return lowest;
    }

    boolean covers(long start, long end) {
        Map.Entry<Long, Long> before = endByStart.floorEntry(start);
        return before != null && before.getValue() >= end;
    }

    /** Whether adding this range would join it to another. */
    boolean touches(long start, long end) {
        Map.Entry<Long, Long> before = endByStart.floorEntry(end);
        return before != null && before.getValue() >= start;
    }

    void add(long start, long end) {
        long first = start;
        long last = end;
        while (touches(first, last)) {
            Map.Entry<Long, Long> joined = Objects.requireNonNull(endByStart.floorEntry(last));
            endByStart.remove(joined.getKey());
            first = Math.min(first, joined.getKey());
            last = Math.max(last, joined.getValue());
        }
        endByStart.put(first, last);
    }

    void removeBefore(long offset) {
        while (!isEmpty() && firstStart() < offset) {
            long end = firstEnd();
            endByStart.pollFirstEntry();
            if (end > offset) {
                endByStart.put(offset, end);
            }
        }
    }
}
