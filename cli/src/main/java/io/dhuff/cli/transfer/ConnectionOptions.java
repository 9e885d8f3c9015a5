package io.dhuff.cli.transfer;

import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.device.DeviceOptions;
import io.dhuff.cli.io.Arities;
import io.dhuff.cli.io.ChannelOptions;
import io.dhuff.cli.io.HistorySize;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.Split;
import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;
import io.netty.channel.Channel;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that {@code serve} and {@code send} have in common. */
final class ConnectionOptions {
    private static final int MAX_SECONDS = 86_400;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec mixee;

    @Mixin
    private Split.Option split;

    @Option(
            names = "--stream",
            description = "Carry bytes of any length, with no message boundaries. Give it to both serve and send.")
    private boolean stream;

    @Option(names = "--codebook", paramLabel = "BOOK", description = "This side's codebook, from 'dhuff train'.")
    private @Nullable Path codebookFile;

    @Option(names = "--no-share-codebook", description = "Do not give the codebook to a peer that lacks it.")
    private boolean keepCodebook;

    @Option(names = "--no-accept-codebooks", description = "Take no codebook from a peer, nor what it learns.")
    private boolean refuseCodebooks;

    @Option(
            names = "--arity",
            paramLabel = "D",
            converter = Arities.Converter.class,
            description = "The arities to allow, in order of preference: 3, 3,4 or 2-8. Default: any.")
    private @Nullable Arities arities;

    @Option(
            names = "--history",
            paramLabel = "BYTES",
            converter = HistorySize.class,
            description = "Let messages copy from this far back, and let the peer's reach no further; 0 is off in both"
                    + " directions. Default: take the peer's; send uses 128K unless it has --codebook or --[no-]learn.")
    private @Nullable Integer historyBytes;

    @Option(names = "--checksums", description = "Add a CRC-32C to each frame, in both directions.")
    private boolean checksums;

    @Option(
            names = "--max-message-bytes",
            paramLabel = "N",
            description = "The longest message to take from a peer. Default: 16777216.")
    private int maxMessageBytes = MessageReader.DEFAULT_MAX_MESSAGE_BYTES;

    @Option(
            names = "--heartbeat",
            paramLabel = "SECONDS",
            description = "Give up on a peer that is silent for three times this long; 0 never does. Default: 10.")
    private double heartbeatSeconds = 10;

    @Mixin
    private ChannelOptions channel;

    /** A stream is a file with no end, so {@code --stream} implies {@code --split file}. */
    Split split() {
        if (stream && split.isGiven() && split.get() != Split.FILE) {
            throw wrong("--stream keeps no message boundaries, so it goes only with --split file; without --stream,"
                    + " any number of lines or delimited messages passes in bounded memory too");
        }
        return stream ? Split.FILE : split.get();
    }

    MessageFiles messageFiles(List<String> names, InputStream in, PrintStream err) throws IOException {
        return MessageFiles.toCarry(names, split(), split.isGiven(), in, err);
    }

    boolean isStream() {
        return stream;
    }

    boolean hasCodebook() {
        return codebookFile != null;
    }

    boolean namesHistory() {
        return historyBytes != null;
    }

    boolean asksForHistory() {
        return historyBytes != null && historyBytes > 0;
    }

    int maxMessageBytes() {
        return maxMessageBytes;
    }

    Duration heartbeat() {
        if (heartbeatSeconds != 0 && heartbeatSeconds < 0.1) {
            throw wrong("--heartbeat is %s; it must be 0, or at least 0.1".formatted(heartbeatSeconds));
        }
        return seconds("--heartbeat", heartbeatSeconds);
    }

    Duration seconds(String option, double seconds) {
        if (seconds >= 0 && seconds <= MAX_SECONDS) {
            return Duration.ofMillis(Math.round(seconds * 1000));
        }
        throw wrong("%s is %s; it must be from 0 to %d".formatted(option, seconds, MAX_SECONDS));
    }

    /** Finds wrong usage before any file or socket is opened. */
    void check(boolean usesTls) {
        split();
        heartbeat();
        if (maxMessageBytes < 1) {
            throw wrong("--max-message-bytes is %d; it must be at least 1".formatted(maxMessageBytes));
        }
        if (channel.simulatedChannel().isPresent() && usesTls) {
            throw wrong("TLS cannot run over the simulated channel, whose noise would break its records");
        }
    }

    DhuffContext.Builder context(boolean server) throws IOException {
        DhuffContext.Builder builder = channel.context(server);
        if (codebookFile != null) {
            builder.codebook(Codebook.read(codebookFile));
        }
        if (historyBytes != null) {
            builder.history(historyBytes).acceptHistory(historyBytes);
        }
        if (arities != null) {
            builder.arities(arities.toArray());
        }
        return builder.shareCodebook(!keepCodebook)
                .acceptCodebooks(!refuseCodebooks)
                .checksums(checksums)
                .maxMessageBytes(maxMessageBytes);
    }

    DeviceOptions device() {
        return channel.device();
    }

    /** Finds a device that is not there, and options that it excludes. */
    void checkDevice(boolean usesTls, String... socketOptions) throws IOException {
        if (usesTls) {
            throw wrong("TLS cannot run over sound, whose noise would break its records");
        }
        device().check(channel.sampleRate(), socketOptions);
    }

    /** Attaches the device and adds the simulated channel, if there are any. Each end of each connection gets noise of its own. */
    Consumer<Channel> initializer(boolean server) {
        Optional<SimulatedChannel> simulated = channel.simulatedChannel();
        AtomicLong stream = new AtomicLong(server ? 1 : 0);
        return socket -> {
            if (device().isOn()) {
                device().attach(socket);
            }
            simulated.ifPresent(line -> socket.pipeline().addFirst(line.newHandler(stream.getAndAdd(2))));
        };
    }

    ParameterException wrong(String message) {
        return new ParameterException(mixee.commandLine(), message);
    }
}
