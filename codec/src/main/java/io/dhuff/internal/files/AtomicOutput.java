package io.dhuff.internal.files;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole on {@link #commit}, or not at all. Only its content changes: it keeps its owner, group,
 * permissions and links. A device, a pipe or an open descriptor such as {@code /dev/stdout} is written as the bytes
 * come, after whatever it holds.
 */
public final class AtomicOutput implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path name;
    private final @Nullable Draft draft;
    private final OutputStream unbuffered;
    private final OutputStream stream;

    public AtomicOutput(Path name) throws IOException {
        this.name = name;
        try {
            OutputTarget target = OutputTarget.of(name);
            draft = switch (target.kind()) {
                case NEW_FILE -> Draft.forNewFile(target.path());
                case FILE -> Draft.replacing(target.path());
                case DEVICE, DESCRIPTOR -> null;
            };
            unbuffered = draft == null ? target.openStream() : Channels.newOutputStream(draft.channel());
        } catch (FileSystemException e) {
            throw blame(name, e);
        }
        stream = new BufferedOutputStream(new NamedOutputStream(unbuffered, name.toString()), BUFFER_BYTES);
    }

    /** An error names the file that the user asked for, not the temporary one or the end of a link. */
    private static FileSystemException blame(Path name, FileSystemException e) {
        if (e instanceof NoSuchFileException) {
            return new NoSuchFileException(name.toString());
        }
        return e instanceof AccessDeniedException
                ? new AccessDeniedException(name.toString())
                : new FileSystemException(name.toString(), null, e.getReason());
    }

    /** Buffered. Do not close it: call {@link #commit}. */
    public OutputStream stream() {
        return stream;
    }

    /** Whether this is a file in a folder, and not a stream. */
    public boolean isFile() {
        return draft != null;
    }

    /** Writes over the first bytes of a file, for a header that holds a length. A stream stays as it is. */
    public void rewriteStart(byte[] bytes) throws IOException {
        stream.flush();
        for (ByteBuffer rest = ByteBuffer.wrap(bytes); draft != null && rest.hasRemaining(); ) {
            draft.channel().write(rest, rest.position());
        }
    }

    public void commit() throws IOException {
        stream.flush();
        try {
            if (draft != null) {
                draft.publish();
            }
        } catch (FileSystemException e) {
            throw blame(name, e);
        } catch (IOException e) {
            throw new IOException("cannot write to " + name + ": " + e.getMessage(), e);
        }
        close();
    }

    /** Discards what was written, unless it was committed. */
    @Override
    public void close() throws IOException {
        if (draft != null) {
            draft.close();
        } else {
            unbuffered.close();
        }
    }
}
