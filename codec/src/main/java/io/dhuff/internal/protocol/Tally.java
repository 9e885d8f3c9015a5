package io.dhuff.internal.protocol;

/** The running counts of one direction. Only the session's thread changes them. */
public final class Tally {
    public long messages;
    public long messageBytes;
    public long wireBytes;
    public long digits;
    public long frames;
    public long plainFrames;
    public long codeChanges;
}
