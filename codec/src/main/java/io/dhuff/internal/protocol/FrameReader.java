package io.dhuff.internal.protocol;

import static io.dhuff.internal.protocol.FrameFormat.CHECKSUM_BYTES;
import static io.dhuff.internal.protocol.FrameFormat.CODED;
import static io.dhuff.internal.protocol.FrameFormat.CONTROL;
import static io.dhuff.internal.protocol.FrameFormat.LANES;
import static io.dhuff.internal.protocol.FrameFormat.MAX_VARINT_BYTES;
import static io.dhuff.internal.protocol.FrameFormat.MORE;
import static io.dhuff.internal.protocol.FrameFormat.PLAIN;
import static io.dhuff.internal.protocol.FrameFormat.TAG;
import static io.dhuff.internal.protocol.FrameFormat.TWO_BYTE;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.Workspace;
import io.netty.buffer.ByteBuf;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads the frames that {@link FrameFormat} lays out. A declared size is checked as soon as it is whole. */
public final class FrameReader {
    private final Tally tally;
    private @Nullable CRC32C checksum;

    // Where the header has been read to, and the number last read from it.
    private int index;
    private long number;

    public FrameReader(Tally tally) {
        this.tally = tally;
    }

    void expectChecksums() {
        checksum = new CRC32C();
    }

    /** Gives {@code sink} the next frame. If it is not whole yet, returns false and consumes nothing. */
    public boolean read(Workspace workspace, ByteBuf in, FrameSink sink) {
        index = in.readerIndex();
        if (index == in.writerIndex()) {
            return false;
        }
        int first = in.getUnsignedByte(index++);
        if (first < TWO_BYTE) {
            return readCoded(workspace, in, first, true, sink);
        }
        if (first < CODED) {
            return index < in.writerIndex()
                    && readCoded(
                            workspace,
                            in,
                            TWO_BYTE + ((first - TWO_BYTE) << 8 | in.getUnsignedByte(index++)),
                            true,
                            sink);
        }
        if (first > TAG) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME, "a frame starts with 0x%02X, which has no meaning".formatted(first));
        }
        if (!readVarint(in)) {
            return false;
        }
        boolean last = (first & MORE) == 0;
        return switch (first) {
            case CODED, CODED | MORE -> readCoded(workspace, in, number, last, sink);
            case PLAIN, PLAIN | MORE -> readPlain(workspace, in, last, sink);
            case LANES, LANES | MORE -> readLanes(workspace, in, last, sink);
            case CONTROL -> readControl(in, sink);
            default -> readTag(workspace, in, sink);
        };
    }

    private boolean readCoded(Workspace workspace, ByteBuf in, long declared, boolean last, FrameSink sink) {
        Code code = sink.code();
        int maxBytes = sink.maxFrameBytes();
        int size = checkSize(declared, maxBytes);
        if (!isWhole(in, size)) {
            return false;
        }
        byte[] body = take(in, size, workspace.coded(size));
        byte[] plain = workspace.plain(maxBytes);
        int length = code.decode(workspace, body, 0, size, plain, maxBytes);
        tally.digits += workspace.digitsDecoded();
        sink.data(plain, length, last);
        return true;
    }

    private boolean readPlain(Workspace workspace, ByteBuf in, boolean last, FrameSink sink) {
        int size = checkSize(number, sink.maxFrameBytes());
        if (!isWhole(in, size)) {
            return false;
        }
        tally.plainFrames++;
        sink.data(take(in, size, workspace.plain(size)), size, last);
        return true;
    }

    private boolean readLanes(Workspace workspace, ByteBuf in, boolean last, FrameSink sink) {
        Code code = sink.code();
        int length = checkSize(number, sink.maxFrameBytes());
        int[] laneBytes = workspace.laneBytes();
        int size = 0;
        for (int lane = 0; lane < Code.LANES; lane++) {
            if (!readVarint(in)) {
                return false;
            }
            laneBytes[lane] = checkSize(number, sink.maxFrameBytes());
            size = checkSize((long) size + laneBytes[lane], sink.maxFrameBytes());
        }
        if (!isWhole(in, size)) {
            return false;
        }
        byte[] plain = workspace.plain(length);
        code.decodeLanes(workspace, take(in, size, workspace.coded(size)), 0, laneBytes, plain, length);
        tally.digits += workspace.digitsDecoded();
        sink.data(plain, length, last);
        return true;
    }

    private boolean readControl(ByteBuf in, FrameSink sink) {
        int size = checkSize(number, sink.maxControlBytes());
        if (!isWhole(in, size)) {
            return false;
        }
        sink.control(take(in, size, new byte[size]), 0, size);
        return true;
    }

    private boolean readTag(Workspace workspace, ByteBuf in, FrameSink sink) {
        if (!isWhole(in, 0)) {
            return false;
        }
        take(in, 0, workspace.coded(0));
        sink.tag(number);
        return true;
    }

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

    private boolean isWhole(ByteBuf in, int bodyBytes) {
        return in.writerIndex() - index - (checksum == null ? 0 : CHECKSUM_BYTES) >= bodyBytes;
    }

    /** Consumes the frame, copying its body to the start of {@code body}. */
    private byte[] take(ByteBuf in, int size, byte[] body) {
        in.getBytes(index, body, 0, size);
        int end = index + size;
        if (checksum != null) {
            checksum.reset();
            for (int header = in.readerIndex(); header < index; header++) {
                checksum.update(in.getByte(header));
            }
            checksum.update(body, 0, size);
            if ((int) checksum.getValue() != in.getIntLE(end)) {
                throw new DhuffException(
                        ErrorCode.CHECKSUM_MISMATCH, "a frame of %d bytes fails its CRC-32C".formatted(size));
            }
            end += CHECKSUM_BYTES;
        }
        in.readerIndex(end);
        return body;
    }
}
