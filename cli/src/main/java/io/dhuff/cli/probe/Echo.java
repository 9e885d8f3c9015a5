package io.dhuff.cli.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A copy of the signal, by its delay and level against the strongest one. */
record Echo(double delaySeconds, double levelDb) {
    private static final double WEAKEST_DB = -30;
    private static final int MOST = 6;

    /** A peak must have this many times the power of the deepest dip between it and any higher one. */
    private static final double PROMINENCE = 10;

    /** The power of noise passes 25 times its median once in 30 million places. */
    private static final double ABOVE_NOISE = 25;

    /**
     * The strongest first. The edges of a band ring, which is no echo, so the response is faded out smoothly toward
     * them; and peaks are sought in its envelope, which does not swing with the band's centre.
     */
    static List<Echo> find(double[] taps, Band band, double sampleRate) {
        Spectrum faded = Spectrum.of(taps).scale(bin -> {
            double place = (bin * sampleRate / taps.length - band.lowHz()) / (band.highHz() - band.lowHz());
            return place > 0 && place < 1 ? Math.pow(Spectrum.hann(place), 1.5) : 0;
        });
        double[] real = faded.toSignal();
        double[] imaginary = faded.quadrature().toSignal();
        double[] power = new double[taps.length];
        Arrays.setAll(power, i -> real[i] * real[i] + imaginary[i] * imaginary[i]);
        int main = Arrival.highest(power, 0, power.length);
        double median = Arrays.stream(power).sorted().toArray()[power.length / 2];
        double weakest = Math.max(power[main] * Math.pow(10, WEAKEST_DB / 10), ABOVE_NOISE * median);
        List<Echo> echoes = new ArrayList<>();
        for (int i = 0; i < power.length; i++) {
            if (i != main && power[i] > weakest && standsOut(power, i, -1) && standsOut(power, i, 1)) {
                echoes.add(new Echo((i - main) / sampleRate, 10 * Math.log10(power[i] / power[main])));
            }
        }
        return echoes.stream()
                .sorted(Comparator.comparingDouble(Echo::levelDb).reversed())
                .limit(MOST)
                .toList();
    }

    private static boolean standsOut(double[] power, int peak, int direction) {
        for (int i = peak; i >= 0 && i < power.length && power[i] <= power[peak]; i += direction) {
            if (power[i] * PROMINENCE < power[peak]) {
                return true;
            }
        }
        return false;
    }
}
