package io.dhuff.cli.samples;

import java.util.Optional;

/** Watches a track's amplitudes, to tell afterwards whether it was silent or clipped. */
public final class Loudness {
    /** An rms of -60 dBFS, or 1 mV. A recording that is quieter still decodes: this only explains a failure. */
    private static final double SILENT_RMS = 1e-3;

    /** Dither moves a silent track by a step to each side. */
    private static final int SILENT_STEPS = 2;

    private static final double CLIPPED_SHARE = 0.005;

    private final Track track;
    private long count;
    private double sum;
    private double sumOfSquares;
    private float min = Float.POSITIVE_INFINITY;
    private float max = Float.NEGATIVE_INFINITY;
    private long atMin;
    private long atMax;

    public Loudness(Track track) {
        this.track = track;
    }

    /** Takes the track's latest samples. */
    public void update() {
        float[] samples = track.samples();
        for (int i = 0; i < track.count(); i++) {
            float sample = samples[i];
            if (Float.isFinite(sample)) {
                count++;
                sum += sample;
                sumOfSquares += (double) sample * sample;
                if (sample >= max) {
                    atMax = sample > max ? 1 : atMax + 1;
                    max = sample;
                }
                if (sample <= min) {
                    atMin = sample < min ? 1 : atMin + 1;
                    min = sample;
                }
            }
        }
    }

    /** Without any constant offset. */
    public double rms() {
        return count == 0 ? 0 : Math.sqrt(Math.max(0, sumOfSquares / count - sum / count * (sum / count)));
    }

    /** Says so, if there were no samples or only silent ones. */
    public Optional<String> silence() {
        if (count == 0) {
            return Optional.of("it holds no samples");
        }
        return rms() >= SILENT_RMS && max - min > SILENT_STEPS * track.step()
                ? Optional.empty()
                : Optional.of("it holds only silence%s; check the cable, the input that was chosen and its volume"
                        .formatted(min == max ? "" : " (%.0f dBFS)".formatted(20 * Math.log10(rms()))));
    }

    /**
     * Says so, if many samples lie at the extremes.
     *
     * @param onlyAtFullScale whether the signal may dwell at its own extremes, as plain levels do
     */
    public Optional<String> clipping(boolean onlyAtFullScale) {
        float limit = onlyAtFullScale ? track.ceiling() : 0;
        long clipped = (Math.abs(max) >= limit ? atMax : 0) + (Math.abs(min) >= limit ? atMin : 0);
        return min < max && clipped > 2 + CLIPPED_SHARE * count
                ? Optional.of("clipping has flattened %.1f%% of the samples; lower the volume and record again"
                        .formatted(100.0 * clipped / count))
                : Optional.empty();
    }
}
