package io.dhuff.internal.modem.live;

import io.dhuff.internal.modem.Waveform;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what the notes of a call go on, before anything is known of their channel. That is the robust waveform. But
 * a channel need not pass its band, so while a peer calls and does not answer, every second try is on another. A channel
 * is often like its reverse, and if that suits another band altogether, its waveform takes the robust one's place.
 */
final class CallWaveforms {
    /** The later guesses have centres at these shares of the sample rate. */
    private static final double[] CENTRES = {0.125, 0.25, 0.375};

    private final Waveform robust;
    private final Supplier<@Nullable Candidates> reverse;
    private int tries;

    CallWaveforms(double sampleRate, Supplier<@Nullable Candidates> reverse) {
        robust = Waveform.robust(sampleRate);
        this.reverse = reverse;
    }

    void answered() {
        tries = 0;
    }

    Waveform next() {
        Candidates heard = reverse.get();
        if (heard == null) {
            return robust;
        }
        Waveform likeReverse = heard.safe();
        boolean apart = likeReverse.lowHz() > robust.highHz() || likeReverse.highHz() < robust.centreHz();
        if (++tries % 2 == 1) {
            return apart ? likeReverse : robust;
        }
        if (tries % 4 == 2) {
            return apart ? robust : likeReverse;
        }
        double sampleRate = robust.sampleRate();
        double centreHz = sampleRate * CENTRES[tries / 4 % CENTRES.length];
        return new Waveform(sampleRate, sampleRate / 20, centreHz, robust.levelDb(), robust.trainingDigits());
    }
}
