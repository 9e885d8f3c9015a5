package io.dhuff.cli.io;

import io.dhuff.internal.files.AtomicOutput;
import java.io.BufferedOutputStream;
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
 * A command's output: an {@link AtomicOutput} that also leaves nothing behind after Ctrl-C, or standard output. Open it
 * before long work, so that a wrong path fails at once.
 */
public final class AtomicFile implements Closeable {
    private final @Nullable AtomicOutput output;
    private final OutputStream stream;
    private final Thread onExit = new Thread(this::discard, "dhuff-discard-output");

    public AtomicFile(Path file) throws IOException {
        output = new AtomicOutput(file);
        stream = output.stream();
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    private AtomicFile(OutputStream standardOutput) {
        output = null;
        stream = new BufferedOutputStream(standardOutput, 1 << 16);
    }

    /** The name {@code -} is standard output. */
    public static AtomicFile open(String name, OutputStream standardOutput) throws IOException {
        return name.equals("-") ? new AtomicFile(standardOutput) : new AtomicFile(Path.of(name));
    }

    /**
     * Refuses, as wrong usage, an output that is one of the inputs. Each is a name or a path, and null is passed over.
     * The name {@code -} stands for the file, if any, that the shell has put behind the standard stream.
     */
    public static void refuseToOverwrite(CommandSpec spec, Object output, List<? extends @Nullable Object> inputs)
            throws IOException {
        Path written = Path.of(output.equals("-") ? "/dev/stdout" : output.toString());
        for (Object input : inputs) {
            if (input != null && Files.isRegularFile(written)) {
                Path read = Path.of(input.equals("-") ? "/dev/stdin" : input.toString());
                if (Files.exists(read) && Files.isSameFile(read, written)) {
                    throw new ParameterException(spec.commandLine(), "the output would overwrite the input " + read);
                }
            }
        }
    }

    /** Buffered. Do not close it: call {@link #commit}. */
    public OutputStream stream() {
        return stream;
    }

    /** Whether this is a file in a folder, and not a stream. */
    public boolean isFile() {
        return output != null && output.isFile();
    }

    /** Writes over the first bytes of a file. A stream stays as it is. */
    public void rewriteStart(byte[] bytes) throws IOException {
        if (output != null) {
            output.rewriteStart(bytes);
        }
    }

    /** From now on Ctrl-C does not discard the file. The caller must hold the exit back until it has closed this. */
    public void outlastInterruption() {
        Runtime.getRuntime().removeShutdownHook(onExit);
    }

    public void commit() throws IOException {
        stream.flush();
        if (output != null) {
            output.commit();
        }
    }

    /** Discards what was written to a file, unless it was committed. */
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
            if (output != null && output.isFile()) {
                output.close();
            }
        } catch (IOException e) {
            // The process is exiting; nobody is left to tell.
        }
    }
}
