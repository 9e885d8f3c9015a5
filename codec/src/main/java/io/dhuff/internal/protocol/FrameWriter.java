package io.dhuff.internal.protocol;

import static io.dhuff.internal.protocol.FrameFormat.CODED;
import static io.dhuff.internal.protocol.FrameFormat.CONTROL;
import static io.dhuff.internal.protocol.FrameFormat.LANES;
import static io.dhuff.internal.protocol.FrameFormat.MAX_TWO_BYTE_LENGTH;
import static io.dhuff.internal.protocol.FrameFormat.MORE;
import static io.dhuff.internal.protocol.FrameFormat.PLAIN;
import static io.dhuff.internal.protocol.FrameFormat.TAG;
import static io.dhuff.internal.protocol.FrameFormat.TWO_BYTE;

import com.google.protobuf.CodedOutputStream;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.Workspace;
import io.netty.buffer.ByteBuf;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Writes the frames that {@link FrameFormat} lays out. Each is built in the workspace, body first, and copied once. */
public final class FrameWriter {
    /** Room for the longest header: an escape and five lengths. */
    private static final int BODY = 32;

    /** From here on, lanes cost under 1% in size. */
    private static final int MIN_LANES_BYTES = 2048;

    static final int MIN_PROBED_BYTES = 16 << 10;
    private static final int PROBES = 8;

    /** Enough to hold the longest phrase, wherever it starts. */
    private static final int PROBE_BYTES = 512;

    private final Tally tally;
    private @Nullable CRC32C checksum;

    public FrameWriter(Tally tally) {
        this.tally = tally;
    }

    void addChecksums() {
        checksum = new CRC32C();
    }

    /** Writes {@code bytes[0..length)}, which has a workspace's slack, coded if that is smaller. Returns its size. */
    public int writeData(Workspace workspace, Code code, byte[] bytes, int length, boolean last, ByteBuf out) {
        byte[] frame = workspace.coded(BODY + Code.MAX_EXPANSION * length);
        int more = last ? 0 : MORE;
        if (length < MIN_PROBED_BYTES || mayShrink(workspace, code, bytes, length, frame)) {
            int size = length >= MIN_LANES_BYTES && code.gainsFromLanes()
                    ? writeLanes(workspace, code, bytes, length, more, frame, out)
                    : writeCoded(workspace, code, bytes, length, more, frame, out);
            if (size > 0) {
                return size;
            }
        }
        tally.plainFrames++;
        System.arraycopy(bytes, 0, frame, BODY, length);
        return finish(frame, prepend(frame, BODY, PLAIN | more, length), BODY + length, out);
    }

    void writeControl(byte[] control, ByteBuf out) {
        byte[] frame = new byte[BODY + control.length];
        System.arraycopy(control, 0, frame, BODY, control.length);
        finish(frame, prepend(frame, BODY, CONTROL, control.length), frame.length, out);
    }

    void writeTag(long tag, ByteBuf out) {
        byte[] frame = Workspace.get().coded(BODY);
        finish(frame, prepend(frame, BODY, TAG, tag), BODY, out);
    }

    /** Spares coding the whole of a frame that is compressed or encrypted already. */
    static boolean mayShrink(Workspace workspace, Code code, byte[] bytes, int length, byte[] scratch) {
        for (int probe = 0; probe < PROBES; probe++) {
            int from = length / PROBES * probe;
            if (code.packedBytes(code.encode(workspace, bytes, from, from + PROBE_BYTES, scratch, 0)) <= PROBE_BYTES) {
                return true;
            }
        }
        return false;
    }

    /** Returns 0, and writes nothing, if the body would be longer than the bytes. */
    private int writeCoded(
            Workspace workspace, Code code, byte[] bytes, int length, int more, byte[] frame, ByteBuf out) {
        int digits = code.encode(workspace, bytes, 0, length, frame, BODY);
        int size = code.packedBytes(digits);
        if (size > length) {
            return 0;
        }
        int start = BODY;
        if (more != 0 || size > MAX_TWO_BYTE_LENGTH) {
            start = prepend(frame, start, CODED | more, size);
        } else if (size < TWO_BYTE) {
            frame[--start] = (byte) size;
        } else {
            frame[--start] = (byte) (size - TWO_BYTE);
            frame[--start] = (byte) (TWO_BYTE + ((size - TWO_BYTE) >>> 8));
        }
        tally.digits += digits;
        return finish(frame, start, BODY + size, out);
    }

    /** Returns 0, and writes nothing, if plain would be no longer. */
    private int writeLanes(
            Workspace workspace, Code code, byte[] bytes, int length, int more, byte[] frame, ByteBuf out) {
        int[] laneBytes = workspace.laneBytes();
        int end = BODY;
        int digits = 0;
        for (int lane = 0; lane < Code.LANES; lane++) {
            int from = Code.laneStart(length, lane);
            int laneDigits = code.encode(workspace, bytes, from, Code.laneStart(length, lane + 1), frame, end);
            laneBytes[lane] = code.packedBytes(laneDigits);
            end += laneBytes[lane];
            digits += laneDigits;
        }
        int start = BODY;
        for (int lane = Code.LANES - 1; lane >= 0; lane--) {
            start = prependVarint(frame, start, laneBytes[lane]);
        }
        if (end - start >= length) {
            return 0;
        }
        tally.digits += digits;
        return finish(frame, prepend(frame, start, LANES | more, length), end, out);
    }

    private static int prepend(byte[] frame, int end, int escape, long number) {
        int start = prependVarint(frame, end, number) - 1;
        frame[start] = (byte) escape;
        return start;
    }

    private static int prependVarint(byte[] frame, int end, long number) {
        int start = end - CodedOutputStream.computeUInt64SizeNoTag(number);
        for (int index = start; index < end; index++) {
            frame[index] = (byte) ((number >>> (7 * (index - start)) & 0x7F) | (index == end - 1 ? 0 : 0x80));
        }
        return start;
    }

    private int finish(byte[] frame, int start, int end, ByteBuf out) {
        out.writeBytes(frame, start, end - start);
        if (checksum != null) {
            checksum.reset();
            checksum.update(frame, start, end - start);
            out.writeIntLE((int) checksum.getValue());
        }
        return end - start;
    }
}
