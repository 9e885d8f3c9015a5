package io.dhuff.cli.io.capture;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Remembers which bytes of each direction of each TCP connection have been seen, so that none counts twice. */
final class TcpFlows {
    /** A retransmission follows its original closely, so the flow that has been quiet longest can be forgotten. */
    private static final int MAX_FLOWS = 16_384;

    private static final int MAX_GAPS = 32;

    /** TCP's largest window. A segment that lies further back belongs to a new connection. */
    private static final int MAX_WINDOW_BYTES = 1 << 30;

    /** The bytes from {@code start} up to, and without, {@code end}. */
    record Range(long start, long end) {}

    private record Key(ByteBuffer addresses, int ports) {}

    private final Map<Key, Flow> flows = new LinkedHashMap<>(16, 0.75f, true);

    /** Returns the parts of a segment's payload that are new, as offsets into it. */
    List<Range> add(ByteBuffer addresses, int ports, int sequence, boolean syn, int payloadBytes) {
        Key key = new Key(addresses, ports);
        int first = syn ? sequence + 1 : sequence; // A SYN takes up one sequence number.
        Flow flow = flows.get(key);
        if (flow == null || (syn && first != flow.origin) || flow.positionOf(first) < flow.end - MAX_WINDOW_BYTES) {
            flow = new Flow(first);
            flows.put(key, flow);
            if (!syn) {
                flow.gaps.add(new Range(-MAX_WINDOW_BYTES, 0)); // Earlier bytes may only have been overtaken.
            }
            if (flows.size() > MAX_FLOWS) {
                flows.remove(flows.keySet().iterator().next());
            }
        }
        return payloadBytes == 0 ? List.of() : flow.add(flow.positionOf(first), payloadBytes);
    }

    /** Positions count from the first sequence number seen. All before {@code end} has been seen, but for the gaps. */
    private static final class Flow {
        final int origin;
        List<Range> gaps = new ArrayList<>();
        long end;

        Flow(int origin) {
            this.origin = origin;
        }

        /** Sequence numbers wrap at 2^32, so their difference as an int is the signed distance from {@code end}. */
        long positionOf(int sequence) {
            int distance = sequence - origin - (int) end;
            return end + distance;
        }

        List<Range> add(long start, int length) {
            long stop = start + length;
            if (stop > end) {
                gaps.add(new Range(end, stop));
                end = stop;
            }
            List<Range> fresh = new ArrayList<>();
            List<Range> left = new ArrayList<>();
            for (Range gap : gaps) {
                addUnlessEmpty(left, gap.start(), Math.min(gap.end(), start));
                addUnlessEmpty(fresh, Math.max(gap.start(), start) - start, Math.min(gap.end(), stop) - start);
                addUnlessEmpty(left, Math.max(gap.start(), stop), gap.end());
            }
            if (left.size() > MAX_GAPS) {
                left.remove(0);
            }
            gaps = left;
            return fresh;
        }

        private static void addUnlessEmpty(List<Range> ranges, long start, long end) {
            if (start < end) {
                ranges.add(new Range(start, end));
            }
        }
    }
}
