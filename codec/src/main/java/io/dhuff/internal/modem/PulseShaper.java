package io.dhuff.internal.modem;

import java.util.Arrays;

/** Turns symbols into samples: a pulse for each, on the carrier wave if there is one, clipped at the peak. */
final class PulseShaper {
    private static final int TAPS = 2 * Pulse.REACH_SYMBOLS;

    /** By the fraction of a symbol at which a sample lies, what each symbol around it adds. */
    private static final float[][] WEIGHTS = new float[Pulse.STEPS_PER_SYMBOL + 1][TAPS];

    static {
        for (int step = 0; step < WEIGHTS.length; step++) {
            for (int tap = 0; tap < TAPS; tap++) {
                WEIGHTS[step][tap] = Pulse.at((double) step / Pulse.STEPS_PER_SYMBOL + Pulse.REACH_SYMBOLS - 1 - tap);
            }
        }
    }

    private final int axes;
    private final double symbolsPerSample;
    private final double cyclesPerSample;
    private final double rms;

    /** By axis, the symbols whose pulses are not over. Silence comes before the first. */
    private final float[][] symbols;

    private long firstHeldSymbol;
    private int heldDigits;
    private long samples;

    PulseShaper(Waveform waveform) {
        axes = waveform.axes();
        symbolsPerSample = waveform.symbolRate() / waveform.sampleRate();
        cyclesPerSample = waveform.centreHz() / waveform.sampleRate();
        rms = Math.pow(10, waveform.levelDb() / 20);
        symbols = new float[axes][4 * TAPS];
        heldDigits = (TAPS - 1) * axes;
    }

    void add(float digit) {
        if (heldDigits == symbols[0].length * axes) {
            int spent = (int) ((long) (samples * symbolsPerSample) - firstHeldSymbol);
            int kept = symbols[0].length - spent;
            for (int axis = 0; axis < axes; axis++) {
                symbols[axis] = Arrays.copyOfRange(symbols[axis], spent, spent + Math.max(2 * kept, 4 * TAPS));
            }
            firstHeldSymbol += spent;
            heldDigits = kept * axes;
        }
        symbols[heldDigits % axes][heldDigits / axes] = digit;
        heldDigits++;
    }

    /** Adds the silence in which the last pulse ends. */
    void ringOut() {
        for (int i = 0; i < TAPS * axes; i++) {
            add(0);
        }
    }

    /** How many samples no later symbol can change. */
    int available() {
        long added = firstHeldSymbol + heldDigits / axes - (TAPS - 1);
        long end = (long) Math.ceil(added / symbolsPerSample);
        // The division and the multiplication in next() may round different ways.
        if (end > 0 && (long) ((end - 1) * symbolsPerSample) >= added) {
            end--;
        }
        return (int) Math.min(Integer.MAX_VALUE, end - samples);
    }

    float next() {
        double time = samples * symbolsPerSample;
        long whole = (long) time;
        float[] weights = WEIGHTS[(int) ((time - whole) * Pulse.STEPS_PER_SYMBOL + 0.5)];
        int from = (int) (whole - firstHeldSymbol);
        double value = Vectors.dot(weights, symbols[0], from);
        if (axes == 2) {
            double cycles = samples * cyclesPerSample;
            double angle = 2 * Math.PI * (cycles - Math.floor(cycles));
            value = value * Math.cos(angle) - Vectors.dot(weights, symbols[1], from) * Math.sin(angle);
        }
        samples++;
        return (float) Vectors.clamp(value * rms, Waveform.PEAK);
    }
}
