package io.dhuff.cli.device;

import io.dhuff.netty.DhuffContext;
import io.netty.channel.Channel;
import io.netty.channel.DefaultEventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that put a device in the place of the socket, as a mixin. */
public final class DeviceOptions {
    /** Time for someone to start the server at the cable's other end. */
    private static final Duration WAIT_FOR_A_SERVER = Duration.ofSeconds(30);

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--audio",
            paramLabel = "DEVICE",
            arity = "0..1",
            preprocessor = OptionalDevice.class,
            description = "Use a sound card in place of a socket: the default one, or the one with DEVICE in its name."
                    + " It implies --modem.")
    private @Nullable String audio;

    @Option(names = "--list-audio", description = "Name the sound devices, and exit.")
    private boolean listAudio;

    @Option(
            names = "--samples-in",
            paramLabel = "PATH",
            description = "Read mono s16le from this FIFO or device, in place of a socket. It implies --modem.")
    private @Nullable Path samplesIn;

    @Option(names = "--samples-out", paramLabel = "PATH", description = "Write the other direction to this one.")
    private @Nullable Path samplesOut;

    private @Nullable SampleDevice device;

    /** Prints the sound devices if that was asked for, and returns whether it was. */
    public boolean listed() throws IOException {
        if (listAudio) {
            SoundCard.list(command.commandLine().getOut());
        }
        return listAudio;
    }

    public boolean isOn() {
        return audio != null || samplesIn != null || samplesOut != null;
    }

    /**
     * Finds wrong usage, and a device that is not there. The methods below need this to have been called.
     *
     * @param socketOptions those of the command's options that only a socket has
     */
    public void check(int sampleRate, String... socketOptions) throws IOException {
        for (String option : socketOptions) {
            if (command.commandLine().getParseResult().hasMatchedOption(option)) {
                throw wrong(option + " does not go with " + (audio != null ? "--audio" : "--samples-in"));
            }
        }
        if (audio != null && samplesIn == null && samplesOut == null) {
            device = new SoundCard(audio, sampleRate);
        } else if (audio == null && samplesIn != null && samplesOut != null) {
            device = new SamplePaths(samplesIn, samplesOut);
        } else {
            throw wrong("give either --audio, or both --samples-in and --samples-out");
        }
        device.check();
    }

    public String name() {
        return device().name();
    }

    /** A cable is there long before a peer is, so the wait for the peer is the handshake's. A server's has no limit. */
    public DhuffContext.Builder configure(DhuffContext.Builder builder, boolean server) {
        return builder.modemPacedByChannel(device().hasClock())
                .handshakeTimeout(server ? Duration.ZERO : WAIT_FOR_A_SERVER);
    }

    /** Gives a {@link DeviceChannel} its device. */
    public void attach(Channel channel) {
        ((DeviceChannel) channel).attach(device());
    }

    /** The event loop for such channels. Its thread is a daemon, and starts when it is first needed. */
    public static EventLoopGroup loop() {
        return Loop.INSTANCE;
    }

    private static final class Loop {
        static final EventLoopGroup INSTANCE = new DefaultEventLoop(new DefaultThreadFactory("dhuff-device", true));
    }

    private SampleDevice device() {
        return Objects.requireNonNull(device);
    }

    private ParameterException wrong(String message) {
        return new ParameterException(command.commandLine(), message);
    }

    /** The word after {@code --audio} names no device if it is an option, or a file as in {@code send --audio notes.txt}. */
    static final class OptionalDevice implements IParameterPreprocessor {
        @Override
        public boolean preprocess(Stack<String> args, CommandSpec command, ArgSpec option, Map<String, Object> info) {
            boolean attached = "=".equals(info.get("separator"));
            if (!attached && !args.isEmpty() && (args.peek().startsWith("-") || isFileToSend(args, command))) {
                args.push("");
            }
            return false;
        }

        private static boolean isFileToSend(Stack<String> args, CommandSpec command) {
            if (command.positionalParameters().isEmpty()) {
                return false;
            }
            boolean lastChance = args.size() == 1
                    && command.positionalParameters().get(0).stringValues().isEmpty();
            return lastChance || new File(args.peek()).exists();
        }
    }
}
