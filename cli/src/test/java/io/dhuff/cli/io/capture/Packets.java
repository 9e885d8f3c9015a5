package io.dhuff.cli.io.capture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;

/** Builds the packets and captures that Linux's loopback does not give. */
final class Packets {
    static final int RAW = 101;

    private Packets() {}

    @SuppressWarnings("AnnotateFormatMethod") // its annotation is not on the class path
    static byte[] hex(String format, Object... values) {
        return HexFormat.of().parseHex(format.formatted(values).replace(" ", ""));
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    static byte[] udp(String payload) {
        return join(hex("0001 0002 %04x 0000", 8 + payload.length()), payload.getBytes(ISO_8859_1));
    }

    static byte[] tcp(int sequence, int flags, String payload) {
        byte[] header = hex("0001 0002 %08x 00000000 50%02x ffff 0000 0000", sequence, flags);
        return ipv4(IpPacket.TCP, 0, 0, join(header, payload.getBytes(ISO_8859_1)));
    }

    static byte[] ipv4(int protocol, int id, int fragmentField, byte[] body) {
        String header = "4500 %04x %04x %04x 40%02x 0000 7f000001 7f000001";
        return join(hex(header, 20 + body.length, id, fragmentField, protocol), body);
    }

    static byte[] ipv6(int next, byte[] body) {
        return join(hex("60000000 %04x %02x40 %032x %032x", body.length, next, 1, 1), body);
    }

    static byte[] datagram(String payload) {
        return ipv4(IpPacket.UDP, 0, 0, udp(payload));
    }

    static byte[] ints(ByteOrder order, int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(order);
        Arrays.stream(values).forEach(bytes::putInt);
        return bytes.array();
    }

    static byte[] pcap(int linkType, byte[]... packets) {
        ByteOrder order = ByteOrder.BIG_ENDIAN;
        byte[] file = ints(order, 0xA1B2C3D4, 0x0002_0004, 0, 0, 65_535, linkType);
        for (byte[] packet : packets) {
            file = join(file, ints(order, 0, 0, packet.length, packet.length), packet);
        }
        return file;
    }

    static byte[] block(ByteOrder order, int type, byte[]... parts) {
        byte[] body = join(parts);
        body = Arrays.copyOf(body, (body.length + 3) / 4 * 4);
        return join(ints(order, type, body.length + 12), body, ints(order, body.length + 12));
    }
}
