package io.dhuff.cli.probe;

import static io.dhuff.cli.probe.TestSignal.BODY;

import java.util.Arrays;

/** Splits one period of what was heard into the work of a linear filter, and the rest: noise and distortion. */
final class LinearFit {
    /** The filter's length. At 48 kHz it reaches from 43 ms before the strongest path to 300 ms after it. */
    static final int TAPS = 16_384;

    static final int EARLY_TAPS = 2048;

    /** Cutting the filter off sharply would smear any hum over the whole band. */
    private static final int TAPER_TAPS = 1024;

    /** The share of the noise that the filter's taps leave in the rest. The other part looks like response. */
    static final double NOISE_KEPT = 1 - (TAPS - 0.75 * TAPER_TAPS) / BODY;

    /** The impulse response, whose strongest path is near {@link #EARLY_TAPS}. */
    final double[] taps = new double[TAPS];

    /** The variance of each tap's error. */
    final double tapNoise;

    final Spectrum response;
    final double[] expected;
    final double[] rest = new double[BODY];

    LinearFit(Spectrum sent, double[] heard) {
        double[] all = Spectrum.of(heard)
                .timesConjugate(sent)
                .scale(bin -> bin == 0 || bin == BODY / 2 ? 0 : 1 / sent.power(bin))
                .toSignal();
        // The two end bins were not sent. Their absence adds a constant to the even taps and one to the odd ones.
        double[] offsets = new double[2];
        for (int i = TAPS; i < BODY - TAPS; i++) {
            offsets[i % 2] += all[i] / (BODY / 2.0 - TAPS);
        }
        Arrays.setAll(all, i -> all[i] - offsets[i % 2]);
        tapNoise = Arrays.stream(all, TAPS, BODY - TAPS)
                .map(tap -> tap * tap)
                .average()
                .orElseThrow();

        double[] kept = new double[BODY];
        for (int i = 0; i < TAPS; i++) {
            int at = Math.floorMod(i - EARLY_TAPS, BODY);
            double fromEdge = Math.min(TAPER_TAPS, Math.min(i, TAPS - 1 - i));
            taps[i] = all[at] * Spectrum.hann(fromEdge / TAPER_TAPS / 2);
            kept[at] = taps[i];
        }
        response = Spectrum.of(kept);
        expected = sent.times(response).toSignal();
        Arrays.setAll(rest, i -> heard[i] - expected[i]);
        double offset = Arrays.stream(rest).average().orElseThrow();
        Arrays.setAll(rest, i -> rest[i] - offset);
    }
}
