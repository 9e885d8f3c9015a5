package io.dhuff.internal.modem;

/**
 * Turns blocks of levels into a waveform: a frame around each block, then {@link PulseShaper}. Blocks are queued, and
 * samples are pulled. The last 48 symbols stay in the shaper until more is queued, or until {@link #end}.
 */
public final class Modulator {
    /** What a frame adds to its block: the mark and the label. */
    public static final int FRAME_OVERHEAD_DIGITS = FrameLabel.PAYLOAD_START;

    /** Makes an idle frame 256 digits long. */
    private static final int IDLE_DIGITS = 256 - FRAME_OVERHEAD_DIGITS;

    private static final float[] PADDING = {1};

    private final Waveform waveform;
    private final PulseShaper shaper;
    private int idleFrames;

    public Modulator(Waveform waveform) {
        this.waveform = waveform;
        shaper = new PulseShaper(waveform);
    }

    /** How many digits {@link #train} sends. */
    public static int preambleDigits(Waveform waveform) {
        return KnownDigits.COMB_DIGITS + waveform.trainingDigits();
    }

    /** Sends the preamble, from which a receiver learns the waveform and the channel afresh. */
    public void train() {
        add(KnownDigits.preamble(waveform.trainingDigits()));
    }

    /** Sends the preamble inside a frame: a receiver that has just joined trains on it, and one that is locked stays so. */
    public void trainNewcomers() {
        open(FrameLabel.filler(preambleDigits(waveform)));
        train();
    }

    /** Sends a block of the line: levels of an arity, from -1 to 1. It may end with levels of a power of two. */
    public void write(float[] levels, int count, int arity) {
        if (arity < 2 || arity > FrameLabel.MAX_ARITY || count < 0 || count > FrameLabel.MAX_COUNT) {
            throw new IllegalArgumentException(
                    "a frame has %d digits of arity %d; the limits are %d digits, and arities 2 to 256"
                            .formatted(count, arity, FrameLabel.MAX_COUNT));
        }
        FrameLabel label = FrameLabel.of(levels, count, arity);
        open(label);
        add(levels, 0, label.head(), 2);
        add(levels, label.head(), label.bodyEnd(), arity);
        add(PADDING, 0, label.padding(waveform.axes()), arity);
        add(levels, label.bodyEnd(), count, label.tailArity());
    }

    /** Sends a short frame that carries nothing, and keeps the receiver locked. */
    public void idle() {
        open(FrameLabel.filler(IDLE_DIGITS));
        // Filler that repeated would excite only a few frequencies, and let the equaliser drift at the others.
        add(KnownDigits.sequence(--idleFrames, IDLE_DIGITS));
    }

    /** Lets the last pulses ring out. */
    public void end() {
        shaper.ringOut();
    }

    /** How many samples are ready. */
    public int available() {
        return shaper.available();
    }

    /** Takes up to {@code max} samples, where full scale is 1, and returns how many. */
    public int read(float[] out, int from, int max) {
        int count = Math.min(max, available());
        for (int i = 0; i < count; i++) {
            out[from + i] = shaper.next();
        }
        return count;
    }

    private void open(FrameLabel label) {
        add(KnownDigits.MARK);
        add(label.digits());
    }

    private void add(float[] digits) {
        add(digits, 0, digits.length, 2);
    }

    private void add(float[] levels, int from, int to, int arity) {
        float outerLevel = FeedbackSlicer.outerLevel(arity);
        for (int i = from; i < to; i++) {
            shaper.add(levels[i] * outerLevel);
        }
    }
}
