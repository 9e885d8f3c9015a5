package io.dhuff.cli.io;

import io.dhuff.internal.files.AtomicOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/**
 * An output file that appears on {@link #commit}, and leaves nothing behind after a failure or Ctrl-C. Open it before
 * long work, so that a wrong path fails at once.
 */
public final class AtomicFile implements Closeable {
    private final AtomicOutput output;
    private final Thread onExit = new Thread(this::discard, "dhuff-discard-output");

    public AtomicFile(Path file) throws IOException {
        output = new AtomicOutput(file);
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    /** Refuses, as wrong usage, an output that is one of the inputs. Each is a name or a path; null and - are not files. */
    public static void refuseToOverwrite(CommandSpec spec, Path output, List<? extends @Nullable Object> inputs)
            throws IOException {
        for (Object input : inputs) {
            if (input != null && !input.equals("-") && Files.isRegularFile(output)) {
                Path file = Path.of(input.toString());
                if (Files.exists(file) && Files.isSameFile(file, output)) {
                    throw new ParameterException(spec.commandLine(), "the output would overwrite the input " + file);
                }
            }
        }
    }

    /** Buffered. Do not close it: call {@link #commit}. */
    public OutputStream stream() {
        return output.stream();
    }

    public void commit() throws IOException {
        output.commit();
    }

    /** Discards what was written, unless it was committed. */
    @Override
    public void close() throws IOException {
        try (output) {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException e) {
            // The process is already exiting, and the hook is harmless.
        }
    }

    private void discard() {
        try {
            output.close();
        } catch (IOException e) {
            // The process is exiting; nobody is left to tell.
        }
    }
}
