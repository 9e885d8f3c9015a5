package io.dhuff.internal.message;

/** The running counts of one direction. Only the session's thread changes them. */
public final class Tally {
    public long messages;
    public long messageBytes;
    public long wireBytes;
    public long digits;
    public long frames;
    public long plainFrames;
    public long codeChanges;

    /** {@code digitCount} is what {@link FrameCoder} returned for the frame. */
    void countFrame(int byteCount, int digitCount, boolean last) {
        frames++;
        messageBytes += byteCount;
        messages += last ? 1 : 0;
        if (digitCount == FrameCoder.PLAIN) {
            plainFrames++;
        } else {
            digits += digitCount;
        }
    }
}
