package io.dhuff.internal.carrier;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.line.Packet;
import io.dhuff.internal.line.SendStream;
import io.dhuff.internal.line.block.Radix;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Frames as the packets of a line. A data frame is digits if it is coded, and bytes if it is plain; the others are
 * always bytes. A tag is big-endian, with no leading zeros.
 */
public final class LevelsFrames {
    private static final int LAST_DATA = 0;
    private static final int MORE_DATA = 1;
    private static final int CONTROL = 2;
    private static final int TAG = 3;

    private LevelsFrames() {}

    /** Whether a frame of these digits would be no longer than one of the bytes that they stand for. */
    public static boolean codingPays(int arity, long digitCount, int byteCount) {
        return SendStream.codingPays(arity, digitCount, byteCount);
    }

    public static int mostDigitsThatPay(int arity, int byteCount) {
        return SendStream.mostDigitsThatPay(arity, byteCount);
    }

    /** Writes a frame of digits, or a plain one at {@code lineArity}. Returns about how many bytes it is worth. */
    public static int writeData(Frame frame, int lineArity, SendStream out) {
        int kind = frame.last ? LAST_DATA : MORE_DATA;
        return frame.kind == Frame.Kind.DIGITS
                ? worth(frame.arity, out.addDigits(kind, frame.arity, frame.array, frame.length))
                : worth(lineArity, out.addBytes(kind, lineArity, frame.array, frame.length));
    }

    private static int worth(int arity, int digits) {
        return (int) (digits * Radix.of(arity).bitsPerDigit() / Byte.SIZE);
    }

    public static void writeControl(byte[] control, int lineArity, SendStream out) {
        out.addBytes(CONTROL, lineArity, control, control.length);
    }

    static void writeTag(long tag, int lineArity, SendStream out) {
        byte[] whole = ByteBuffer.allocate(Long.BYTES).putLong(tag).array();
        byte[] bytes = Arrays.copyOfRange(whole, Long.numberOfLeadingZeros(tag) / Byte.SIZE, Long.BYTES);
        out.addBytes(TAG, lineArity, bytes, bytes.length);
    }

    /** Refuses a packet by its header. */
    public static void check(int kind, int arity, long length, FrameLimits limits) {
        if (kind > TAG || (kind >= CONTROL && arity != Packet.BYTES)) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME,
                    "a packet of kind %d with %s has no meaning"
                            .formatted(kind, arity == Packet.BYTES ? "bytes" : "digits"));
        }
        int limit = kind == TAG ? Long.BYTES : kind == CONTROL ? limits.maxControlBytes() : limits.maxFrameBytes();
        if (arity == Packet.BYTES) {
            if (length > limit) {
                throw new DhuffException(
                        ErrorCode.FRAME_TOO_LARGE,
                        "a frame declares %d bytes; the limit is %d".formatted(length, limit));
            }
        } else if (!codingPays(arity, length, limit)) {
            throw new DhuffException(
                    ErrorCode.FRAME_TOO_LARGE,
                    "a frame declares %d digits of arity %d; the limit is the worth of %d bytes"
                            .formatted(length, arity, limit));
        }
    }

    /** Puts a packet that {@link #check} has passed into {@code frame}. */
    public static void read(Packet packet, Frame frame) {
        Frame.Kind kind = switch (packet.kind()) {
            case CONTROL -> Frame.Kind.CONTROL;
            case TAG -> Frame.Kind.TAG;
            default -> packet.arity() == Packet.BYTES ? Frame.Kind.PLAIN : Frame.Kind.DIGITS;
        };
        frame.set(kind, packet.array(), packet.length());
        frame.start = packet.start();
        frame.arity = packet.arity();
        frame.last = packet.kind() == LAST_DATA;
        if (kind == Frame.Kind.TAG) {
            frame.tag = Radix.of(Radix.MAX_ARITY).readNumber(frame.array, 0, frame.length);
        }
    }
}
