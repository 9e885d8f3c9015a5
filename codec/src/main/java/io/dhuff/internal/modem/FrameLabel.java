package io.dhuff.internal.modem;

/**
 * What an equaliser must know to decide the digits of a frame.
 *
 * <pre>
 * frame:  mark 64 | label 72 | head | body
 *         '---- two levels -------'   arity levels
 * label:  (arity - 1: 8 | head 12 | count 16) as three Golay codewords, whose digits take turns
 * </pre>
 *
 * A block of the line starts with a run of outer levels. At their full height they would be clipped, so they are the
 * head, and go at the power of all other digits.
 *
 * @param arity of the body; {@link #FILLER} if the frame carries nothing, and then all of it has two levels
 * @param head how many digits the head has; an even number
 * @param count the digits of the head and the body
 */
record FrameLabel(int arity, int head, int count) {
    static final int FILLER = 1;
    static final int MAX_COUNT = (1 << 16) - 1;
    private static final int MAX_HEAD = (1 << 12) - 1;
    private static final int WORDS = 3;
    static final int DIGITS = WORDS * Golay.CODE_BITS;

    /** Where the head starts in a frame. */
    static final int PAYLOAD_START = KnownDigits.MARK.length + DIGITS;

    /** Keeps a label that is mostly zeros from being a run of one level. */
    private static final float[] SIGNS = KnownDigits.sequence(3, DIGITS);

    static FrameLabel filler(int count) {
        return new FrameLabel(FILLER, 0, count);
    }

    static FrameLabel of(float[] levels, int count, int arity) {
        int head = 0;
        while (head < Math.min(count, MAX_HEAD) && Math.abs(levels[head]) == 1) {
            head++;
        }
        return new FrameLabel(arity, head - head % 2, count);
    }

    /** The most likely label, given the values of its digits. */
    static FrameLabel read(float[] values, int from) {
        long bits = 0;
        float[] received = new float[Golay.CODE_BITS];
        for (int word = 0; word < WORDS; word++) {
            for (int i = 0; i < received.length; i++) {
                received[i] = values[from + WORDS * i + word] * SIGNS[WORDS * i + word];
            }
            bits = bits << Golay.DATA_BITS | Golay.decode(received);
        }
        return new FrameLabel((int) (bits >>> 28) + 1, (int) (bits >>> 16) & (MAX_HEAD - 1), (int) bits & MAX_COUNT);
    }

    float[] digits() {
        long bits = (arity - 1L) << 28 | (long) head << 16 | count;
        float[] digits = new float[DIGITS];
        for (int word = WORDS - 1; word >= 0; word--, bits >>>= Golay.DATA_BITS) {
            int codeword = Golay.encode((int) (bits % (1 << Golay.DATA_BITS)));
            for (int i = 0, at = word; at < DIGITS; i++, at += WORDS) {
                digits[at] = Golay.bit(codeword, i) ? SIGNS[at] : -SIGNS[at];
            }
        }
        return digits;
    }

    /** How many digits after the label have two levels. */
    int twoLevelDigits(int axes) {
        return arity <= 2 ? paddedCount(axes) : Math.min(head, paddedCount(axes));
    }

    /** The count, with the digit that completes the last symbol if one is needed. */
    int paddedCount(int axes) {
        return count + count % axes;
    }
}
