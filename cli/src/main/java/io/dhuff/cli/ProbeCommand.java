package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.SampleFormat;
import io.dhuff.cli.io.AtomicFile;
import io.dhuff.cli.probe.Survey;
import io.dhuff.cli.probe.SurveyJson;
import io.dhuff.cli.probe.SurveyText;
import io.dhuff.cli.probe.TestSignal;
import io.dhuff.cli.samples.SampleInput;
import io.dhuff.cli.samples.SampleOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
        name = "probe",
        description = {
            "Measures an analogue channel, and finds the options of 'encode' that carry the most through it.",
            "Write the test signal with -o, play it through the channel, and then name what you recorded."
        },
        sortOptions = false,
        customSynopsis = {"dhuff probe -o FILE [--sample-rate HZ]", "       dhuff probe [OPTIONS] FILE"},
        footer = {"", "Example:", "  dhuff probe -o probe.wav", "  dhuff probe heard.wav --report channel.html"})
final class ProbeCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "What came out of the channel, in any form that decode reads; - is standard input.")
    private @Nullable String heard;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the test signal, such as probe.wav; - is standard output.")
    private @Nullable String output;

    @Option(
            names = "--sample-rate",
            paramLabel = "HZ",
            description = "The rate at which the test signal is played. Default: 48000, or what the recording shows.")
    private @Nullable Double sampleRate;

    @Option(
            names = "--sample-format",
            paramLabel = "f32|i16|i8",
            description = "What bare samples are. Default: i16 when writing, and found from them when reading.")
    private @Nullable SampleFormat format;

    @Option(names = "--no-soft-decisions", description = "Choose options with Reed-Solomon parity alone.")
    private boolean noSoftDecisions;

    @Option(names = "--json", description = "Give one JSON document. Its 'options' are arguments for encode.")
    private boolean json;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a page of charts, which works offline.")
    private @Nullable Path report;

    @Override
    public Integer call() throws IOException {
        if (sampleRate != null && !(sampleRate >= 1 && Double.isFinite(sampleRate))) {
            throw wrong("the sample rate is " + sampleRate + "; it must be at least 1");
        }
        if (output != null && heard == null) {
            writeSignal(output);
        } else if (heard != null && output == null) {
            measure(heard);
        } else {
            throw wrong("either write the test signal with -o FILE, or name a recording of it");
        }
        return 0;
    }

    private void writeSignal(String name) throws IOException {
        if (json || report != null) {
            throw wrong("--json and --report are for a recording of the test signal, not for -o");
        }
        double rate = Objects.requireNonNullElse(sampleRate, SampleOutput.DEFAULT_SAMPLE_RATE);
        SampleOutput.Form form =
                new SampleOutput.Form(Objects.requireNonNullElse(format, SampleFormat.I16), rate, true);
        float[] signal = TestSignal.samples();
        try (SampleOutput file = new SampleOutput(spec, name, main.streams().out(), List.of(), form)) {
            file.write(signal, signal.length, 1);
            file.commit("the test signal of dhuff probe");
        }
        main.streams()
                .err()
                .printf(
                        "%.3g s of test signal; record all of it, and give that file to 'dhuff probe'%n",
                        signal.length / rate);
    }

    private void measure(String name) throws IOException {
        Streams streams = main.streams();
        try (SampleInput input = SampleInput.open(name, streams.in(), format)) {
            if (report != null) {
                AtomicFile.refuseToOverwrite(spec, report, input.files());
            }
            try (AtomicFile page = report == null ? null : new AtomicFile(report)) {
                Survey survey = new Survey(input, Objects.requireNonNullElse(sampleRate, Double.NaN), !noSoftDecisions);
                streams.out().write((json ? SurveyJson.document(survey) : SurveyText.of(survey)).getBytes(UTF_8));
                if (page != null) {
                    SurveyJson.writePage(survey, page.stream());
                    page.commit();
                    streams.err().println("wrote " + report);
                }
                if (!survey.carriesMessages()) {
                    throw new IOException(input.name() + ": there is too much noise or distortion for any setting");
                }
            }
        }
    }

    private ParameterException wrong(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
