package io.dhuff.cli.perf;

import io.dhuff.cli.perf.output.JsonDocument;
import io.dhuff.cli.perf.output.JsonEvents;
import io.dhuff.cli.perf.output.PrefixedLines;
import io.dhuff.cli.perf.output.Strftime;
import io.dhuff.cli.perf.output.TextOutput;
import io.dhuff.cli.perf.output.Units;
import io.dhuff.cli.perf.result.Observer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.Stack;
import org.apache.commons.io.output.CloseShieldWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that say how results are shown. */
final class OutputOptions {
    @Option(
            names = {"-f", "--format"},
            paramLabel = "kmgtKMGT",
            description = "The unit of rates: kbits, Mbits and so on, or in capitals KBytes, MBytes.")
    private char format = Units.AUTOMATIC.format();

    @Option(
            names = {"-J", "--json"},
            description = "Give one JSON document, in iperf3's shape.")
    boolean json;

    @Option(names = "--json-stream", description = "Give a line of JSON for each event, as it happens.")
    boolean jsonStream;

    @Option(names = "--csv", description = "Give a row of CSV for each test.")
    boolean csv;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a page of charts, which works offline.")
    @Nullable
    Path report;

    @Option(
            names = {"-T", "--title"},
            paramLabel = "TITLE",
            description = "Start each line of text with this.")
    @Nullable
    String title;

    @Option(
            names = "--timestamps",
            arity = "0..1",
            paramLabel = "FORMAT",
            preprocessor = OnlyAfterEquals.class,
            description = "Start each line of text with the time, in strftime's FORMAT. Default: '%%c '.")
    private @Nullable String timeFormat;

    @Option(names = "--logfile", paramLabel = "FILE", description = "Append the output to this file instead.")
    @Nullable
    Path logFile;

    @Option(names = "--forceflush", description = "Flush the output at every interval, as it always is here.")
    @SuppressWarnings("UnusedVariable")
    private boolean forceFlush;

    @Option(names = "-v", description = "Print the version and exit.")
    boolean version;

    /** As with getopt, an optional value is one only after an equals sign. */
    static final class OnlyAfterEquals implements IParameterPreprocessor {
        @Override
        @SuppressWarnings("JdkObsolete") // The stack is picocli's.
        public boolean preprocess(
                Stack<String> arguments, CommandSpec command, ArgSpec option, Map<String, Object> info) {
            option.setValue("=".equals(info.get("separator")) ? arguments.pop() : "%c ");
            return true;
        }
    }

    void check() {
        TestOptions.require("akmgtKMGT".indexOf(format) >= 0, "-f is '" + format + "'; it must be one of kmgtKMGT");
        TestOptions.require(!(csv && (json || jsonStream)), "--csv and JSON exclude each other");
    }

    /** The log file, or else {@code standard}. Text there gets its title and times; JSON and CSV stay parseable. */
    PrintWriter open(PrintWriter standard) throws IOException {
        Writer out = logFile == null
                ? CloseShieldWriter.wrap(standard)
                : Files.newBufferedWriter(logFile, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        return new PrintWriter(isText() ? new PrefixedLines(out, this::prefix) : out, true);
    }

    boolean isText() {
        return !json && !jsonStream && !csv;
    }

    private String prefix() {
        return (timeFormat == null ? "" : Strftime.format(timeFormat, ZonedDateTime.now(ZoneId.systemDefault())))
                + (title == null ? "" : title + ":  ");
    }

    Units units() {
        return new Units(format);
    }

    /** What shows one test. Its CSV is made afterwards. */
    Observer observer(PrintWriter out, boolean bothEnds) {
        if (jsonStream) {
            return new JsonEvents(out);
        }
        if (json) {
            return JsonDocument.printingTo(out, title);
        }
        return csv ? Observer.NONE : new TextOutput(out, units(), bothEnds);
    }
}
