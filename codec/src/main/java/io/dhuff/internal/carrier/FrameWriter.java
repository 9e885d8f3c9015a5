package io.dhuff.internal.carrier;

import static io.dhuff.internal.carrier.FrameFormat.CODED;
import static io.dhuff.internal.carrier.FrameFormat.CONTROL;
import static io.dhuff.internal.carrier.FrameFormat.LANES;
import static io.dhuff.internal.carrier.FrameFormat.MAX_TWO_BYTE_LENGTH;
import static io.dhuff.internal.carrier.FrameFormat.MORE;
import static io.dhuff.internal.carrier.FrameFormat.PLAIN;
import static io.dhuff.internal.carrier.FrameFormat.TAG;
import static io.dhuff.internal.carrier.FrameFormat.TWO_BYTE;

import io.netty.buffer.ByteBuf;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Writes the frames that {@link FrameFormat} lays out. */
public final class FrameWriter {
    private static final byte[] NO_BODY = {};

    private @Nullable CRC32C checksum;

    void addChecksums() {
        checksum = new CRC32C();
    }

    /** Returns the frame's size, without its checksum. */
    public int writeData(Frame frame, ByteBuf out) {
        int start = out.writerIndex();
        int more = frame.last ? 0 : MORE;
        int length = frame.length;
        if (frame.kind == Frame.Kind.PLAIN) {
            writeVarint(length, out.writeByte(PLAIN | more));
        } else if (frame.kind == Frame.Kind.LANES) {
            writeVarint(frame.decodedBytes, out.writeByte(LANES | more));
            for (int laneBytes : frame.workspace.laneBytes()) {
                writeVarint(laneBytes, out);
            }
        } else if (!frame.last || length > MAX_TWO_BYTE_LENGTH) {
            writeVarint(length, out.writeByte(CODED | more));
        } else if (length >= TWO_BYTE) {
            out.writeByte(TWO_BYTE + (length - TWO_BYTE) / 256).writeByte((length - TWO_BYTE) % 256);
        } else {
            out.writeByte(length);
        }
        return finish(start, frame.array, length, out);
    }

    void writeControl(byte[] control, ByteBuf out) {
        int start = out.writerIndex();
        writeVarint(control.length, out.writeByte(CONTROL));
        finish(start, control, control.length, out);
    }

    void writeTag(long tag, ByteBuf out) {
        int start = out.writerIndex();
        writeVarint(tag, out.writeByte(TAG));
        finish(start, NO_BODY, 0, out);
    }

    /** Seven bits a byte, the lowest first. The top bit says that more follow. */
    private static void writeVarint(long number, ByteBuf out) {
        long rest = number;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.writeByte((int) rest | 0x80);
        }
        out.writeByte((int) rest);
    }

    private int finish(int headerStart, byte[] body, int length, ByteBuf out) {
        int headerEnd = out.writerIndex();
        out.writeBytes(body, 0, length);
        if (checksum != null) {
            out.writeIntLE(FrameFormat.checksum(checksum, out, headerStart, headerEnd, body, length));
        }
        return headerEnd - headerStart + length;
    }
}
