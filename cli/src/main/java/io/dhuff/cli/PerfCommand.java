package io.dhuff.cli;

import io.dhuff.cli.perf.PerfRequest;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;

/** {@code dhuff perf}: the throughput test. */
@Command(
        name = "perf",
        description = {
            "Measures the goodput and latency of a link, with iperf3's options.",
            "A list or range of --snr (14,18 or 10-34 or 10-34:2) or of --arity runs a sweep."
        },
        sortOptions = false,
        modelTransformer = PerfCommand.LikeGetopt.class,
        customSynopsis = "dhuff perf (-s | -c HOST | --loopback) [OPTIONS]",
        footer = {
            "",
            "Examples:",
            "  dhuff perf -s -B 0.0.0.0",
            "  dhuff perf -c HOST -t 5 --payload text",
            "  dhuff perf -c HOST --latency --rate 1000",
            "  dhuff perf --loopback --arity 4 --snr 19 --symbol-rate 1000000 -t 4 --json",
            "  dhuff perf --loopback --snr 10-34 --arity 2-16 --report sweep.html"
        })
final class PerfCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Mixin
    private PerfRequest request;

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        request.run(main.streams().in(), main.streams().err(), Main::describe);
        return 0;
    }

    /** An option's value is whatever follows it. Otherwise {@code --gain -1} would be read as the option {@code -1}. */
    static final class LikeGetopt implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            command.parser().allowOptionsAsOptionParameters(true);
            return command;
        }
    }
}
