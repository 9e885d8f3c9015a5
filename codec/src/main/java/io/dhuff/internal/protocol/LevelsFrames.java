package io.dhuff.internal.protocol;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.Workspace;
import io.dhuff.internal.line.Packet;
import io.dhuff.internal.line.SendStream;
import io.dhuff.internal.line.block.Radix;

/**
 * Frames as the packets of a line. A data frame is digits if it is coded, and bytes if it is plain; the others are
 * always bytes. A tag is big-endian, with no leading zeros.
 */
public final class LevelsFrames {
    static final int LAST_DATA = 0;
    static final int MORE_DATA = 1;
    static final int CONTROL = 2;
    static final int TAG = 3;

    private LevelsFrames() {}

    /** Writes {@code bytes[0..length)}, coded if that is no longer. Returns about how many bytes its digits are worth. */
    public static int writeData(
            Workspace workspace,
            Code code,
            byte[] bytes,
            int length,
            boolean last,
            int lineArity,
            SendStream out,
            Tally tally) {
        int kind = last ? LAST_DATA : MORE_DATA;
        if (length < FrameWriter.MIN_PROBED_BYTES
                || FrameWriter.mayShrink(workspace, code, bytes, length, workspace.coded(length))) {
            int count = code.encodeDigits(workspace, bytes, length);
            if (SendStream.codingPays(code.arity(), count, length)) {
                tally.digits += count;
                return worth(code.arity(), out.addDigits(kind, code.arity(), workspace.coded(count), count));
            }
        }
        tally.plainFrames++;
        return worth(lineArity, out.addBytes(kind, lineArity, bytes, length));
    }

    private static int worth(int arity, int digits) {
        return (int) (digits * Radix.of(arity).bitsPerDigit() / Byte.SIZE);
    }

    static void writeTag(long tag, int lineArity, SendStream out) {
        byte[] bytes = new byte[Long.BYTES - Long.numberOfLeadingZeros(tag) / Byte.SIZE];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (tag >>> (Byte.SIZE * (bytes.length - 1 - i)));
        }
        out.addBytes(TAG, lineArity, bytes, bytes.length);
    }

    /** Refuses a packet by its header. */
    public static void check(int kind, int arity, long length, FrameSink sink) {
        if (kind > TAG || (kind >= CONTROL && arity != Packet.BYTES)) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME,
                    "a packet of kind %d with %s has no meaning"
                            .formatted(kind, arity == Packet.BYTES ? "bytes" : "digits"));
        }
        int limit = kind == TAG ? Long.BYTES : kind == CONTROL ? sink.maxControlBytes() : sink.maxFrameBytes();
        if (arity == Packet.BYTES) {
            if (length > limit) {
                throw new DhuffException(
                        ErrorCode.FRAME_TOO_LARGE,
                        "a frame declares %d bytes; the limit is %d".formatted(length, limit));
            }
        } else if (arity != sink.code().arity()) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME,
                    "a frame has digits of arity %d; the code's arity is %d"
                            .formatted(arity, sink.code().arity()));
        } else if (!SendStream.codingPays(arity, length, limit)) {
            throw new DhuffException(
                    ErrorCode.FRAME_TOO_LARGE,
                    "a frame declares %d digits of arity %d; the limit is the worth of %d bytes"
                            .formatted(length, arity, limit));
        }
    }

    /** Gives the sink a packet that {@link #check} has passed. */
    public static void read(Packet packet, FrameSink sink, Tally tally) {
        byte[] content = packet.array();
        if (packet.kind() == CONTROL) {
            sink.control(content, 0, content.length);
        } else if (packet.kind() == TAG) {
            sink.tag(Radix.of(Radix.MAX_ARITY).readNumber(content, 0, content.length));
        } else if (packet.arity() == Packet.BYTES) {
            tally.plainFrames++;
            sink.data(content, content.length, packet.kind() == LAST_DATA);
        } else {
            Workspace workspace = Workspace.get();
            int maxBytes = sink.maxFrameBytes();
            byte[] plain = workspace.plain(maxBytes);
            int length = sink.code().decodeDigits(workspace, content, packet.start(), packet.length(), plain, maxBytes);
            tally.digits += packet.length();
            sink.data(plain, length, packet.kind() == LAST_DATA);
        }
    }
}
