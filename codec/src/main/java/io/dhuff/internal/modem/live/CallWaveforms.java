package io.dhuff.internal.modem.live;

import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.ChannelProfile;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what the notes of a call go on, before anything is known of their channel. That is the robust waveform. But
 * a channel need not pass its band, so while a peer calls and does not answer, every second try is on another.
 */
final class CallWaveforms {
    /** A channel is often like its reverse, so the first guess is what suits that, with 12 dB to spare. */
    private static final double CAUTION = 16;

    /** The later guesses have centres at these shares of the sample rate. */
    private static final double[] CENTRES = {0.125, 0.25, 0.375};

    private final Waveform robust;
    private final Supplier<@Nullable ChannelProfile> reverse;
    private int tries;

    CallWaveforms(double sampleRate, Supplier<@Nullable ChannelProfile> reverse) {
        robust = Waveform.robust(sampleRate);
        this.reverse = reverse;
    }

    void answered() {
        tries = 0;
    }

    Waveform next() {
        ChannelProfile heard = reverse.get();
        if (heard == null && tries % 2 == 0) {
            return robust;
        }
        tries++;
        if (tries % 2 == 1) {
            return robust;
        }
        if (heard != null && tries % 4 == 2) {
            return WaveformChoice.plan(heard, CAUTION);
        }
        double sampleRate = robust.sampleRate();
        double centreHz = sampleRate * CENTRES[tries / 4 % CENTRES.length];
        return new Waveform(sampleRate, sampleRate / 20, centreHz, robust.levelDb(), robust.trainingDigits());
    }
}
