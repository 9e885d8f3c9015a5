package io.dhuff.cli.io;

import io.dhuff.internal.files.AtomicOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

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

    public static void write(Path file, byte[] content) throws IOException {
        try (AtomicFile output = new AtomicFile(file)) {
            output.stream().write(content);
            output.commit();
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
