package io.dhuff.internal.modem;

/**
 * What a preamble's comb says of the waveform, in units of the capture's samples.
 *
 * @param centreCyclesPerSample 0 at baseband
 * @param offset the mean of the samples around it
 */
record Comb(double periodSamples, double centreCyclesPerSample, int trainingDigits, double offset) {
    int axes() {
        return centreCyclesPerSample == 0 ? 1 : 2;
    }

    double samplesPerSymbol() {
        return periodSamples * axes() / KnownDigits.COMB_PERIOD;
    }
}
