package io.dhuff.channel;

/** A Butterworth filter of two poles, by the bilinear transform: 3 dB down at its corner, then 12 dB an octave. */
final class Biquad implements Stage {
    /** Far below any format's smallest step. Left to decay further, the state turns subnormal, which is slow. */
    private static final double NEGLIGIBLE = 1e-30;

    private final double b0;
    private final double b1;
    private final double a1;
    private final double a2;
    private double state1;
    private double state2;

    /** Makes a filter whose corner is at {@code cyclesPerSample}, which is below a half. */
    Biquad(boolean highPass, double cyclesPerSample) {
        double k = Math.tan(Math.PI * cyclesPerSample);
        double a0 = 1 + Math.sqrt(2) * k + k * k;
        b0 = (highPass ? 1 : k * k) / a0;
        b1 = (highPass ? -2 : 2) * b0;
        a1 = 2 * (k * k - 1) / a0;
        a2 = (1 - Math.sqrt(2) * k + k * k) / a0;
    }

    @Override
    public float[] process(float[] samples) {
        for (int i = 0; i < samples.length; i++) {
            double in = samples[i];
            double out = b0 * in + state1;
            out = Math.abs(out) < NEGLIGIBLE ? 0 : out;
            state1 = b1 * in - a1 * out + state2;
            state2 = b0 * in - a2 * out;
            samples[i] = (float) out;
        }
        return samples;
    }
}
