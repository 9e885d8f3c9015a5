package io.dhuff.cli;

import io.dhuff.SampleFormat;
import io.dhuff.channel.ChannelTheory;
import io.dhuff.cli.io.Arities;
import io.dhuff.cli.io.AtomicFile;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.Split;
import io.dhuff.cli.recording.RecoveredMessages;
import io.dhuff.cli.recording.SampleWriter;
import io.dhuff.cli.recording.SigMf;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.line.rate.BlockPlan;
import io.dhuff.internal.recording.RecordingWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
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
        name = "encode",
        description =
                "Writes messages as a self-contained recording of samples, for a waveform generator or GNU Radio.",
        footer = {"", "Example:", "  dhuff encode --arity 3 -o readme.sigmf-data README.md"})
final class EncodeCommand implements Callable<Integer> {
    private static final int DEFAULT_ARITY = 4;
    private static final double DEFAULT_ERROR_RATE = 0.005;

    /** Below this, more than one header in 10,000 is lost, whatever protects the bodies. */
    private static final double MIN_SNR_DB = 10;

    private static final double MIN_SUCCESS = 0.9999;

    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "Files of messages; - is standard input.")
    private List<String> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description =
                    "Where the samples go, such as NAME.sigmf-data; NAME.sigmf-meta is written beside it. - is standard output.")
    private String output = "-";

    @Mixin
    private Split.Option split;

    @Option(
            names = "--codebook",
            paramLabel = "BOOK",
            description = "The codebook, which goes into the recording. Default: the built-in one.")
    private @Nullable Path codebookFile;

    @Option(
            names = "--arity",
            paramLabel = "D",
            converter = Arities.Converter.class,
            description =
                    "The number of levels; with --snr, a list or range to choose from. Default: 4, or with --snr the best.")
    private @Nullable Arities arities;

    @Option(
            names = "--snr",
            paramLabel = "DB",
            description =
                    "The lowest peak SNR that the recording must survive, from 10 up. No noise is added. Default: it survives 0.5%% of digits wrong.")
    private @Nullable Double snrDb;

    @Option(
            names = "--sample-format",
            paramLabel = "f32|i16|i8",
            description = "How a sample is written. Default: f32.")
    private SampleFormat format = SampleFormat.F32;

    @Option(names = "--digits", description = "Write text instead: each level's number, 0 to D-1, one a line.")
    private boolean digits;

    @Option(names = "--symbol-rate", paramLabel = "N", description = "Samples a second, for the metadata.")
    private @Nullable Double symbolRate;

    @Override
    public Integer call() throws IOException {
        if (symbolRate != null && !(symbolRate >= 1 && Double.isFinite(symbolRate))) {
            throw wrong("the symbol rate is " + symbolRate + "; it must be at least 1");
        }
        BlockPlan plan = plan();
        Codebook codebook = codebookFile == null ? Codebook.builtIn() : Codebook.read(codebookFile);
        try (MessageReader reader = MessageFiles.toCarry(
                        files,
                        split.get(),
                        split.isGiven(),
                        main.streams().in(),
                        main.streams().err())
                .open(MessageReader.DEFAULT_MAX_MESSAGE_BYTES)) {
            RecordingWriter written = writeFiles(reader, codebook, plan);
            main.streams()
                    .err()
                    .printf(
                            "%d messages in %d samples at arity %d%n",
                            written.messages(), written.samples(), plan.arity());
        }
        return 0;
    }

    private RecordingWriter writeFiles(MessageReader reader, Codebook codebook, BlockPlan plan) throws IOException {
        Path data = SigMf.dataFor(Path.of(output));
        List<@Nullable Object> inputs = new ArrayList<>(files);
        inputs.add(codebookFile);
        AtomicFile.refuseToOverwrite(spec, data.toString(), inputs);
        try (AtomicFile samples =
                AtomicFile.open(data.toString(), main.streams().out())) {
            if (digits || !samples.isFile()) {
                RecordingWriter written = write(reader, codebook, plan, samples.stream());
                samples.commit();
                return written;
            }
            Path metaName = data.equals(Path.of(output)) ? SigMf.metaFor(data) : Path.of(output);
            AtomicFile.refuseToOverwrite(spec, metaName, inputs);
            try (AtomicFile meta = new AtomicFile(metaName)) {
                RecordingWriter written = write(reader, codebook, plan, samples.stream());
                meta.stream()
                        .write(SigMf.describe(metaName, data, format, plan.arity(), written.messages(), symbolRate));
                meta.stream().flush();
                samples.commit();
                meta.commit();
                return written;
            }
        }
    }

    private RecordingWriter write(MessageReader reader, Codebook codebook, BlockPlan plan, OutputStream out)
            throws IOException {
        RecordingWriter writer = new RecordingWriter(
                codebook,
                plan,
                RecoveredMessages.LAYOUTS.indexOf(split.get().written()),
                digits ? SampleWriter.digits(plan.arity(), out) : SampleWriter.raw(format, out));
        for (byte[] message = reader.next(); message != null; message = reader.next()) {
            writer.write(message);
        }
        writer.finish();
        out.flush();
        return writer;
    }

    private BlockPlan plan() {
        IntStream asked = arities != null
                ? Arrays.stream(arities.toArray())
                : snrDb == null ? IntStream.of(DEFAULT_ARITY) : IntStream.rangeClosed(2, format.maxArity());
        int[] allowed = asked.filter(arity -> arity <= format.maxArity()).toArray();
        if (allowed.length == 0) {
            throw wrong("this sample format carries at most " + format.maxArity() + " levels");
        }
        if (snrDb == null) {
            return BlockPlan.oneWay(allowed[0], DEFAULT_ERROR_RATE);
        }
        double worstDb = snrDb;
        if (worstDb < MIN_SNR_DB || Double.isNaN(worstDb)) {
            throw wrong("--snr is %s; a recording needs at least %s dB".formatted(worstDb, MIN_SNR_DB));
        }
        return Arrays.stream(allowed)
                .mapToObj(arity -> BlockPlan.oneWay(arity, ChannelTheory.symbolErrorRate(arity, worstDb)))
                .filter(plan -> plan.success() >= MIN_SUCCESS)
                .max(Comparator.comparingDouble(BlockPlan::goodput))
                .orElseThrow(() -> wrong("no correction makes arity %d survive %s dB; allow a lower one"
                        .formatted(Arrays.stream(allowed).min().orElseThrow(), worstDb)));
    }

    private ParameterException wrong(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
