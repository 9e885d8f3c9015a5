package io.dhuff.cli.io;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams the messages of several files in turn, unaltered. The name {@code -} is standard input. */
public final class MessageReader implements Closeable {
    public static final int DEFAULT_MAX_MESSAGE_BYTES = 16 << 20;

    private final List<String> files;
    private final Split split;
    private final InputStream standardInput;
    private final int maxMessageBytes;
    private final long totalBytes;
    private int opened;
    private long finishedBytes;
    private @Nullable InputStream stream;
    private @Nullable Splitter splitter;

    /** Checks every file first, so that a mistyped last name does not fail a command half-way. */
    public MessageReader(List<String> files, Split split, InputStream standardInput, int maxMessageBytes)
            throws IOException {
        this.files = List.copyOf(files);
        this.split = split;
        this.standardInput = standardInput;
        this.maxMessageBytes = maxMessageBytes;
        long total = 0;
        for (String file : files) {
            long size = file.equals("-") ? -1 : checkedSize(file);
            total = total < 0 || size < 0 ? -1 : total + size;
        }
        totalBytes = total;
    }

    private static long checkedSize(String file) throws IOException {
        Path path = Path.of(file);
        if (Files.isDirectory(path)) {
            throw new IOException(file + ": is a directory; name the files in it");
        }
        if (!Files.isReadable(path)) {
            throw Files.exists(path) ? new AccessDeniedException(file) : new NoSuchFileException(file);
        }
        return Files.isRegularFile(path) ? Files.size(path) : -1;
    }

    /** The next message, or null after the last. */
    public byte @Nullable [] next() throws IOException {
        return read(false);
    }

    /**
     * Like {@link #next}, but a message over the size limit comes in pieces and is no error, so that input of any size
     * needs bounded memory.
     */
    public byte @Nullable [] nextPiece() throws IOException {
        return read(true);
    }

    /** Whether the piece last returned was the end of its message. */
    public boolean endedMessage() {
        return splitter == null || splitter.endedMessage();
    }

    /**
     * Whether the next message, or the end of the input, can be had without waiting for a pipe or a terminal. A sender
     * flushes when it cannot. It may say no needlessly, as between files.
     */
    public boolean isReady() throws IOException {
        return splitter != null && splitter.isReady();
    }

    /** The size of all the files, or -1 if one is a pipe or standard input. */
    public long totalBytes() {
        return totalBytes;
    }

    /** How much of the files has been returned, separators included. */
    public long bytesRead() {
        return finishedBytes + (splitter == null ? 0 : splitter.offset());
    }

    private byte @Nullable [] read(boolean inPieces) throws IOException {
        while (splitter != null || opened < files.size()) {
            Splitter current = splitter == null ? open(files.get(opened++)) : splitter;
            byte[] message = current.next(inPieces);
            if (message != null) {
                return message;
            }
            finishedBytes += current.offset();
            close();
        }
        return null;
    }

    private Splitter open(String file) throws IOException {
        // Unlike Files.newInputStream, FileInputStream answers available() for a named pipe.
        stream = file.equals("-") ? null : new FileInputStream(file);
        splitter = stream == null
                ? new Splitter(standardInput, "standard input", split, maxMessageBytes)
                : new Splitter(stream, file, split, maxMessageBytes);
        return splitter;
    }

    /** Leaves standard input open. */
    @Override
    public void close() throws IOException {
        splitter = null;
        if (stream != null) {
            stream.close();
            stream = null;
        }
    }
}
