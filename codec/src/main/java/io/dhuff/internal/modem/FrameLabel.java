package io.dhuff.internal.modem;

/**
 * What an equaliser must know to decide the digits of a frame.
 *
 * <pre>
 * frame:  mark 64 | label 96 | head | body | tail
 *         '---- two levels -------'  arity   tailArity
 * label:  (arity - 1: 8 | head 10 | count 16 | log2(tailArity) - 1: 3 | tail / 8: 11) as four Golay codewords,
 *         whose digits take turns
 * </pre>
 *
 * A block of the line starts with a run of outer levels. At their full height they would be clipped, so they are the
 * head, and go at the power of all other digits. A block may end with parity on levels of its own, which is the tail.
 *
 * @param arity of the body; {@link #FILLER} if the frame carries nothing, and then all of it has two levels
 * @param head how many digits the head has; an even number
 * @param count the digits of the head, the body and the tail
 * @param tailArity a power of two
 * @param tail how many digits the tail has; a multiple of {@link #TAIL_STEP}
 */
record FrameLabel(int arity, int head, int count, int tailArity, int tail) {
    static final int FILLER = 1;
    static final int MAX_ARITY = 256;
    static final int MAX_COUNT = (1 << 16) - 1;

    private static final int MAX_HEAD = (1 << 10) - 2;
    private static final int TAIL_STEP = 8;
    private static final int MAX_TAIL_STEPS = (1 << 11) - 1;
    private static final int WORDS = 4;

    // Where each field's lowest bit is, in the layout above. The tail starts at bit 0.
    private static final int ARITY_SHIFT = 40;
    private static final int HEAD_SHIFT = 30;
    private static final int COUNT_SHIFT = 14;
    private static final int TAIL_ARITY_SHIFT = 11;

    /** A share of the spacing: more than a float's rounding, and less than the levels of two arities differ by. */
    private static final double LEVEL_TOLERANCE = 1e-3;

    static final int DIGITS = WORDS * Golay.CODE_BITS;

    /** Where the head starts in a frame. */
    static final int PAYLOAD_START = KnownDigits.MARK.length + DIGITS;

    /** Keeps a label that is mostly zeros from being a run of one level. */
    private static final float[] SIGNS = KnownDigits.sequence(3, DIGITS);

    static FrameLabel filler(int count) {
        return new FrameLabel(FILLER, 0, count, 2, 0);
    }

    /** Finds the head and the tail from the levels themselves, so that the line need not know of frames. */
    static FrameLabel of(float[] levels, int count, int arity) {
        int tailSteps = (count - endOfRun(levels, 0, count, arity) + TAIL_STEP - 1) / TAIL_STEP;
        int tail = TAIL_STEP * Math.min(tailSteps, Math.min(MAX_TAIL_STEPS, count / TAIL_STEP));
        int tailArity = 2;
        while (tailArity < MAX_ARITY && endOfRun(levels, count - tail, count, tailArity) < count) {
            tailArity *= 2;
        }
        int head = endOfRun(levels, 0, Math.min(count - tail, MAX_HEAD), 2);
        return new FrameLabel(arity, head - head % 2, count, tailArity, tail);
    }

    /** The first index in a range at which there is no level of an arity, or else the range's end. */
    private static int endOfRun(float[] levels, int from, int to, int arity) {
        for (int i = from; i < to; i++) {
            double place = (levels[i] + 1.0) * (arity - 1) / 2;
            if (Math.abs(place - Math.rint(place)) > LEVEL_TOLERANCE) {
                return i;
            }
        }
        return to;
    }

    /** The most likely label, given the values of its digits. Parts that would overlap are cut short. */
    static FrameLabel read(float[] values, int from) {
        long bits = 0;
        float[] received = new float[Golay.CODE_BITS];
        for (int word = 0; word < WORDS; word++) {
            for (int i = 0; i < received.length; i++) {
                received[i] = values[from + WORDS * i + word] * SIGNS[WORDS * i + word];
            }
            bits = bits << Golay.DATA_BITS | Golay.decode(received);
        }
        int count = (int) (bits >>> COUNT_SHIFT) & MAX_COUNT;
        int tail = TAIL_STEP * Math.min((int) bits & MAX_TAIL_STEPS, count / TAIL_STEP);
        int head = Math.min((int) (bits >>> HEAD_SHIFT) & MAX_HEAD, count - tail);
        int tailArity = 2 << ((int) (bits >>> TAIL_ARITY_SHIFT) & 7);
        return new FrameLabel((int) (bits >>> ARITY_SHIFT) + 1, head - head % 2, count, tailArity, tail);
    }

    float[] digits() {
        long bits = (arity - 1L) << ARITY_SHIFT
                | (long) head << HEAD_SHIFT
                | (long) count << COUNT_SHIFT
                | (Integer.numberOfTrailingZeros(tailArity) - 1L) << TAIL_ARITY_SHIFT
                | tail / TAIL_STEP;
        float[] digits = new float[DIGITS];
        for (int word = WORDS - 1; word >= 0; word--, bits >>>= Golay.DATA_BITS) {
            int codeword = Golay.encode((int) (bits % (1 << Golay.DATA_BITS)));
            for (int i = 0, at = word; at < DIGITS; i++, at += WORDS) {
                digits[at] = Golay.bit(codeword, i) ? SIGNS[at] : -SIGNS[at];
            }
        }
        return digits;
    }

    /** The index in the block at which the tail starts. */
    int bodyEnd() {
        return count - tail;
    }

    /** 1 if the body needs another digit to complete its last symbol, and else 0. */
    int padding(int axes) {
        return count % axes;
    }

    /** How many levels a digit after the label has. The index counts the padding. */
    int arityAt(int index, int axes) {
        if (index < head || arity == FILLER) {
            return 2;
        }
        return index < bodyEnd() + padding(axes) ? arity : tailArity;
    }

    /** Where the head, body or tail ends that holds a digit. Both count the padding. */
    int partEnd(int index, int axes) {
        if (index < head) {
            return head;
        }
        return (index < bodyEnd() + padding(axes) ? bodyEnd() : count) + padding(axes);
    }

    /** How many digits straight after the label have two levels. */
    int twoLevelDigits(int axes) {
        return arity <= 2 ? bodyEnd() + padding(axes) : head;
    }
}
