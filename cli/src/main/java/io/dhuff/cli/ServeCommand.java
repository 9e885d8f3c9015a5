package io.dhuff.cli;

import io.dhuff.cli.transfer.Serve;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** {@code dhuff serve}: clients' messages, to standard output. */
@Command(
        name = "serve",
        description = "Receives messages, and writes each to standard output before it is confirmed.",
        sortOptions = false,
        customSynopsis = "dhuff serve [OPTIONS]",
        footer = {
            "",
            "Examples:",
            "  dhuff serve --port 7070 --codebook app.dhc > app.log",
            "  dhuff serve --stream --one-off > backup.tar",
            "  dhuff serve --audio --one-off > notes.txt"
        })
final class ServeCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Mixin
    private Serve serve;

    /**
     * SIGTERM and Ctrl-C reach Java as a shutdown hook. The JVM ends when the hook does, with the signal's status, so
     * the hook waits for the drain and then gives the drain's status instead.
     */
    @Override
    public Integer call() throws IOException {
        Streams streams = main.streams();
        CompletableFuture<Void> terminated = new CompletableFuture<>();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        Thread hook = new Thread(() -> {
            terminated.complete(null);
            Runtime.getRuntime().halt(status.join());
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            serve.run(streams.out(), streams.err(), terminated);
            status.complete(0);
            return 0;
        } catch (IOException e) {
            if (!terminated.isDone()) {
                throw e;
            }
            streams.err().println("dhuff: " + Main.describe(e));
            return 1;
        } finally {
            status.complete(1);
            unhook(hook);
        }
    }

    private static void unhook(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyRunning) {
            // The hook has the status, and ends the process.
        }
    }
}
