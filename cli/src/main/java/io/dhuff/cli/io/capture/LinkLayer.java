package io.dhuff.cli.io.capture;

import java.nio.ByteBuffer;

/** Finds the IP packet behind a link-layer header. The numbers are libpcap's LINKTYPE values. */
final class LinkLayer {
    static final int NOT_IP = -1;
    static final int UNKNOWN_LINK = -2;

    private LinkLayer() {}

    /** Where the IP header starts, or one of the two constants. Reading past the packet's end throws. */
    static int ipOffset(int linkType, ByteBuffer packet) {
        return switch (linkType) {
            case 0, 108 -> 4; // BSD loopback. Its address family differs by system, but IP tells its own version.
            case 12, 14, 101, 228, 229 -> 0; // Raw IP, under the numbers that it has had.
            case 1 -> afterTags(packet, 12, 14); // Ethernet
            case 113 -> afterTags(packet, 14, 16); // Linux cooked, version 1
            case 276 -> afterTags(packet, 0, 20); // Linux cooked, version 2
            default -> UNKNOWN_LINK;
        };
    }

    /** A VLAN tag is 2 bytes of its own, and then the EtherType of what follows it. */
    private static int afterTags(ByteBuffer packet, int etherTypeOffset, int headerBytes) {
        int etherType = packet.getChar(etherTypeOffset);
        int offset = headerBytes;
        while (etherType == 0x8100 || etherType == 0x88A8 || etherType == 0x9100) {
            etherType = packet.getChar(offset + 2);
            offset += 4;
        }
        return etherType == 0x0800 || etherType == 0x86DD ? offset : NOT_IP;
    }
}
