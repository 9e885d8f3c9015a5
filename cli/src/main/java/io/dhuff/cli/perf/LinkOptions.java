package io.dhuff.cli.perf;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.device.DeviceOptions;
import io.dhuff.cli.io.Arities;
import io.dhuff.cli.io.ChannelOptions;
import io.dhuff.cli.io.HistorySize;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.result.Simulation;
import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options for the codec and the channel under a test. */
final class LinkOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--arity",
            paramLabel = "D",
            converter = Arities.Converter.class,
            description = "The arity; a list or range (3,4 or 2-16) runs a sweep. On a server, those that it allows."
                    + " Default: chosen by the peers.")
    private @Nullable Arities arities;

    @Option(
            names = "--codebook",
            paramLabel = "BOOK",
            description = "Code with this codebook, and give it to the peer. Default: the built-in one.")
    @Nullable
    Path codebookFile;

    @Option(
            names = "--history",
            paramLabel = "BYTES",
            converter = HistorySize.class,
            description = "Let messages copy from this far back, in either direction. On a server, the most that it"
                    + " allows. Default: 0, which is off; a server allows any.")
    private @Nullable Integer historyBytes;

    @Mixin
    private ChannelOptions channel;

    @Option(
            names = "--rcv-timeout",
            paramLabel = "MS",
            description = "Give up on a peer that is silent for this long. Default: 30000.")
    private int timeoutMillis = 30_000;

    private @Nullable Codebook codebook;

    void check() {
        TestOptions.require(timeoutMillis >= 300, "--rcv-timeout is " + timeoutMillis + " ms; it must be 300 or more");
        int most = channel.sampleFormat().maxArity();
        TestOptions.require(
                arities().stream().allMatch(arity -> arity <= most),
                "this sample format carries arities up to " + most);
        snrs().forEach(this::simulatedAt);
        if (snrs().isEmpty()) {
            simulatedAt(null);
        }
    }

    void readCodebook() throws IOException {
        codebook = codebookFile == null ? null : Codebook.read(codebookFile);
    }

    /** A server offers all the history that it allows, and each client's limit then decides for both directions. */
    void leaveHistoryToClients() {
        historyBytes = Objects.requireNonNullElse(historyBytes, HistorySize.MAX_BYTES);
    }

    Carrier carrier() {
        return channel.carrier();
    }

    boolean usesModem() {
        return channel.usesModem();
    }

    DeviceOptions device() {
        return channel.device();
    }

    /** Finds a device that is not there, and the options that need sockets. */
    void checkDevice() throws IOException {
        device().check(
                        channel.sampleRate(),
                        "--loopback",
                        "--port",
                        "--bind",
                        "--parallel",
                        "--bidir",
                        "--window",
                        "-4",
                        "-6");
    }

    SampleFormat sampleFormat() {
        return channel.sampleFormat();
    }

    /** Empty for the peers to choose. */
    List<Integer> arities() {
        return arities == null ? List.of() : arities.list();
    }

    /** Empty for no noise. */
    List<Double> snrs() {
        return channel.snrText().map(Amounts::snrs).orElse(List.of());
    }

    /** Whether a server has been told what to expect. */
    boolean namesCarrier() {
        return carrier() == Carrier.LEVELS || isGiven("--carrier");
    }

    double delaySeconds() {
        Double millis = command.commandLine().getParseResult().matchedOptionValue("--delay", null);
        return millis == null ? 0 : millis / 1000;
    }

    /** The simulated channel at one SNR, or null if nothing is simulated. */
    @Nullable
    SimulatedChannel simulatedAt(@Nullable Double snrDb) {
        return snrDb == null
                ? channel.simulatedChannel().orElse(null)
                : channel.builderWithoutSnr().snrDb(snrDb).build();
    }

    SimulatedChannel.Builder simulatedWithoutSnr() {
        return channel.builderWithoutSnr();
    }

    Simulation known(@Nullable SimulatedChannel simulated) {
        // With the modem, the line lies above an equaliser, where neither the channel's SNR nor its rate holds.
        if (simulated == null || usesModem()) {
            return Simulation.NONE;
        }
        return new Simulation(
                Double.isFinite(simulated.snrDb()) && !isGiven("--fade") ? simulated.snrDb() : null,
                Double.isFinite(simulated.symbolRate()) ? simulated.symbolRate() : null);
    }

    Link link(boolean server, List<Integer> allowed) {
        return link(channel.context(server), allowed, carrier(), channel.sampleFormat());
    }

    Link link(DhuffContext.Builder side, List<Integer> allowed, Carrier carrier, SampleFormat format) {
        if (!allowed.isEmpty()) {
            side.arities(new Arities(allowed).toArray());
        }
        if (codebook != null) {
            side.codebook(codebook);
        }
        int history = Objects.requireNonNullElse(historyBytes, 0);
        side.history(history).acceptHistory(history);
        return Link.of(side, carrier, format, Duration.ofMillis(timeoutMillis));
    }

    private boolean isGiven(String option) {
        return command.commandLine().getParseResult().hasMatchedOption(option);
    }
}
