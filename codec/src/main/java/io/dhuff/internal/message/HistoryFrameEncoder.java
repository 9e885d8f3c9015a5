package io.dhuff.internal.message;

import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.LevelsFrames;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.DigitPacking;
import io.dhuff.internal.coding.Workspace;
import io.dhuff.internal.history.HistoryCode;
import io.dhuff.internal.history.HistoryEncoder;
import org.jspecify.annotations.Nullable;

/**
 * What {@link FrameCoder} does for a sender, in a direction with history. It holds no memory until a frame has bytes.
 *
 * <p>It tries a long frame a piece at a time, and the pieces grow while they shrink. So codes that adapt do so early in
 * a first long message, and data that is compressed already costs one short try.
 */
public final class HistoryFrameEncoder {
    private static final int FIRST_PIECE_BYTES = 2 << 10;

    /** Under a millisecond's work, however poorly it compresses. */
    private static final int LONGEST_PIECE_BYTES = 32 << 10;

    private static final int PROBE_BYTES = 256;
    private static final int PROBE_SPACING_BYTES = 4 << 10;

    private final int windowBytes;
    private @Nullable HistoryEncoder encoder;
    private int pieceBytes = FIRST_PIECE_BYTES;
    private int bytesTaken;

    public HistoryFrameEncoder(int windowBytes) {
        this.windowBytes = windowBytes;
    }

    /**
     * Codes a plain frame if that makes it smaller, as packed digits or as one digit a byte. It may cut the frame short:
     * see {@link #bytesTaken}. Returns the count of digits, or {@link FrameCoder#PLAIN}.
     */
    public int encode(Code code, Frame frame, boolean packed) {
        int whole = frame.length;
        bytesTaken = whole;
        if (whole == 0) {
            return packed ? FrameCoder.encodePacked(code, frame) : FrameCoder.encodeDigits(code, frame);
        }
        HistoryEncoder history = encoderFor(code);
        DigitPacking packing = DigitPacking.of(code.arity());
        int piece = whole < pieceBytes + FIRST_PIECE_BYTES ? whole : pieceBytes;
        int maxDigits = packed ? packing.digitsIn(piece) : LevelsFrames.mostDigitsThatPay(code.arity(), piece);
        Workspace workspace = frame.workspace;
        int digits = history.encode(workspace, frame.array, piece, maxDigits);
        if (digits == HistoryEncoder.TOO_LONG) {
            pieceBytes = piece < FIRST_PIECE_BYTES ? pieceBytes : FIRST_PIECE_BYTES;
            take(frame, piece == whole ? whole : endOfNoise(code, history, frame, piece));
            history.addPlain(frame.array, 0, frame.length);
            return FrameCoder.PLAIN;
        }
        pieceBytes = Math.min(LONGEST_PIECE_BYTES, pieceBytes + piece);
        take(frame, piece);
        byte[] fields = workspace.fields(0);
        if (packed) {
            byte[] body = packing.fieldsAreWireForm() ? fields : workspace.coded(piece);
            frame.set(Frame.Kind.PACKED, body, packing.toBytes(fields, digits, body));
        } else {
            frame.set(Frame.Kind.DIGITS, workspace.coded(digits), digits);
            frame.arity = code.arity();
            packing.spread(fields, digits, frame.array);
        }
        return digits;
    }

    /** How many bytes of the last frame it kept. The rest must come again, at the start of the next. */
    public int bytesTaken() {
        return bytesTaken;
    }

    private void take(Frame frame, int byteCount) {
        frame.last &= byteCount == frame.length;
        frame.length = byteCount;
        bytesTaken = byteCount;
    }

    /** The first place from {@code from} on where the frame repeats itself, or where its phrases alone would shrink it. */
    private static int endOfNoise(Code code, HistoryEncoder history, Frame frame, int from) {
        byte[] scratch = frame.workspace.coded(Code.MAX_EXPANSION * PROBE_BYTES);
        int end = from;
        for (; end + PROBE_BYTES <= frame.length; end += PROBE_SPACING_BYTES) {
            int digits = code.encode(frame.workspace, frame.array, end, end + PROBE_BYTES, scratch, 0);
            if (code.packedBytes(digits) < PROBE_BYTES * 7 / 8) {
                return history.findRepeat(frame.workspace, frame.array, from, end);
            }
        }
        return history.findRepeat(frame.workspace, frame.array, from, frame.length);
    }

    private HistoryEncoder encoderFor(Code code) {
        HistoryEncoder history = encoder;
        if (history == null) {
            history = new HistoryEncoder(windowBytes, HistoryCode.of(code));
            encoder = history;
        }
        history.use(HistoryCode.of(code));
        return history;
    }
}
