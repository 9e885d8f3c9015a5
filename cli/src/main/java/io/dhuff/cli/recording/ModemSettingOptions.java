package io.dhuff.cli.recording;

import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.ModemSetting;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code encode} that only the modem has. {@code probe} suggests their values. */
public final class ModemSettingOptions {
    @Option(
            names = "--modem",
            description = "Write a waveform that passes a real analogue channel. By itself it is slow enough for a"
                    + " telephone; 'dhuff probe' finds the options that suit yours.")
    private boolean modem;

    @Option(
            names = {"--centre", "--center"},
            paramLabel = "HZ",
            description = "With --modem: the frequency of the carrier wave, or 0 for baseband. Default: 1800, or"
                    + " with --symbol-rate 0.")
    private @Nullable Double centreHz;

    @Option(
            names = "--level",
            paramLabel = "DBFS",
            description =
                    "With --modem: the rms level. Peaks are cut at half of full scale, so louder is more distorted.")
    private @Nullable Double levelDb;

    @Option(
            names = "--training",
            paramLabel = "DIGITS",
            description =
                    "With --modem: the length of the training, a power of two. A longer one reaches later echoes.")
    private @Nullable Integer trainingDigits;

    @Option(
            names = "--parity",
            paramLabel = "T",
            description = "With --modem: how many wrong symbols each Reed-Solomon codeword corrects.")
    private @Nullable Integer parity;

    @Option(
            names = "--ldpc",
            paramLabel = "PERCENT",
            description = "With --modem: digits of LDPC parity for each hundred others, or 0 for none. Default: 0.")
    private @Nullable Integer ldpcPercent;

    public boolean isOn() {
        return modem;
    }

    /** Whether any option is given that needs {@code --modem}. */
    public boolean isTuned() {
        return Stream.of(centreHz, levelDb, trainingDigits, parity, ldpcPercent).anyMatch(Objects::nonNull);
    }

    /** What is not given is as in the robust setting. Throws {@link IllegalArgumentException} if it cannot be made. */
    public ModemSetting setting(double sampleRate, @Nullable Double symbolRate, @Nullable Integer arity) {
        ModemSetting robust = ModemSetting.robust(sampleRate);
        Waveform usual = robust.waveform();
        return new ModemSetting(
                new Waveform(
                        sampleRate,
                        Objects.requireNonNullElse(symbolRate, usual.symbolRate()),
                        Objects.requireNonNullElse(centreHz, symbolRate == null ? usual.centreHz() : 0),
                        Objects.requireNonNullElse(levelDb, usual.levelDb()),
                        Objects.requireNonNullElse(trainingDigits, usual.trainingDigits())),
                Objects.requireNonNullElse(arity, robust.arity()),
                Objects.requireNonNullElse(parity, robust.parity()),
                Objects.requireNonNullElse(ldpcPercent, robust.ldpcPercent()));
    }
}
