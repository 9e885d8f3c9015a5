package io.dhuff.internal.modem;

/** Where a symbol lies among the samples, how it must be turned and scaled, and how each of those moves on. */
final class Alignment {
    /** The symbol's place in the stream of samples. */
    double time;

    double samplesPerSymbol;

    /** In radians; unused at baseband. */
    double phase;

    double radiansPerSymbol;

    /** Negative if a baseband channel inverts. */
    double gain = 1;

    /** As a share of the gain. */
    double growthPerSymbol;

    Alignment(double time, double samplesPerSymbol) {
        this.time = time;
        this.samplesPerSymbol = samplesPerSymbol;
    }

    /** The alignment of a later symbol, or an earlier one. */
    Alignment after(double symbols) {
        Alignment later = new Alignment(time + symbols * samplesPerSymbol, samplesPerSymbol);
        later.phase = phase + symbols * radiansPerSymbol;
        later.radiansPerSymbol = radiansPerSymbol;
        later.gain = gain * Math.exp(symbols * growthPerSymbol);
        later.growthPerSymbol = growthPerSymbol;
        return later;
    }

    void advanceHalfASymbol() {
        time += samplesPerSymbol / 2;
        phase += radiansPerSymbol / 2;
        gain += gain * growthPerSymbol / 2;
    }

    /** Corrects this symbol by a share of an error. */
    void shift(Misalignment error, double share) {
        time += share * error.symbols() * samplesPerSymbol;
        phase += share * error.radians();
        gain += gain * share * error.gain();
    }

    /** Corrects each further symbol by a share of an error. */
    void steer(Misalignment error, double sharePerSymbol) {
        samplesPerSymbol += sharePerSymbol * error.symbols() * samplesPerSymbol;
        radiansPerSymbol += sharePerSymbol * error.radians();
        growthPerSymbol += sharePerSymbol * error.gain();
    }
}
