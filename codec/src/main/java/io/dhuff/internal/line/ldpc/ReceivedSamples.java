package io.dhuff.internal.line.ldpc;

/** The samples of a block's body from {@code start} on, each of them gain * amplitude + offset + noise. */
@SuppressWarnings("ArrayRecordComponent") // A view for one call, which is never compared or kept.
public record ReceivedSamples(float[] samples, int start, double gain, double offset) {}
