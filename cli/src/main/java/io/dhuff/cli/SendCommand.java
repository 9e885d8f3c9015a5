package io.dhuff.cli;

import io.dhuff.cli.io.Interruption;
import io.dhuff.cli.transfer.Send;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** {@code dhuff send}: the messages of files, to a server. */
@Command(
        name = "send",
        description = "Sends the messages in files, and succeeds once the server has confirmed them all.",
        sortOptions = false,
        customSynopsis = {
            "dhuff send [OPTIONS] HOST:PORT FILE...",
            "       dhuff send [OPTIONS] --loopback FILE...",
            "       dhuff send [OPTIONS] --audio [DEVICE] FILE..."
        },
        footer = {
            "",
            "Examples:",
            "  dhuff send --loopback --arity 3 README.md",
            "  tail -f app.log | dhuff send --codebook app.dhc localhost:7070 -",
            "  dhuff send --stream localhost:7070 backup.tar",
            "  dhuff send --audio notes.txt"
        })
final class SendCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Mixin
    private Send send;

    @Override
    public Integer call() throws IOException {
        Streams streams = main.streams();
        CompletableFuture<Void> interrupted = new CompletableFuture<>();
        try (Interruption interruption = new Interruption(() -> interrupted.complete(null))) {
            try {
                send.run(streams.in(), streams.out(), streams.err(), interrupted);
                return 0;
            } catch (IOException e) {
                if (!interruption.happened()) {
                    throw e;
                }
                // The process ends as soon as the interruption closes, so Main would be too late to say this.
                streams.err().println("dhuff: " + Main.describe(e));
                return 1;
            }
        }
    }
}
