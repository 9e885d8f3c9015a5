package io.dhuff.cli.io;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.device.DeviceOptions;
import io.dhuff.netty.DhuffContext;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * The carrier, the modem and the simulated channel, as a mixin. The simulation covers both directions, once each, whether it is
 * asked for at one end of a connection or at both.
 */
public final class ChannelOptions {
    private static final int DEFAULT_BURST_SAMPLES = 400;
    private static final int DEFAULT_SAMPLE_RATE = 48_000;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--carrier",
            paramLabel = "bytes|levels",
            description =
                    "How digits travel. Default: bytes, or levels if an option for samples or the simulated channel is given.")
    private @Nullable Carrier carrier;

    @Option(
            names = "--sample-format",
            paramLabel = "f32|i16|i8",
            description = "How a sample is written. Default: f32.")
    private @Nullable SampleFormat sampleFormat;

    @Option(
            names = "--no-soft-decisions",
            description = "On levels, correct errors with Reed-Solomon alone, in both directions."
                    + " It takes about a third of the CPU, carries less, and needs 7 dB.")
    private boolean noSoftDecisions;

    @Option(
            names = "--modem",
            description = "Send the levels as sound, through a modem that measures the channel and needs no setting."
                    + " Give it at both ends. A socket then carries bare mono s16le.")
    private boolean modem;

    @Option(
            names = "--sample-rate",
            paramLabel = "HZ",
            description = "The modem's samples a second, the same at both ends. Default: 48000.")
    private @Nullable Integer sampleRate;

    @Mixin
    private DeviceOptions device;

    @Option(
            names = "--snr",
            paramLabel = "DB",
            description =
                    "Simulate Gaussian noise at this peak SNR. Like every simulated fault it covers both directions, whether given at one end or at both.")
    private @Nullable String snr;

    @Option(names = "--symbol-rate", paramLabel = "N", description = "Simulate a line of N samples a second.")
    private @Nullable Double symbolRate;

    @Option(names = "--delay", paramLabel = "MS", description = "Simulate this one-way delay, in milliseconds.")
    private @Nullable Double delayMillis;

    @Option(names = "--gain", paramLabel = "FACTOR", description = "Simulate a gain, on signal and noise alike.")
    private @Nullable Double gain;

    @Option(
            names = "--offset",
            paramLabel = "LEVEL",
            description = "Simulate an offset; the outer levels are -1 and 1.")
    private @Nullable Double offset;

    @Option(
            names = "--bursts",
            paramLabel = "EVERY[:LENGTH]",
            description = "Simulate a burst of LENGTH samples (default 400) every EVERY samples, on average.")
    private @Nullable String bursts;

    @Option(
            names = "--slips",
            paramLabel = "EVERY[:LENGTH]",
            description = "Lose or add up to LENGTH samples (default 1) every EVERY samples, on average.")
    private @Nullable String slips;

    @Option(
            names = "--fade",
            paramLabel = "START:LENGTH:DB",
            description = "Simulate this SNR for LENGTH seconds, from START seconds into the connection. Repeatable.")
    private List<String> fades = new ArrayList<>();

    @Option(
            names = "--low-pass",
            paramLabel = "HZ",
            description = "Simulate a low-pass filter of two poles. Repeat it for a steeper edge.")
    private List<Double> lowPasses = new ArrayList<>();

    @Option(
            names = "--high-pass",
            paramLabel = "HZ",
            description = "Simulate a high-pass filter of two poles. Repeat it for a steeper edge.")
    private List<Double> highPasses = new ArrayList<>();

    @Option(
            names = "--clock-offset",
            paramLabel = "PPM",
            description = "Simulate a sender whose clock is faster by this many parts per million.")
    private @Nullable Double clockOffsetPpm;

    @Option(
            names = "--impulse-response",
            paramLabel = "FILE",
            description = "Simulate the response in this text file, which has one number for each sample.")
    private @Nullable Path impulseResponse;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the simulated channel. Default: 1.")
    private long seed = 1;

    public boolean usesModem() {
        return modem || device.isOn();
    }

    /** What stands in for the socket, if anything does. */
    public DeviceOptions device() {
        return device;
    }

    /** The modem's. */
    public int sampleRate() {
        return sampleRate == null ? DEFAULT_SAMPLE_RATE : sampleRate;
    }

    /** Starts a context with the carrier, the sample format and the modem. A device must have been checked. */
    public DhuffContext.Builder context(boolean server) {
        DhuffContext.Builder builder = server ? DhuffContext.forServer() : DhuffContext.forClient();
        try {
            builder.modemSampleRate(sampleRate());
        } catch (IllegalArgumentException e) {
            throw wrong("--sample-rate: " + e.getMessage());
        }
        builder.carrier(carrier())
                .sampleFormat(sampleFormat())
                .modem(usesModem())
                .softDecisions(!noSoftDecisions);
        return device.isOn() ? device.configure(builder, server) : builder;
    }

    /** The carrier that was named or implied. */
    public Carrier carrier() {
        if (usesModem()) {
            checkModem();
            return Carrier.LEVELS;
        }
        if (sampleRate != null) {
            throw wrong("--sample-rate goes with --modem");
        }
        boolean needsLevels = simulates() || sampleFormat != null;
        if (carrier == Carrier.BYTES && needsLevels) {
            throw wrong("--sample-format and the simulated channel need --carrier levels");
        }
        return needsLevels || carrier == Carrier.LEVELS ? Carrier.LEVELS : Carrier.BYTES;
    }

    private void checkModem() {
        if (carrier == Carrier.BYTES) {
            throw wrong("the modem carries levels, so it does not go with --carrier bytes");
        }
        if (sampleFormat() != SampleFormat.I16) {
            throw wrong("the modem's samples are always i16");
        }
        if (symbolRate != null) {
            throw wrong("the modem chooses its own symbol rate; --low-pass narrows the simulated channel");
        }
    }

    public SampleFormat sampleFormat() {
        return sampleFormat != null ? sampleFormat : usesModem() ? SampleFormat.I16 : SampleFormat.F32;
    }

    /** The simulated channel, if any option asks for one. Its handler goes first in the pipeline, at either end or both. */
    public Optional<SimulatedChannel> simulatedChannel() {
        if (carrier() == Carrier.BYTES || !simulates()) {
            return Optional.empty();
        }
        SimulatedChannel.Builder builder = builderWithoutSnr();
        try {
            return Optional.of((snr == null ? builder : builder.snrDb(number("--snr", snr))).build());
        } catch (IllegalArgumentException e) {
            throw wrong(e.getMessage());
        }
    }

    /** {@code --snr} as it was typed, for a command that takes a range there. */
    public Optional<String> snrText() {
        return Optional.ofNullable(snr);
    }

    /** Every setting but {@code --snr}, for a command that sweeps it. */
    public SimulatedChannel.Builder builderWithoutSnr() {
        SimulatedChannel.Builder builder = SimulatedChannel.builder()
                .bothDirections(true)
                .sampleFormat(sampleFormat())
                .seed(seed);
        try {
            Optional.ofNullable(sampleRate).ifPresent(builder::sampleRate);
            Optional.ofNullable(symbolRate).ifPresent(builder::symbolRate);
            Optional.ofNullable(gain).ifPresent(builder::gain);
            Optional.ofNullable(offset).ifPresent(builder::offset);
            Optional.ofNullable(clockOffsetPpm).ifPresent(builder::clockOffsetPpm);
            lowPasses.forEach(builder::lowPass);
            highPasses.forEach(builder::highPass);
            if (impulseResponse != null) {
                builder.impulseResponse(impulseResponse);
            }
            if (delayMillis != null) {
                builder.delay(seconds("--delay", delayMillis / 1000));
            }
            if (bursts != null) {
                double[] values = numbers("--bursts", bursts, 1, 2);
                builder.bursts(
                        chance("--bursts", values[0]), values.length > 1 ? (int) values[1] : DEFAULT_BURST_SAMPLES);
            }
            if (slips != null) {
                double[] values = numbers("--slips", slips, 1, 2);
                builder.slips(chance("--slips", values[0]), values.length > 1 ? (int) values[1] : 1);
            }
            for (String fade : fades) {
                double[] values = numbers("--fade", fade, 3, 3);
                builder.fade(seconds("--fade", values[0]), seconds("--fade", values[1]), values[2]);
            }
            // Only a whole set of settings shows whether a filter suits the sample rate.
            builder.build();
        } catch (NoSuchFileException e) {
            throw wrong("--impulse-response: there is no file " + impulseResponse);
        } catch (IOException e) {
            throw wrong("--impulse-response: " + e.getMessage());
        } catch (IllegalArgumentException e) {
            throw wrong(e.getMessage());
        }
        return builder;
    }

    private boolean simulates() {
        return Stream.of(fades, lowPasses, highPasses).anyMatch(list -> !list.isEmpty())
                || Stream.of(snr, symbolRate, delayMillis, gain, offset, bursts, slips, clockOffsetPpm, impulseResponse)
                        .anyMatch(value -> value != null);
    }

    private double[] numbers(String option, String text, int fewest, int most) {
        String[] parts = text.split(":", -1);
        if (parts.length < fewest || parts.length > most) {
            throw wrong("%s takes %s, not '%s'"
                    .formatted(option, command.findOption(option).paramLabel(), text));
        }
        return Stream.of(parts).mapToDouble(part -> number(option, part)).toArray();
    }

    private double number(String option, String text) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException e) {
            throw wrong("%s: '%s' is not a number".formatted(option, text));
        }
    }

    private double chance(String option, double everySamples) {
        if (everySamples >= 1) {
            return 1 / everySamples;
        }
        throw wrong("%s: EVERY is %s; it is a number of samples, at least 1".formatted(option, everySamples));
    }

    private Duration seconds(String option, double seconds) {
        if (seconds >= 0) {
            return Duration.ofNanos((long) (seconds * 1e9));
        }
        throw wrong(option + " takes no negative time");
    }

    private ParameterException wrong(@Nullable String message) {
        return new ParameterException(command.commandLine(), message);
    }
}
