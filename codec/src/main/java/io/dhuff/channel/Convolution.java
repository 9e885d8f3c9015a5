package io.dhuff.channel;

import java.util.Arrays;

/** Replaces each sample with a copy of an impulse response, scaled by it. */
final class Convolution implements Stage {
    private final float[] response;

    /** The latest inputs, oldest first: one fewer than the response has taps. */
    private final float[] past;

    Convolution(float[] response) {
        this.response = response;
        past = new float[response.length - 1];
    }

    @Override
    public float[] process(float[] samples) {
        float[] inputs = Arrays.copyOf(past, past.length + samples.length);
        System.arraycopy(samples, 0, inputs, past.length, samples.length);
        System.arraycopy(inputs, samples.length, past, 0, past.length);
        Arrays.fill(samples, 0);
        for (int lag = 0; lag < response.length; lag++) {
            float tap = response[lag];
            // A response that is a few echoes is nearly all zeros.
            if (tap != 0) {
                for (int i = 0, from = past.length - lag; i < samples.length; i++) {
                    samples[i] += tap * inputs[from + i];
                }
            }
        }
        return samples;
    }
}
