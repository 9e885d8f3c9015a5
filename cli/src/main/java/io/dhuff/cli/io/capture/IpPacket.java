package io.dhuff.cli.io.capture;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 or IPv6 packet. Checksums go unchecked: a sender's capture sees its packets before the network card fills
 * them in.
 *
 * @param addresses the source's and then the destination's
 * @param body what was captured of all that follows the IP headers
 * @param bodyBytes how long that was on the wire
 * @param fragment where the body belongs, if it is only part of a datagram
 */
record IpPacket(
        ByteBuffer addresses,
        int protocol,
        ByteBuffer body,
        int bodyBytes,
        @Nullable Fragment fragment) {
    static final int TCP = 6;
    static final int UDP = 17;

    private static final int HOP_BY_HOP = 0;
    private static final int ROUTING = 43;
    private static final int FRAGMENT = 44;
    private static final int AUTHENTICATION = 51;
    private static final int DESTINATION_OPTIONS = 60;

    record Fragment(int id, int offset, boolean last) {
        static @Nullable Fragment unlessWhole(int id, int offset, boolean last) {
            return offset == 0 && last ? null : new Fragment(id, offset, last);
        }
    }

    /** Null if this is not IP. Headers that are cut or that contradict themselves throw IndexOutOfBoundsException. */
    static @Nullable IpPacket parse(ByteBuffer packet) {
        return switch ((packet.get(0) & 0xF0) >> 4) {
            case 4 -> parseVersion4(packet);
            case 6 -> parseVersion6(packet);
            default -> null;
        };
    }

    private static IpPacket parseVersion4(ByteBuffer packet) {
        int headerBytes = 4 * (packet.get(0) & 0x0F);
        // Bit 13 says that more fragments follow; the 13 bits below it are the offset, in units of 8 bytes.
        int flags = packet.getChar(6);
        Fragment fragment = Fragment.unlessWhole(packet.getChar(4), 8 * (flags & 0x1FFF), (flags & 0x2000) == 0);
        // A length of 0 is left by segmentation offload.
        int totalBytes = packet.getChar(2) == 0 ? packet.limit() : packet.getChar(2);
        return of(packet, packet.slice(12, 8), packet.get(9) & 0xFF, headerBytes, totalBytes, fragment);
    }

    private static IpPacket parseVersion6(ByteBuffer packet) {
        int totalBytes = packet.getChar(4) == 0 ? packet.limit() : 40 + packet.getChar(4);
        int protocol = packet.get(6) & 0xFF;
        int offset = 40;
        Fragment fragment = null;
        while (fragment == null && isExtension(protocol)) {
            int units = packet.get(offset + 1) & 0xFF;
            if (protocol == FRAGMENT) {
                // The offset in bytes, a multiple of 8, with bit 0 set if more fragments follow.
                int field = packet.getChar(offset + 2);
                fragment = Fragment.unlessWhole(packet.getInt(offset + 4), field & ~7, (field & 1) == 0);
            }
            int length = protocol == AUTHENTICATION ? 4 * (units + 2) : 8 * (units + 1);
            protocol = packet.get(offset) & 0xFF;
            offset += length;
        }
        return of(packet, packet.slice(8, 32), protocol, offset, totalBytes, fragment);
    }

    private static boolean isExtension(int protocol) {
        return switch (protocol) {
            case HOP_BY_HOP, ROUTING, FRAGMENT, AUTHENTICATION, DESTINATION_OPTIONS -> true;
            default -> false;
        };
    }

    /** Ends the body where IP says, which leaves out the padding of a short Ethernet frame. */
    private static IpPacket of(
            ByteBuffer packet,
            ByteBuffer addresses,
            int protocol,
            int headerBytes,
            int totalBytes,
            @Nullable Fragment fragment) {
        ByteBuffer body = packet.slice(headerBytes, Math.min(totalBytes, packet.limit()) - headerBytes);
        // A copy, so that a key made of the addresses does not keep the whole packet in memory.
        ByteBuffer copy = ByteBuffer.allocate(addresses.limit()).put(addresses).flip();
        return new IpPacket(copy, protocol, body, totalBytes - headerBytes, fragment);
    }

    boolean isCut() {
        return body.limit() < bodyBytes;
    }
}
