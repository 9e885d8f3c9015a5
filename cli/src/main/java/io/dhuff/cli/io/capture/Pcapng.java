package io.dhuff.cli.io.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The format of Wireshark. Sizes are in bytes.
 *
 * <pre>
 * block:           type 4 | length 4 | body, options and padding | length 4
 * section:         byte-order mark 4 | ...
 * interface:       link type 2 | unused 2 | snapshot length 4
 * enhanced packet: interface 4 | time 8 | captured length 4 | original length 4 | packet
 * old packet:      interface 2 | drops 2 | and on as an enhanced packet
 * simple packet:   original length 4 | packet
 * </pre>
 */
final class Pcapng extends PacketFile {
    /** It reads the same in both byte orders. */
    private static final int SECTION = 0x0A0D0D0A;

    private static final int INTERFACE = 1;
    private static final int OLD_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int MAX_INTERFACES = 1 << 16;

    private record Source(int linkType, long snapshotBytes) {}

    private final List<Source> interfaces = new ArrayList<>();

    Pcapng(InputStream in) {
        super(in, "pcapng");
    }

    @Override
    @Nullable
    Packet next() throws IOException {
        while (!isAtEnd()) {
            long start = offset();
            ByteBuffer header = readFields(8);
            int type = header.getInt(0);
            if (type == SECTION) {
                header.order(startSection());
            }
            long length = Integer.toUnsignedLong(header.getInt(4));
            if (length < 12 || length % 4 != 0) {
                throw damaged("a block declares " + length + " bytes");
            }
            long bodyEnd = start + length - 4;
            Packet packet = readBody(type, bodyEnd);
            if (offset() > bodyEnd) {
                throw damaged("a block of " + length + " bytes is too short for its content");
            }
            skip(bodyEnd - offset());
            if (Integer.toUnsignedLong(readFields(4).getInt()) != length) {
                throw damaged("the lengths at the two ends of a block differ");
            }
            if (packet != null) {
                return packet;
            }
        }
        return null;
    }

    /** Files joined end to end give several sections, each with its own byte order and interfaces. */
    private ByteOrder startSection() throws IOException {
        ByteOrder order = switch (readFields(4).order(ByteOrder.BIG_ENDIAN).getInt()) {
            case 0x1A2B3C4D -> ByteOrder.BIG_ENDIAN;
            case 0x4D3C2B1A -> ByteOrder.LITTLE_ENDIAN;
            default -> throw damaged("a section has no byte-order mark");
        };
        setOrder(order);
        interfaces.clear();
        return order;
    }

    private @Nullable Packet readBody(int type, long bodyEnd) throws IOException {
        return switch (type) {
            case ENHANCED_PACKET, OLD_PACKET -> {
                ByteBuffer fields = readFields(20);
                long index = type == OLD_PACKET ? fields.getChar(0) : Integer.toUnsignedLong(fields.getInt(0));
                yield readPacket(source(index).linkType(), Integer.toUnsignedLong(fields.getInt(12)));
            }
            case SIMPLE_PACKET -> {
                long originalBytes = Integer.toUnsignedLong(readFields(4).getInt());
                long capturedBytes = Math.min(originalBytes, source(0).snapshotBytes());
                yield readPacket(source(0).linkType(), Math.min(capturedBytes, Math.max(0, bodyEnd - offset())));
            }
            case INTERFACE -> {
                addInterface(readFields(8));
                yield null;
            }
            default -> null;
        };
    }

    private void addInterface(ByteBuffer fields) throws IOException {
        if (interfaces.size() == MAX_INTERFACES) {
            throw damaged("it has more than " + MAX_INTERFACES + " interfaces");
        }
        long snapshotBytes = Integer.toUnsignedLong(fields.getInt(4));
        interfaces.add(new Source(fields.getChar(0), snapshotBytes == 0 ? Long.MAX_VALUE : snapshotBytes));
    }

    private Source source(long index) throws IOException {
        if (index >= interfaces.size()) {
            throw damaged("a packet names interface " + index + ", which has not been described");
        }
        return interfaces.get((int) index);
    }
}
