package io.dhuff.internal.carrier;

import static io.dhuff.internal.carrier.FrameFormat.CHECKSUM_BYTES;
import static io.dhuff.internal.carrier.FrameFormat.CODED;
import static io.dhuff.internal.carrier.FrameFormat.CONTROL;
import static io.dhuff.internal.carrier.FrameFormat.LANES;
import static io.dhuff.internal.carrier.FrameFormat.MAX_VARINT_BYTES;
import static io.dhuff.internal.carrier.FrameFormat.MORE;
import static io.dhuff.internal.carrier.FrameFormat.PLAIN;
import static io.dhuff.internal.carrier.FrameFormat.TAG;
import static io.dhuff.internal.carrier.FrameFormat.TWO_BYTE;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.netty.buffer.ByteBuf;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads the frames that {@link FrameFormat} lays out. A declared size is checked as soon as it is whole. */
public final class FrameReader {
    private @Nullable CRC32C checksum;

    // Where the header has been read to, and the number last read from it.
    private int index;
    private long number;

    void expectChecksums() {
        checksum = new CRC32C();
    }

    /** Puts the next frame into {@code frame}. If it is not whole yet, returns false and consumes nothing. */
    public boolean read(ByteBuf in, FrameLimits limits, Frame frame) {
        index = in.readerIndex();
        if (index == in.writerIndex()) {
            return false;
        }
        int first = in.getUnsignedByte(index++);
        frame.last = first < CODED || (first & MORE) == 0;
        if (first < TWO_BYTE) {
            return readBody(in, Frame.Kind.PACKED, checkSize(first, limits.maxFrameBytes()), frame);
        }
        if (first < CODED) {
            if (index == in.writerIndex()) {
                return false;
            }
            int declared = TWO_BYTE + (first - TWO_BYTE) * 256 + in.getUnsignedByte(index++);
            return readBody(in, Frame.Kind.PACKED, checkSize(declared, limits.maxFrameBytes()), frame);
        }
        if (first > TAG) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME, "a frame starts with 0x%02X, which has no meaning".formatted(first));
        }
        if (!readVarint(in)) {
            return false;
        }
        return switch (first) {
            case CODED, CODED | MORE ->
                readBody(in, Frame.Kind.PACKED, checkSize(number, limits.maxFrameBytes()), frame);
            case PLAIN, PLAIN | MORE ->
                readBody(in, Frame.Kind.PLAIN, checkSize(number, limits.maxFrameBytes()), frame);
            case LANES, LANES | MORE -> readLanes(in, limits.maxFrameBytes(), frame);
            case CONTROL -> readBody(in, Frame.Kind.CONTROL, checkSize(number, limits.maxControlBytes()), frame);
            default -> {
                frame.tag = number;
                yield readBody(in, Frame.Kind.TAG, 0, frame);
            }
        };
    }

    private boolean readLanes(ByteBuf in, int maxBytes, Frame frame) {
        frame.decodedBytes = checkSize(number, maxBytes);
        int[] laneBytes = frame.workspace.laneBytes();
        int size = 0;
        for (int lane = 0; lane < laneBytes.length; lane++) {
            if (!readVarint(in)) {
                return false;
            }
            laneBytes[lane] = checkSize(number, maxBytes);
            size = checkSize((long) size + laneBytes[lane], maxBytes);
        }
        return readBody(in, Frame.Kind.LANES, size, frame);
    }

    /** Consumes the frame, if all of it has come. */
    private boolean readBody(ByteBuf in, Frame.Kind kind, int size, Frame frame) {
        int trailerBytes = checksum == null ? 0 : CHECKSUM_BYTES;
        if (in.writerIndex() - index - trailerBytes < size) {
            return false;
        }
        // A control frame may hold a codebook, for which the workspace should not grow.
        byte[] body = kind == Frame.Kind.CONTROL
                ? new byte[size]
                : kind == Frame.Kind.PLAIN ? frame.workspace.plain(size) : frame.workspace.coded(size);
        in.getBytes(index, body, 0, size);
        if (checksum != null
                && FrameFormat.checksum(checksum, in, in.readerIndex(), index, body, size)
                        != in.getIntLE(index + size)) {
            throw new DhuffException(
                    ErrorCode.CHECKSUM_MISMATCH, "a frame of %d bytes fails its CRC-32C".formatted(size));
        }
        in.readerIndex(index + size + trailerBytes);
        frame.set(kind, body, size);
        return true;
    }

    /** Seven bits a byte, the lowest first. The top bit says that more follow. */
    private boolean readVarint(ByteBuf in) {
        number = 0;
        for (int count = 0; index < in.writerIndex(); count++) {
            int next = in.getUnsignedByte(index++);
            if (count == MAX_VARINT_BYTES - 1 && next > 1) {
                throw new DhuffException(ErrorCode.MALFORMED_FRAME, "a number in a frame's header has over 64 bits");
            }
            number |= (next & 0x7FL) << (7 * count);
            if (next < 0x80) {
                return true;
            }
        }
        return false;
    }

    private static int checkSize(long declared, int limit) {
        if (declared < 0 || declared > limit) {
            throw new DhuffException(
                    ErrorCode.FRAME_TOO_LARGE,
                    "a frame declares %s bytes; the limit is %d".formatted(Long.toUnsignedString(declared), limit));
        }
        return (int) declared;
    }
}
