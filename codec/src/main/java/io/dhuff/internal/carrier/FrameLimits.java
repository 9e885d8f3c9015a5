package io.dhuff.internal.carrier;

/** What may come next. A carrier checks a frame's header against this before it waits for the body. */
public interface FrameLimits {
    /** The most bytes that a message's frame may have, coded or not. Throws if no message may come yet. */
    int maxFrameBytes();

    int maxControlBytes();
}
