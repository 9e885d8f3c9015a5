package io.dhuff.cli;

import io.dhuff.cli.io.ProgressBar;
import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The trainer's settings, shared by {@code train} and {@code eval}. */
final class TrainingOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--bytes-only",
            description = "Weigh the 256 bytes and learn no phrases: fastest on long messages, but much larger.")
    private boolean bytesOnly;

    @Option(names = "--max-phrases", paramLabel = "N", description = "At most so many phrases (default: 16384).")
    private @Nullable Integer maxPhrases;

    @Option(
            names = "--max-phrase-bytes",
            paramLabel = "N",
            description = "At most so many bytes in all phrases together (default: 524288).")
    private @Nullable Integer maxPhraseBytes;

    boolean anyGiven() {
        return bytesOnly || maxPhrases != null || maxPhraseBytes != null;
    }

    CodebookTrainer newTrainer() {
        CodebookTrainer trainer = new CodebookTrainer().bytesOnly(bytesOnly);
        try {
            if (maxPhrases != null) {
                trainer.maxPhrases(maxPhrases);
            }
            if (maxPhraseBytes != null) {
                trainer.maxPhraseBytes(maxPhraseBytes);
            }
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        return trainer;
    }

    static Codebook train(CodebookTrainer trainer, PrintStream err) {
        try (ProgressBar bar = new ProgressBar(err, "training")) {
            return trainer.train(share -> bar.update(Math.round(100 * share), 100));
        }
    }
}
