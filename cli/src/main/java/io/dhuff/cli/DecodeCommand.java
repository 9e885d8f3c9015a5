package io.dhuff.cli;

import io.dhuff.DhuffException;
import io.dhuff.SampleFormat;
import io.dhuff.cli.io.AtomicFile;
import io.dhuff.cli.io.Split;
import io.dhuff.cli.recording.RecoveredMessages;
import io.dhuff.cli.recording.SampleReader;
import io.dhuff.cli.recording.SigMf;
import io.dhuff.internal.recording.RecordingReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
        name = "decode",
        description = {
            "Reads the messages back from a recording, also after noise, a change of gain or a lead-in.",
            "If any are lost, it writes all the others, names the lost ones by number, and exits 1."
        },
        footer = {"", "Example:", "  dhuff decode readme.sigmf-data"})
final class DecodeCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            description = "Raw samples, their .sigmf-meta file, or numbers as text; - is standard input.")
    private String file = "-";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where the messages go. Default: standard output.")
    private String output = "-";

    @Option(
            names = "--split",
            paramLabel = "HOW",
            description = "How to write them: lines, cr, delimited or file. Default: as encode read them.")
    private @Nullable Split split;

    @Option(
            names = "--sample-format",
            paramLabel = "f32|i16|i8",
            description = "How a sample is written. Default: found from the samples.")
    private @Nullable SampleFormat format;

    @Override
    public Integer call() throws IOException {
        if (file.equals("-")) {
            AtomicFile.refuseToOverwrite(spec, output, List.of(file));
            decode(main.streams().in(), "standard input");
            return 0;
        }
        Path data = SigMf.findData(Path.of(file));
        if (Files.isDirectory(data)) {
            throw new IOException(data + ": is a directory, not a recording");
        }
        AtomicFile.refuseToOverwrite(
                spec, output, List.of(file, data, SigMf.findMeta(data).orElse(data)));
        try (InputStream in = Files.newInputStream(data)) {
            decode(in, data.toString());
        }
        return 0;
    }

    private void decode(InputStream in, String name) throws IOException {
        try (AtomicFile out = AtomicFile.open(output, main.streams().out())) {
            RecoveredMessages recovered = new RecoveredMessages(out.stream(), split);
            RecordingReader reader;
            try {
                reader = SampleReader.read(in, format, recovered)
                        .orElseThrow(() -> new IOException(name
                                + ": no recording found; the samples must be real-valued, one a symbol, in "
                                + (format == null
                                        ? "f32, i16, i8 or text"
                                        : format.name().toLowerCase(Locale.ROOT)) + ", and not too noisy"));
            } catch (DhuffException e) {
                throw new IOException(name + ": " + e.getMessage(), e);
            } finally {
                recovered.flush();
            }
            Optional<String> losses = recovered.losses();
            if (losses.isEmpty() || recovered.messages() > 0) {
                out.commit();
            }
            if (losses.isPresent()) {
                throw new IOException(name + ": " + losses.get());
            }
            main.streams()
                    .err()
                    .printf(
                            "%d messages at arity %d; SNR %.1f dB, %d blocks corrected%n",
                            recovered.messages(), reader.arity(), reader.snrDb(), reader.correctedBlocks());
        }
    }
}
