package io.dhuff.cli;

import io.dhuff.SampleFormat;
import io.dhuff.cli.io.AtomicFile;
import io.dhuff.cli.io.Split;
import io.dhuff.cli.recording.Playback;
import io.dhuff.cli.recording.RecoveredMessages;
import io.dhuff.cli.samples.SampleInput;
import java.io.IOException;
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
            description =
                    "WAV, either file of a SigMF pair, an oscilloscope's CSV, or bare samples; - is standard input.")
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
            description = "What bare samples are. Default: found from the samples.")
    private @Nullable SampleFormat format;

    @Override
    public Integer call() throws IOException {
        Streams streams = main.streams();
        try (SampleInput input = SampleInput.open(file, streams.in(), format)) {
            AtomicFile.refuseToOverwrite(spec, output, input.files());
            try (AtomicFile out = AtomicFile.open(output, streams.out())) {
                RecoveredMessages recovered = new RecoveredMessages(out.stream(), split);
                Playback playback = new Playback(input, recovered);
                playback.run();
                Optional<String> losses = playback.losses();
                if (losses.isEmpty() || recovered.messages() > 0) {
                    out.commit();
                }
                if (losses.isPresent()) {
                    throw new IOException(input.name() + ": " + losses.get());
                }
                streams.err().println(playback.summary());
            }
        }
        return 0;
    }
}
