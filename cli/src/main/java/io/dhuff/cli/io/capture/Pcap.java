package io.dhuff.cli.io.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The format of tcpdump. Sizes are in bytes.
 *
 * <pre>
 * file:   magic 4 | version 4 | unused 8 | snapshot length 4 | link type 4 | record...
 * record: time 8 | captured length 4 | original length 4 | packet
 * </pre>
 */
final class Pcap extends PacketFile {
    private int linkType = -1;

    Pcap(InputStream in) {
        super(in, "pcap");
    }

    @Override
    @Nullable
    Packet next() throws IOException {
        if (linkType < 0) {
            setOrder(readFields(4).get() == (byte) 0xA1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            linkType = readFields(20).getInt(16) & 0xFFFF; // The upper bits tell of a frame check sequence.
        }
        if (isAtEnd()) {
            return null;
        }
        return readPacket(linkType, Integer.toUnsignedLong(readFields(16).getInt(8)));
    }
}
