package io.dhuff.netty;

import io.dhuff.internal.message.Tally;

/**
 * The totals of one direction of a connection, as they stood when they were asked for. They are exact on the channel's
 * event loop; on another thread they may lag a little.
 */
public final class Counters {
    private final long messages;
    private final long messageBytes;
    private final long wireBytes;
    private final long digits;
    private final long frames;
    private final long plainFrames;
    private final long codeChanges;

    Counters(Tally tally) {
        messages = tally.messages;
        messageBytes = tally.messageBytes;
        wireBytes = tally.wireBytes;
        digits = tally.digits;
        frames = tally.frames;
        plainFrames = tally.plainFrames;
        codeChanges = tally.codeChanges;
    }

    /** {@return whole messages} */
    public long messages() {
        return messages;
    }

    /** {@return the messages' own bytes} */
    public long messageBytes() {
        return messageBytes;
    }

    /** {@return all bytes on the channel, with the handshake and control frames; on levels, the samples' bytes} */
    public long wireBytes() {
        return wireBytes;
    }

    /** {@return the digits of codewords, without headers, padding or plain frames} */
    public long digits() {
        return digits;
    }

    /** {@return the frames that carried messages} */
    public long frames() {
        return frames;
    }

    /** {@return how many of those went plain, because coding would not shrink them} */
    public long plainFrames() {
        return plainFrames;
    }

    /** {@return changes of codebook or arity since the handshake} */
    public long codeChanges() {
        return codeChanges;
    }

    @Override
    public String toString() {
        return "%d messages, %d bytes, %d on the wire, %d digits, %d frames (%d plain), %d code changes"
                .formatted(messages, messageBytes, wireBytes, digits, frames, plainFrames, codeChanges);
    }
}
