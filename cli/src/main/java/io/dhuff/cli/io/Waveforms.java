package io.dhuff.cli.io;

import java.util.Locale;

/** Puts a live modem's waveform into words. */
public final class Waveforms {
    private Waveforms() {}

    public static String describe(double symbolRate, double centreHz) {
        String place = centreHz == 0 ? "at baseband" : String.format(Locale.ROOT, "around %.0f Hz", centreHz);
        return symbolRate == 0 ? "being measured" : String.format(Locale.ROOT, "%.0f symbols/s %s", symbolRate, place);
    }
}
