package io.dhuff.cli;

import io.dhuff.SampleFormat;
import io.dhuff.cli.io.Arities;
import io.dhuff.cli.io.AtomicFile;
import io.dhuff.cli.io.HistorySize;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.Split;
import io.dhuff.cli.recording.LeadIn;
import io.dhuff.cli.recording.ModemSettingOptions;
import io.dhuff.cli.recording.PlainLevels;
import io.dhuff.cli.recording.RecoveredMessages;
import io.dhuff.cli.samples.SampleOutput;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.rate.BlockPlan;
import io.dhuff.internal.line.rate.OneWayPlans;
import io.dhuff.internal.modem.plan.ModemSetting;
import io.dhuff.internal.recording.MessageRecorder;
import io.dhuff.internal.recording.ModemRecordingWriter;
import io.dhuff.internal.recording.RecordingCode;
import io.dhuff.internal.recording.RecordingWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
                "Writes messages as a self-contained recording, for a sound card, a waveform generator or GNU Radio.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  dhuff encode --modem -o readme.wav README.md",
            "  dhuff encode --arity 3 -o readme.sigmf-data README.md"
        })
final class EncodeCommand implements Callable<Integer> {
    private static final int DEFAULT_ARITY = 4;
    private static final double DEFAULT_ERROR_RATE = 0.005;

    // At these, about one header in 10,000 is lost, whatever protects the bodies.
    private static final double MIN_CLASSIC_SNR_DB = 10;
    private static final double MIN_SOFT_SNR_DB = 3;

    /** Soft decisions cannot mend an impulse. Parity for this share of them costs under 2%. */
    private static final double IMPULSE_RATE = 2e-4;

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
                    "Where the samples go, which NAME.wav holds as WAV. Any other file gets them bare, and NAME.sigmf-meta beside it. - is standard output.")
    private String output = "-";

    @Mixin
    private Split.Option split;

    @Option(
            names = "--codebook",
            paramLabel = "BOOK",
            description = "The codebook, which goes into the recording. Default: the built-in one.")
    private @Nullable Path codebookFile;

    @Option(
            names = "--history",
            paramLabel = "BYTES",
            converter = HistorySize.class,
            description = "Let messages copy from this far back, such as 32K. The recording is shorter, but a damaged"
                    + " block also costs the messages after it, up to four times BYTES. Default: 0, which is off.")
    private int historyBytes;

    @Option(
            names = "--arity",
            paramLabel = "D",
            converter = Arities.Converter.class,
            description =
                    "The number of levels; with --snr, a list or range to choose from. Default: 4, with --snr the best, or with --modem 8.")
    private @Nullable Arities arities;

    @Option(
            names = "--snr",
            paramLabel = "DB",
            description =
                    "The lowest peak SNR that the recording must survive, from 3 up. No noise is added. Default: it survives 0.5%% of digits wrong.")
    private @Nullable Double snrDb;

    @Option(
            names = "--no-soft-decisions",
            description =
                    "With --snr, use Reed-Solomon alone, as --digits does. The recording is longer and needs 10 dB,"
                            + " but has no levels besides the D, and dhuff 0.1 reads it.")
    private boolean noSoftDecisions;

    @Option(
            names = "--sample-format",
            paramLabel = "f32|i16|i8",
            description = "How a sample is written. Default: i16 in WAV or with --modem, otherwise f32.")
    private @Nullable SampleFormat format;

    @Option(names = "--digits", description = "Write text instead: each level's number, 0 to D-1, one a line.")
    private boolean digits;

    @Option(
            names = "--symbol-rate",
            paramLabel = "N",
            description = "Symbols a second. Without --modem each is one sample, and this only labels the file.")
    private @Nullable Double symbolRate;

    @Option(
            names = "--sample-rate",
            paramLabel = "HZ",
            description = "Samples a second. Default: 48000 in WAV or with --modem.")
    private @Nullable Double sampleRate;

    @Mixin
    private ModemSettingOptions modem;

    @Override
    public Integer call() throws IOException {
        checkRate("symbol", symbolRate);
        checkRate("sample", sampleRate);
        main.streams().err().println(modem.isOn() ? writeWaveform(modemSetting()) : writeLevels(plan()));
        return 0;
    }

    private String writeWaveform(ModemSetting setting) throws IOException {
        double rate = setting.waveform().sampleRate();
        RecordingCode code = code();
        try (MessageReader reader = openMessages();
                SampleOutput file = openSamples(rate)) {
            MessageRecorder recorder = new ModemRecordingWriter(
                    code, setting, layout(), (samples, count) -> file.write(samples, count, 1));
            long bytes = record(reader, recorder);
            file.commit("%d messages through dhuff's modem".formatted(recorder.messages()));
            double seconds = recorder.samples() / rate;
            return "%d messages in %.2f s at arity %d: %.1f kb/s"
                    .formatted(recorder.messages(), seconds, setting.arity(), Byte.SIZE * bytes / seconds / 1000);
        }
    }

    private String writeLevels(BlockPlan plan) throws IOException {
        RecordingCode code = code();
        MessageRecorder recorder;
        if (digits) {
            AtomicFile.refuseToOverwrite(spec, output, inputs());
            try (MessageReader reader = openMessages();
                    AtomicFile file = AtomicFile.open(output, main.streams().out())) {
                recorder = new RecordingWriter(code, plan, layout(), PlainLevels.digitsTo(file.stream(), plan.arity()));
                record(reader, recorder);
                file.commit();
            }
        } else {
            try (MessageReader reader = openMessages();
                    SampleOutput file = openSamples(rateOfLevels())) {
                Line.Output samples = PlainLevels.samplesTo(file, format());
                if (SampleOutput.isWavName(output)) {
                    LeadIn.writeTo(samples);
                }
                recorder = new RecordingWriter(code, plan, layout(), samples);
                record(reader, recorder);
                file.commit("%d messages as PAM-%d, one sample a symbol".formatted(recorder.messages(), plan.arity()));
            }
        }
        return "%d messages in %d samples at arity %d".formatted(recorder.messages(), recorder.samples(), plan.arity());
    }

    /** Returns how many bytes the messages had. */
    private static long record(MessageReader reader, MessageRecorder recorder) throws IOException {
        long bytes = 0;
        for (byte[] message = reader.next(); message != null; message = reader.next()) {
            recorder.write(message);
            bytes += message.length;
        }
        recorder.finish();
        return bytes;
    }

    private RecordingCode code() throws IOException {
        return new RecordingCode(codebookFile == null ? Codebook.builtIn() : Codebook.read(codebookFile), historyBytes);
    }

    private MessageReader openMessages() throws IOException {
        Streams streams = main.streams();
        return MessageFiles.toCarry(files, split.get(), split.isGiven(), streams.in(), streams.err())
                .open(MessageReader.DEFAULT_MAX_MESSAGE_BYTES);
    }

    private int layout() {
        return RecoveredMessages.LAYOUTS.indexOf(split.get().written());
    }

    private SampleOutput openSamples(double rate) throws IOException {
        return new SampleOutput(
                spec, output, main.streams().out(), inputs(), new SampleOutput.Form(format(), rate, modem.isOn()));
    }

    private List<@Nullable Object> inputs() {
        List<@Nullable Object> inputs = new ArrayList<>(files);
        inputs.add(codebookFile);
        return inputs;
    }

    private SampleFormat format() {
        return Objects.requireNonNullElse(
                format,
                modem.isOn() || (!digits && SampleOutput.isWavName(output)) ? SampleFormat.I16 : SampleFormat.F32);
    }

    private void checkRate(String of, @Nullable Double rate) {
        if (rate != null && !(rate >= 1 && Double.isFinite(rate))) {
            throw wrong("the " + of + " rate is " + rate + "; it must be at least 1");
        }
    }

    /** NaN if it is not given, and the file can do without. */
    private double rateOfLevels() {
        if (sampleRate != null && symbolRate != null && !sampleRate.equals(symbolRate)) {
            throw wrong("without --modem a symbol is one sample, so --symbol-rate and --sample-rate must agree");
        }
        double otherwise = SampleOutput.isWavName(output) ? SampleOutput.DEFAULT_SAMPLE_RATE : Double.NaN;
        return Objects.requireNonNullElse(sampleRate, Objects.requireNonNullElse(symbolRate, otherwise));
    }

    private ModemSetting modemSetting() {
        if (digits || snrDb != null) {
            throw wrong(
                    digits
                            ? "--digits and --modem exclude each other"
                            : "--snr is for plain levels; with --modem, 'dhuff probe' measures the channel and gives the options");
        }
        if (arities != null && arities.toArray().length > 1) {
            throw wrong("with --modem, --arity is one number");
        }
        try {
            return modem.setting(
                    Objects.requireNonNullElse(sampleRate, SampleOutput.DEFAULT_SAMPLE_RATE),
                    symbolRate,
                    arities == null ? null : arities.toArray()[0]);
        } catch (IllegalArgumentException e) {
            throw wrong(Main.describe(e));
        }
    }

    private BlockPlan plan() {
        if (modem.isTuned()) {
            throw wrong("--centre, --level, --training, --parity and --ldpc need --modem");
        }
        IntStream asked = arities != null
                ? Arrays.stream(arities.toArray())
                : snrDb == null ? IntStream.of(DEFAULT_ARITY) : IntStream.rangeClosed(2, format().maxArity());
        int[] allowed = asked.filter(arity -> arity <= format().maxArity()).toArray();
        if (allowed.length == 0) {
            throw wrong("this sample format carries at most " + format().maxArity() + " levels");
        }
        if (snrDb == null) {
            return OneWayPlans.classic(allowed[0], DEFAULT_ERROR_RATE);
        }
        double worstDb = snrDb;
        boolean soft = !noSoftDecisions && !digits;
        double leastDb = soft ? MIN_SOFT_SNR_DB : MIN_CLASSIC_SNR_DB;
        if (worstDb < leastDb || Double.isNaN(worstDb)) {
            throw wrong("--snr is %s; a recording %sneeds at least %s dB"
                    .formatted(worstDb, soft ? "" : "without soft decisions ", leastDb));
        }
        Optional<BlockPlan> plan = soft
                ? OneWayPlans.bestSoft(allowed, worstDb, IMPULSE_RATE, BlockHeader.MAX_CONTENT_DIGITS)
                : OneWayPlans.bestClassic(allowed, worstDb);
        return plan.orElseThrow(() -> wrong("no correction makes arity %d survive %s dB; allow a lower one"
                .formatted(Arrays.stream(allowed).min().orElseThrow(), worstDb)));
    }

    private ParameterException wrong(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
