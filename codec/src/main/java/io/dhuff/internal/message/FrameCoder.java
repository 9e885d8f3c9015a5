package io.dhuff.internal.message;

import com.google.protobuf.CodedOutputStream;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.LevelsFrames;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.Workspace;

/**
 * Turns a plain frame into a coded one if that is smaller, and back. Each method returns the count of digits in the
 * coded frame, or {@link #PLAIN}. Coding leaves the plain bytes where they were.
 */
public final class FrameCoder {
    public static final int PLAIN = -1;

    /** From here on, lanes cost under 1% in size. */
    private static final int MIN_LANES_BYTES = 2048;

    private static final int MIN_PROBED_BYTES = 16 << 10;
    private static final int PROBES = 8;

    /** Enough to hold the longest phrase, wherever it starts. */
    private static final int PROBE_BYTES = 512;

    private FrameCoder() {}

    /** Codes a frame for the bytes carrier. */
    public static int encodePacked(Code code, Frame frame) {
        if (!mayShrink(code, frame)) {
            return PLAIN;
        }
        byte[] coded = frame.workspace.coded(Code.MAX_EXPANSION * frame.length);
        if (frame.length >= MIN_LANES_BYTES && code.gainsFromLanes()) {
            return encodeLanes(code, frame, coded);
        }
        int digits = code.encode(frame.workspace, frame.array, 0, frame.length, coded, 0);
        int size = code.packedBytes(digits);
        if (size > frame.length) {
            return PLAIN;
        }
        frame.set(Frame.Kind.PACKED, coded, size);
        return digits;
    }

    private static int encodeLanes(Code code, Frame frame, byte[] coded) {
        int[] laneBytes = frame.workspace.laneBytes();
        int size = 0;
        int headerBytes = 0;
        int digits = 0;
        for (int lane = 0; lane < Code.LANES; lane++) {
            int from = Code.laneStart(frame.length, lane);
            int to = Code.laneStart(frame.length, lane + 1);
            int laneDigits = code.encode(frame.workspace, frame.array, from, to, coded, size);
            laneBytes[lane] = code.packedBytes(laneDigits);
            size += laneBytes[lane];
            headerBytes += CodedOutputStream.computeUInt32SizeNoTag(laneBytes[lane]);
            digits += laneDigits;
        }
        if (headerBytes + size >= frame.length) {
            return PLAIN;
        }
        frame.decodedBytes = frame.length;
        frame.set(Frame.Kind.LANES, coded, size);
        return digits;
    }

    /** Codes a frame for the levels carrier. */
    public static int encodeDigits(Code code, Frame frame) {
        if (!mayShrink(code, frame)) {
            return PLAIN;
        }
        int digits = code.encodeDigits(frame.workspace, frame.array, frame.length);
        if (!LevelsFrames.codingPays(code.arity(), digits, frame.length)) {
            return PLAIN;
        }
        frame.arity = code.arity();
        frame.set(Frame.Kind.DIGITS, frame.workspace.coded(digits), digits);
        return digits;
    }

    /** Spares coding the whole of a long frame that is compressed or encrypted already. */
    private static boolean mayShrink(Code code, Frame frame) {
        if (frame.length < MIN_PROBED_BYTES) {
            return true;
        }
        byte[] scratch = frame.workspace.coded(Code.MAX_EXPANSION * PROBE_BYTES);
        for (int probe = 0; probe < PROBES; probe++) {
            int from = frame.length / PROBES * probe;
            int digits = code.encode(frame.workspace, frame.array, from, from + PROBE_BYTES, scratch, 0);
            if (code.packedBytes(digits) <= PROBE_BYTES) {
                return true;
            }
        }
        return false;
    }

    /**
     * Makes any frame of a message a plain one.
     *
     * @throws DhuffException if its digits are invalid, or stand for more than {@code maxBytes}
     */
    public static int decode(Code code, Frame frame, int maxBytes) {
        if (frame.kind == Frame.Kind.PLAIN) {
            return PLAIN;
        }
        Workspace workspace = frame.workspace;
        byte[] plain = workspace.plain(maxBytes);
        int length;
        int digits;
        if (frame.kind == Frame.Kind.PACKED) {
            length = code.decode(workspace, frame.array, 0, frame.length, plain, maxBytes);
            digits = workspace.digitsDecoded();
        } else if (frame.kind == Frame.Kind.LANES) {
            length = frame.decodedBytes;
            code.decodeLanes(workspace, frame.array, 0, workspace.laneBytes(), plain, length);
            digits = workspace.digitsDecoded();
        } else {
            checkArity(code, frame);
            length = code.decodeDigits(workspace, frame.array, frame.start, frame.length, plain, maxBytes);
            digits = frame.length;
        }
        frame.set(Frame.Kind.PLAIN, plain, length);
        return digits;
    }

    static void checkArity(Code code, Frame frame) {
        if (frame.arity != code.arity()) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME,
                    "a frame has digits of arity %d; the code's arity is %d".formatted(frame.arity, code.arity()));
        }
    }
}
