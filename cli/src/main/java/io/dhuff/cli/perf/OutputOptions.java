package io.dhuff.cli.perf;

import io.dhuff.cli.perf.output.JsonDocument;
import io.dhuff.cli.perf.output.JsonEvents;
import io.dhuff.cli.perf.output.TextOutput;
import io.dhuff.cli.perf.output.Units;
import io.dhuff.cli.perf.result.Observer;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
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

    void check() {
        TestOptions.require("akmgtKMGT".indexOf(format) >= 0, "-f is '" + format + "'; it must be one of kmgtKMGT");
        TestOptions.require(!(csv && (json || jsonStream)), "--csv and JSON exclude each other");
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
            return JsonDocument.printingTo(out);
        }
        return csv ? Observer.NONE : new TextOutput(out, units(), bothEnds);
    }
}
