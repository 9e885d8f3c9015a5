package io.dhuff.internal.message;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.history.HistoryCode;
import io.dhuff.internal.history.HistoryDecoder;
import io.dhuff.internal.protocol.HistoryBudget;
import org.jspecify.annotations.Nullable;

/** What {@link FrameCoder} does for a receiver, in a direction with history. It holds no memory until a frame has bytes. */
public final class HistoryFrameDecoder {
    private final int windowBytes;
    private final HistoryBudget.Share share;
    private @Nullable HistoryDecoder decoder;

    /** For a reader that answers to no budget. */
    public HistoryFrameDecoder(int windowBytes) {
        this(windowBytes, new HistoryBudget(Long.MAX_VALUE).newShare());
    }

    /** Takes over the share of the budget. */
    HistoryFrameDecoder(int windowBytes, HistoryBudget.Share share) {
        this.windowBytes = windowBytes;
        this.share = share;
    }

    /** Sets aside what decoding with this codebook will take. Returns false if there is no room. */
    boolean makeRoomFor(Alphabet alphabet) {
        return share.cover(windowBytes, HistoryCode.adapts(alphabet));
    }

    /**
     * Makes any frame of a message a plain one, which may start past 0. Returns the count of digits that it had, or
     * {@link FrameCoder#PLAIN}.
     *
     * @throws DhuffException if its digits are invalid, or stand for more than {@code maxBytes}
     */
    public int decode(Code code, Frame frame, int maxBytes) {
        if (frame.kind == Frame.Kind.LANES) {
            throw new DhuffException(ErrorCode.MALFORMED_FRAME, "a frame is in lanes, which history does not use");
        }
        if (frame.length == 0) {
            return FrameCoder.decode(code, frame, maxBytes);
        }
        HistoryDecoder history = decoderFor(code);
        if (frame.kind == Frame.Kind.PLAIN) {
            history.addPlain(frame.array, frame.start, frame.length);
            return FrameCoder.PLAIN;
        }
        int length;
        if (frame.kind == Frame.Kind.PACKED) {
            length = history.decodePacked(frame.workspace, frame.array, frame.length, maxBytes);
        } else {
            FrameCoder.checkArity(code, frame);
            length = history.decodeDigits(frame.workspace, frame.array, frame.start, frame.length, maxBytes);
        }
        frame.set(Frame.Kind.PLAIN, history.array(), length);
        frame.start = history.start();
        return history.digitsDecoded();
    }

    /** Frees the history. */
    public void close() {
        decoder = null;
        share.release();
    }

    private HistoryDecoder decoderFor(Code code) {
        HistoryDecoder history = decoder;
        if (history == null) {
            history = new HistoryDecoder(windowBytes, HistoryCode.of(code));
            decoder = history;
        }
        history.use(HistoryCode.of(code));
        return history;
    }
}
