package io.dhuff.cli.io.capture;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Joins the fragments of IP datagrams, in any order, in at most 5 MB. */
final class Fragments {
    private static final int MAX_DATAGRAMS = 64;
    private static final int MAX_DATAGRAM_BYTES = 1 << 16;

    private record Key(ByteBuffer addresses, int protocol, int id) {}

    private static final class Partial {
        final ByteBuffer bytes = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
        final BitSet arrived = new BitSet();
        int length = Integer.MAX_VALUE;
    }

    private final Map<Key, Partial> waiting = new LinkedHashMap<>();
    private long givenUp;

    /** Returns the datagram, if this fragment completes it. One that reaches too far throws IndexOutOfBoundsException. */
    @Nullable
    IpPacket add(IpPacket packet, IpPacket.Fragment fragment) {
        Key key = new Key(packet.addresses(), packet.protocol(), fragment.id());
        if (waiting.size() == MAX_DATAGRAMS && !waiting.containsKey(key)) {
            waiting.remove(waiting.keySet().iterator().next());
            givenUp++;
        }
        Partial partial = waiting.computeIfAbsent(key, unused -> new Partial());
        int capturedBytes = packet.body().limit();
        partial.bytes.put(fragment.offset(), packet.body(), 0, capturedBytes);
        partial.arrived.set(fragment.offset(), fragment.offset() + capturedBytes);
        if (fragment.last()) {
            partial.length = fragment.offset() + packet.bodyBytes();
        }
        if (partial.arrived.nextClearBit(0) < partial.length) {
            return null;
        }
        waiting.remove(key);
        ByteBuffer body = partial.bytes.slice(0, partial.length);
        return new IpPacket(packet.addresses(), packet.protocol(), body, partial.length, null);
    }

    /** How many datagrams have been begun and not completed. */
    long incomplete() {
        return givenUp + waiting.size();
    }
}
