package io.dhuff.internal.message;

import org.jspecify.annotations.Nullable;

/** The running counts of one direction. Only the session's thread changes them. */
public final class Tally {
    /** Picks the tagged messages that a layer above sends for its own ends. Its handler takes one as a user event. */
    public interface Uncounted {
        boolean includes(long tag);
    }

    public @Nullable Uncounted uncounted;
    public long messages;
    public long messageBytes;
    public long wireBytes;
    public long digits;
    public long frames;
    public long plainFrames;
    public long codeChanges;

    boolean counts(boolean tagged, long tag) {
        return !tagged || uncounted == null || !uncounted.includes(tag);
    }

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
