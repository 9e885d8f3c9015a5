package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.cli.eval.Evaluation;
import io.dhuff.cli.eval.Replay;
import io.dhuff.cli.eval.Report;
import io.dhuff.cli.io.Arities;
import io.dhuff.cli.io.HistorySize;
import io.dhuff.cli.io.InputOptions;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.ProgressBar;
import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
        name = "eval",
        description = {
            "Shows what dhuff would save on these messages, in each mode and at each arity, beside deflate and"
                    + " the entropy, and recommends settings.",
            "With no codebook, it trains on the first half of the messages and measures on the second."
        },
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  dhuff eval trades.jsonl",
            "  dhuff eval --codebook trades.dhc --arity 2-4 --json wednesday.jsonl"
        })
final class EvalCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = InputOptions.FILES_DESCRIPTION)
    private List<String> files = List.of();

    @Option(names = "--codebook", paramLabel = "BOOK", description = "The codebook to measure, on all the messages.")
    private @Nullable Path codebookFile;

    @Option(
            names = "--arity",
            paramLabel = "LIST",
            converter = Arities.Converter.class,
            description = "The arities to measure, such as 3, 3,4 or 2-8 (default: 2-8,10,16,256).")
    private Arities arities = Arities.parse("2-8,10,16,256");

    @Option(
            names = "--history",
            paramLabel = "BYTES",
            converter = HistorySize.class,
            description = "The size of history to measure; 0 is none (default: 32K, and also 4K and 256K).")
    private @Nullable Integer historyBytes;

    @Mixin
    private InputOptions input;

    @Option(names = "--json", description = "Print JSON and not a table.")
    private boolean json;

    @Mixin
    private TrainingOptions training;

    @Override
    public Integer call() throws IOException {
        Report report = codebookFile == null ? trainAndMeasure() : measureWith(codebookFile);
        main.streams().out().write((json ? report.json() : report.table()).getBytes(UTF_8));
        main.streams().out().flush();
        return 0;
    }

    private MessageFiles messageFiles() throws IOException {
        return input.files(files, main.streams().in(), main.streams().err());
    }

    private Report measureWith(Path file) throws IOException {
        if (training.anyGiven()) {
            throw new ParameterException(spec.commandLine(), "with --codebook there is no training to give options to");
        }
        Codebook codebook = Codebook.read(file);
        try (MessageReader reader = messageFiles().open(MessageReader.DEFAULT_MAX_MESSAGE_BYTES)) {
            return measure(codebook, 0, reader);
        }
    }

    private Report trainAndMeasure() throws IOException {
        CodebookTrainer trainer = training.newTrainer();
        try (Replay replay = new Replay(messageFiles(), main.streams().err());
                MessageReader reader = replay.reader()) {
            long half = replay.messages() / 2;
            if (half == 0) {
                throw new IOException("it takes 2 messages to train on one half and measure on the other, and there "
                        + (replay.messages() == 1 ? "is 1; give more, another --split or a --codebook" : "are none"));
            }
            try (ProgressBar bar = new ProgressBar(main.streams().err(), "reading")) {
                for (long i = 0; i < half; i++) {
                    trainer.add(Objects.requireNonNull(reader.next(), "the input changed while it was read"));
                    bar.update(i, half);
                }
            }
            return measure(TrainingOptions.train(trainer, main.streams().err()), half, reader);
        }
    }

    private Report measure(Codebook codebook, long trainedMessages, MessageReader reader) throws IOException {
        try (Evaluation evaluation = new Evaluation(codebook, arities.toArray(), historyBytes);
                ProgressBar bar = new ProgressBar(main.streams().err(), "measuring")) {
            for (byte[] message = reader.next(); message != null; message = reader.next()) {
                evaluation.add(message);
                bar.update(reader.bytesRead(), reader.totalBytes());
            }
            if (evaluation.rawBytes() == 0) {
                throw new IOException("nothing to measure: there are no messages, or only empty ones");
            }
            return evaluation.report(trainedMessages);
        }
    }
}
