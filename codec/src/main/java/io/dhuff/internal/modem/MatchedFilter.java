package io.dhuff.internal.modem;

/**
 * Correlates the samples with the pulse at any instant, and takes the carrier wave off. So it is also the resampler:
 * whatever the capture's rate, what follows sees two values a symbol on each axis.
 */
final class MatchedFilter {
    private final SampleTape tape;
    private final int axes;
    private final double cyclesPerSample;
    private final int reachSamples;
    private final int steps;

    /** By axis, and by the fraction of a sample at which the instant lies. */
    private final float[][][] taps;

    /** What the capture's constant offset adds to a baseband value. */
    private final float bias;

    MatchedFilter(SampleTape tape, Comb comb) {
        this.tape = tape;
        axes = comb.axes();
        cyclesPerSample = comb.centreCyclesPerSample();
        double samplesPerSymbol = comb.samplesPerSymbol();
        reachSamples = (int) Math.ceil(Pulse.REACH_SYMBOLS * samplesPerSymbol / 2) * 2;
        steps = (int) Math.ceil(Pulse.STEPS_PER_SYMBOL / samplesPerSymbol);
        taps = new float[axes][steps + 1][2 * reachSamples];
        for (int tap = 0; tap < 2 * reachSamples; tap++) {
            double angle = -2 * Math.PI * cyclesPerSample * tap;
            double[] wave = {Math.cos(angle), Math.sin(angle)};
            for (int step = 0; step <= steps; step++) {
                double height = Pulse.at((tap - reachSamples + 1 - (double) step / steps) / samplesPerSymbol);
                for (int axis = 0; axis < axes; axis++) {
                    taps[axis][step][tap] = (float) (height * wave[axis] / samplesPerSymbol);
                }
            }
        }
        bias = (float) comb.offset();
    }

    /** Whether all that the value at an instant depends on has come, or never will. */
    boolean canRead(double time) {
        return time + reachSamples + 1 < tape.end() || tape.isFinished();
    }

    int reachSamples() {
        return reachSamples;
    }

    /** Writes {@code count} values for each axis, half a symbol apart, and moves the alignment past them. */
    void read(Alignment alignment, float[] out, int from, int count) {
        for (int i = 0; i < count; i++) {
            double whole = Math.floor(alignment.time);
            int step = (int) ((alignment.time - whole) * steps + 0.5);
            long first = (long) whole - reachSamples + 1;
            float real = tape.dot(taps[0][step], first);
            if (axes == 1) {
                out[from + i] = (float) ((real - bias) * alignment.gain);
            } else {
                float imaginary = tape.dot(taps[1][step], first);
                double cycles = alignment.phase / (2 * Math.PI) - first * cyclesPerSample;
                double angle = 2 * Math.PI * (cycles - Math.floor(cycles));
                double cos = alignment.gain * Math.cos(angle);
                double sin = alignment.gain * Math.sin(angle);
                out[from + 2 * i] = (float) (real * cos - imaginary * sin);
                out[from + 2 * i + 1] = (float) (real * sin + imaginary * cos);
            }
            alignment.advanceHalfASymbol();
        }
    }

    /** The values for a number of symbols, from that of an alignment on. */
    float[] read(Alignment first, int symbols) {
        float[] values = new float[2 * symbols * axes];
        read(first.after(0), values, 0, 2 * symbols);
        return values;
    }
}
