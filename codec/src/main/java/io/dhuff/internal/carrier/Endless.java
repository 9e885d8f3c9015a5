package io.dhuff.internal.carrier;

/** The side of a carrier whose output never rests, and whose channel may be a cable that cannot be closed. */
public interface Endless {
    /** How much output the channel may hold. All of it adds to the delay. */
    int maxBytesInChannel();

    /** Tells the peer that this side is closing. Call it after each round of output, until it returns true. */
    boolean hangUp(long nowNanos);

    /** Whether the peer has said that it is closing. That is the end of the input. */
    boolean hasPeerHungUp();
}
