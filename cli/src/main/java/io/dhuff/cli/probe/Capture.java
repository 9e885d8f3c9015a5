package io.dhuff.cli.probe;

import io.dhuff.cli.samples.Loudness;
import io.dhuff.cli.samples.SampleInput;
import io.dhuff.cli.samples.Track;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The start of one track of a recording, in memory. */
final class Capture {
    /** 87 s at 48 kHz, or the whole test signal at a million samples a second. */
    static final int MAX_SAMPLES = 1 << 22;

    final Track track;
    final Loudness loudness;
    private float[] samples = new float[1 << 16];
    private int count;

    private Capture(Track track) {
        this.track = track;
        loudness = new Loudness(track);
    }

    /** One for each likely track, the loudest first. */
    static List<Capture> read(SampleInput input) throws IOException {
        List<Capture> captures = new ArrayList<>();
        input.likelyTracks().forEach(track -> captures.add(new Capture(track)));
        while (!captures.get(0).isFull() && input.advance()) {
            captures.forEach(Capture::takeLatest);
        }
        captures.sort(Comparator.comparingDouble(capture -> -capture.loudness.rms()));
        return captures;
    }

    private void takeLatest() {
        loudness.update();
        for (int i = 0; i < track.count() && !isFull(); i++) {
            if (count == samples.length) {
                samples = Arrays.copyOf(samples, 2 * count);
            }
            samples[count++] = Float.isFinite(track.samples()[i]) ? track.samples()[i] : 0;
        }
    }

    boolean isFull() {
        return count == MAX_SAMPLES;
    }

    /** Without any constant offset. */
    double[] samples() {
        double[] values = new double[count];
        Arrays.setAll(values, i -> samples[i]);
        double mean = Arrays.stream(values).average().orElse(0);
        Arrays.setAll(values, i -> values[i] - mean);
        return values;
    }
}
