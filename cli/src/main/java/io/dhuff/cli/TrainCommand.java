package io.dhuff.cli;

import io.dhuff.cli.io.AtomicFile;
import io.dhuff.cli.io.InputOptions;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.ProgressBar;
import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
        name = "train",
        description = {
            "Trains a codebook on sample messages.",
            "Give them in the order in which they were sent. Input of any size is sampled evenly. The codebook"
                    + " holds pieces of the messages, so guard it as you guard them."
        },
        sortOptions = false,
        footer = {"", "Example:", "  dhuff train monday.jsonl tuesday.jsonl -o trades.dhc"})
final class TrainCommand implements Callable<Integer> {
    /** The coder cuts a longer message into frames, too. */
    private static final int PIECE_BYTES = 64 * 1024;

    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = InputOptions.FILES_DESCRIPTION)
    private List<String> files = List.of();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "BOOK",
            required = true,
            description = "Where to write the codebook; - is standard output.")
    private String output = "";

    @Mixin
    private InputOptions input;

    @Mixin
    private TrainingOptions training;

    @Override
    public Integer call() throws IOException {
        CodebookTrainer trainer = training.newTrainer();
        Streams streams = main.streams();
        String summary;
        MessageFiles messages = input.files(files, streams.in(), streams.err());
        AtomicFile.refuseToOverwrite(spec, output, messages.names());
        try (MessageReader reader = messages.open(PIECE_BYTES);
                AtomicFile file = AtomicFile.open(output, streams.out())) {
            summary = train(trainer, reader, file.stream());
            file.commit();
        }
        streams.err().println(summary);
        return 0;
    }

    private String train(CodebookTrainer trainer, MessageReader reader, OutputStream out) throws IOException {
        long messages = 0;
        long bytes = 0;
        try (ProgressBar bar = new ProgressBar(main.streams().err(), "reading")) {
            for (byte[] piece = reader.nextPiece(); piece != null; piece = reader.nextPiece()) {
                trainer.add(piece);
                messages += reader.endedMessage() ? 1 : 0;
                bytes += piece.length;
                bar.update(reader.bytesRead(), reader.totalBytes());
            }
        }
        Codebook codebook = TrainingOptions.train(trainer, main.streams().err());
        byte[] content = codebook.toByteArray();
        out.write(content);
        return "trained on %,d message%s of %,d bytes: %,d phrases, a file of %,d bytes, hash %s"
                .formatted(
                        messages,
                        messages == 1 ? "" : "s",
                        bytes,
                        codebook.phraseCount(),
                        content.length,
                        codebook.hash());
    }
}
