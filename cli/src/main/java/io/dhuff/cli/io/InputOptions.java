package io.dhuff.cli.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of a command that studies messages, and so unpacks the files that hold them. A mixin. */
public final class InputOptions {
    public static final String FILES_DESCRIPTION =
            "Files of messages, or folders of them; - is standard input. gzip, zstd, pcap and pcapng are unpacked.";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Mixin
    private Split.Option split;

    @Option(
            names = "--capture-port",
            paramLabel = "PORT",
            split = ",",
            description = "From a packet capture, take only the payloads that go from or to these ports.")
    private List<Integer> capturePorts = new ArrayList<>();

    @Option(names = "--raw", description = "Take the files as they are, even compressed ones and captures.")
    private boolean raw;

    public MessageFiles files(List<String> names, InputStream standardInput, PrintStream err) throws IOException {
        for (int port : capturePorts) {
            if (port < 0 || port > 65_535) {
                throw wrong("--capture-port is " + port + "; it must be 0 to 65535");
            }
        }
        if (raw && !capturePorts.isEmpty()) {
            throw wrong("--raw opens no capture, so it takes no --capture-port");
        }
        Reading.Unpacking unpacking = raw ? Reading.Unpacking.NEVER : Reading.Unpacking.ALWAYS;
        Reading reading = new Reading(split.get(), !split.isGiven(), unpacking, Set.copyOf(capturePorts));
        return new MessageFiles(InputFile.withFolders(names, standardInput), reading, new Warnings(err));
    }

    private ParameterException wrong(String message) {
        return new ParameterException(command.commandLine(), message);
    }
}
