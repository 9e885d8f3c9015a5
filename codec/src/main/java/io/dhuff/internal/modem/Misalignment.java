package io.dhuff.internal.modem;

/**
 * What should be added to an {@link Alignment} to make some digits' errors least.
 *
 * @param symbols to the time
 * @param radians to the phase
 * @param gain as a share of the gain
 */
record Misalignment(double symbols, double radians, double gain) {
    static final Misalignment NONE = new Misalignment(0, 0, 0);

    Misalignment plus(Misalignment other, double weight) {
        return new Misalignment(
                symbols + weight * other.symbols, radians + weight * other.radians, gain + weight * other.gain);
    }
}
