package io.dhuff.cli;

import io.dhuff.internal.files.NamedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.Locale;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. It turns every failure into one line and an exit status. */
@Command(
        name = "dhuff",
        description = "Carries messages as D-ary Huffman symbols, over a socket or a noisy multi-level channel.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        usageHelpWidth = 100,
        versionProvider = Main.Version.class,
        footer = {"", "Example:", "  dhuff send --loopback README.md"},
        subcommands = {
            CodeCommand.class,
            TrainCommand.class,
            EvalCommand.class,
            EncodeCommand.class,
            DecodeCommand.class,
            ProbeCommand.class,
            ServeCommand.class,
            SendCommand.class,
            PerfCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Main {
    private final Streams streams;

    private Main(Streams streams) {
        this.streams = streams;
    }

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        new LibraryWarnings(System.err, args.length > 0 && args[0].equals("serve")).install();
        // System.out hides write errors, and a full disk must not pass for success.
        System.exit(run(new Streams(System.in, new FileOutputStream(FileDescriptor.out), System.err), args));
    }

    /** Runs one command, and returns its exit status. */
    public static int run(Streams given, String... args) {
        Streams streams = new Streams(given.in(), new NamedOutputStream(given.out(), "standard output"), given.err());
        PrintWriter out = new PrintWriter(new OutputStreamWriter(streams.out(), StandardCharsets.UTF_8), true);
        CommandLine commandLine = new CommandLine(new Main(streams))
                .setOut(out)
                .setErr(new PrintWriter(new OutputStreamWriter(streams.err(), StandardCharsets.UTF_8), true))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, ignored) -> wrongUsage(streams, e))
                .setExecutionExceptionHandler((e, command, parsed) -> failed(streams, describe(e)));
        try {
            int status = commandLine.execute(args);
            return out.checkError() && status == 0 ? failed(streams, "cannot write to standard output") : status;
        } catch (OutOfMemoryError e) {
            return failed(streams, "out of memory; raise the heap with JAVA_OPTS=-Xmx...");
        }
    }

    /** The streams of this run, for a command that holds this object as its {@code @ParentCommand}. */
    public Streams streams() {
        return streams;
    }

    /** Names the cause of a failure in one line. */
    public static String describe(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null
                && (failure instanceof ExecutionException
                        || failure instanceof CompletionException
                        || failure instanceof UncheckedIOException)) {
            return describe(cause);
        }
        String message = failure.getMessage();
        if (failure instanceof NoSuchFileException) {
            return message + ": no such file or directory";
        }
        if (failure instanceof AccessDeniedException) {
            return message + ": permission denied";
        }
        if (message == null) {
            return failure instanceof IOException ? "the connection was closed" : failure.toString();
        }
        return message.replaceAll("\\s*\\R\\s*", " ");
    }

    private static int wrongUsage(Streams streams, ParameterException e) {
        String command = e.getCommandLine().getCommandSpec().qualifiedName();
        String cause = e instanceof UnmatchedArgumentException unmatched ? unknown(unmatched) : describe(e);
        streams.err().printf("dhuff: %s (see '%s --help')%n", cause, command);
        return 2;
    }

    private static String unknown(UnmatchedArgumentException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        if (e.getUnmatched().isEmpty()) {
            return describe(e);
        }
        String typed = e.getUnmatched().get(0).replaceFirst("=.*", "");
        if (typed.startsWith("-")) {
            return describe(e) + suggest(typed, command.optionsMap().keySet());
        }
        return command.subcommands().isEmpty()
                ? describe(e)
                : "there is no command '%s'%s"
                        .formatted(typed, suggest(typed, command.subcommands().keySet()));
    }

    private static String suggest(String typed, Collection<String> words) {
        return Suggestions.nearest(typed, words)
                .map("; did you mean '%s'?"::formatted)
                .orElse("");
    }

    private static int failed(Streams streams, String cause) {
        streams.err().println("dhuff: " + cause);
        return 1;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"dhuff " + (version == null ? "(not packaged)" : version)};
        }
    }
}
