package io.dhuff.internal.modem;

/** The loops for timing, phase and gain. Each is of second order, so a steady drift leaves no error. */
final class TrackingLoop {
    /**
     * The share of its error that each digit corrects. A loop adds half of this to the noise, 0.01 dB. The forward
     * filter delays a correction by up to 100 digits, so a much faster loop would ring.
     */
    private static final double SHARE_PER_DIGIT = 0.005;

    /** Critical damping. */
    private static final double STEERING_PER_DIGIT = SHARE_PER_DIGIT * SHARE_PER_DIGIT / 4;

    private TrackingLoop() {}

    /** Corrects an alignment by the mean error of some digits. */
    static void correct(Alignment alignment, Misalignment error, int digits, int axes) {
        alignment.shift(error, SHARE_PER_DIGIT * digits);
        alignment.steer(error, STEERING_PER_DIGIT * digits * axes);
    }
}
