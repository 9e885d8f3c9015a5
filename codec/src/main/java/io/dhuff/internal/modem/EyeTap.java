package io.dhuff.internal.modem;

/** Is shown some of the digits that a demodulator decides, for drawing eye diagrams and constellations. */
public interface EyeTap {
    /** A trace runs from half a symbol before the digit to half a symbol after it, so its middle point is the digit. */
    int POINTS = 17;

    /**
     * Shows one digit, scaled so that the outer levels are at -1 and 1. The axes of a symbol come in turn.
     *
     * @param before as the matched filter gives it
     * @param after as the equaliser gives it, with the feedback held at its value for this digit
     */
    void trace(int axis, float[] before, float[] after);
}
