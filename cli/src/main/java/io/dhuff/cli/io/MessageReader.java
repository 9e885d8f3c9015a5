package io.dhuff.cli.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams the messages of several files in turn. */
public final class MessageReader implements Closeable {
    public static final int DEFAULT_MAX_MESSAGE_BYTES = 16 << 20;

    private final MessageFiles files;
    private final int maxMessageBytes;
    private final long totalBytes;
    private int opened;
    private long finishedBytes;
    private @Nullable OpenFile current;

    MessageReader(MessageFiles files, int maxMessageBytes) {
        this.files = files;
        this.maxMessageBytes = maxMessageBytes;
        totalBytes = files.totalBytes();
    }

    /** Reads {@link MessageFiles#plain} files. */
    public MessageReader(List<String> files, Split split, InputStream standardInput, int maxMessageBytes)
            throws IOException {
        this(MessageFiles.plain(files, split, standardInput), maxMessageBytes);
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
        return current == null || current.splitter().endedMessage();
    }

    /**
     * Whether the next message, or the end of the input, can be had without waiting for a pipe or a terminal. A sender
     * flushes when it cannot. It may say no needlessly, as between files.
     */
    public boolean isReady() throws IOException {
        return current != null && current.splitter().isReady();
    }

    /** The size of all the files, or -1 if one is a pipe or standard input. */
    public long totalBytes() {
        return totalBytes;
    }

    /** How much of the files has been returned, separators included. */
    public long bytesRead() {
        return finishedBytes + (current == null ? 0 : current.offset());
    }

    private byte @Nullable [] read(boolean inPieces) throws IOException {
        while (current != null || opened < files.count()) {
            if (current == null) {
                current = files.openFile(opened++, maxMessageBytes);
            }
            byte[] message = current.splitter().next(inPieces);
            if (message != null) {
                return message;
            }
            finishedBytes += current.offset();
            close();
        }
        return null;
    }

    /** Leaves standard input open. */
    @Override
    public void close() throws IOException {
        if (current != null) {
            current.close();
            current = null;
        }
    }
}
