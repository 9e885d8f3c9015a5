package io.dhuff.internal.modem.plan;

/**
 * How much worse than expected a rehearsal is made. A setting that hardly ever fails would show nothing in a few
 * seconds, so it must instead just work under conditions that it will not meet.
 *
 * @param noiseDb more noise than the channel has
 * @param peakDb lower peaks than the sender may have. A clipped peak is an impulse, whose harm does not follow the noise
 */
record Margin(double noiseDb, double peakDb) {
    static final Margin NONE = new Margin(0, 0);
}
