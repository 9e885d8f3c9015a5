package io.dhuff.cli;

import io.dhuff.cli.code.CodeRequest;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** {@code dhuff code}: the optimal code for a table of weights. */
@Command(
        name = "code",
        description = "Shows the optimal D-ary Huffman code for a table of weights.",
        sortOptions = false,
        customSynopsis = {
            "dhuff code --arity D [OPTIONS] (FILE | --weights LIST)",
            "       dhuff code --arity D --lengths LIST [FILE | --weights LIST]",
            "       dhuff code --icpc FILE"
        },
        footer = {
            "",
            "Examples:",
            "  dhuff code --arity 3 --weights 5,7,8,15 --steps --tree",
            "  dhuff code --arity 4 --max-length 6 --json letters.csv"
        })
final class CodeCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Mixin
    private CodeRequest request;

    @Override
    public Integer call() throws IOException {
        Streams streams = main.streams();
        request.answer(streams.in(), streams.out(), streams.err());
        return 0;
    }
}
