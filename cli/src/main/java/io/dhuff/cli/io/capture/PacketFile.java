package io.dhuff.cli.io.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** A capture file, as a series of packets. A subclass knows one format; this class reads its bytes and words its faults. */
abstract class PacketFile {
    /** Linux's BIG TCP hands a capture packets of up to 512 KiB. A length far beyond that is damage. */
    private static final int MAX_PACKET_BYTES = 1 << 20;

    /** What was captured of a packet, which a short snapshot may have cut, from its link-layer header on. */
    record Packet(int linkType, ByteBuffer bytes) {}

    private final InputStream in;
    private final String format;
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long offset;

    /** The stream must support {@code mark}. */
    PacketFile(InputStream in, String format) {
        this.in = in;
        this.format = format;
    }

    /** The next packet, or null after the last. */
    abstract @Nullable Packet next() throws IOException;

    final void setOrder(ByteOrder order) {
        this.order = order;
    }

    final long offset() {
        return offset;
    }

    final boolean isAtEnd() throws IOException {
        in.mark(1);
        boolean atEnd = in.read() < 0;
        in.reset();
        return atEnd;
    }

    /** Reads fields of the file, which are in its own byte order. */
    final ByteBuffer readFields(int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        offset += bytes.length;
        if (bytes.length < length) {
            throw cut();
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    final Packet readPacket(int linkType, long length) throws IOException {
        if (length > MAX_PACKET_BYTES) {
            throw damaged("a packet declares %d bytes; the limit is %d".formatted(length, MAX_PACKET_BYTES));
        }
        return new Packet(linkType, readFields((int) length).order(ByteOrder.BIG_ENDIAN));
    }

    /** Reads and drops, since a pipe cannot seek. */
    final void skip(long length) throws IOException {
        for (long rest = length; rest > 0; rest -= MAX_PACKET_BYTES) {
            readFields((int) Math.min(rest, MAX_PACKET_BYTES));
        }
    }

    final IOException damaged(String how) {
        return new IOException("the %s capture is damaged before byte %d: %s".formatted(format, offset, how));
    }

    private IOException cut() {
        return new EOFException("the %s capture is cut short, at byte %d; 'editcap FILE NEW' keeps its whole packets"
                .formatted(format, offset));
    }
}
