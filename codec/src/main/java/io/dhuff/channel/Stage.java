package io.dhuff.channel;

/** A part of the channel that has memory. Its output is the same however the input is cut into calls. */
interface Stage {
    /** Gives what comes out for these samples, and may change them. */
    float[] process(float[] samples);
}
