package io.dhuff.internal.files;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole on {@link #commit}, or not at all. It is written beside its target and then renamed. A
 * replaced file keeps its permissions and the symbolic links to it; a device or a pipe is written directly.
 */
public final class AtomicOutput implements Closeable {
    private final Path target;
    private final @Nullable Path temporary;
    private final FileChannel channel;
    private final OutputStream stream;

    public AtomicOutput(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory");
        }
        boolean replaces = Files.isRegularFile(file);
        target = replaces ? file.toRealPath() : file;
        if (!replaces && Files.exists(file)) {
            temporary = null;
            channel = FileChannel.open(file, StandardOpenOption.WRITE);
        } else {
            temporary = target.resolveSibling(
                    ".dhuff-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
            channel = create(temporary, file);
            if (replaces) {
                copyPermissions(target, temporary);
            }
        }
        stream = new BufferedOutputStream(
                new NamedOutputStream(Channels.newOutputStream(channel), file.toString()), 1 << 16);
    }

    /** An error names the file that the user asked for, not the temporary one. */
    private static FileChannel create(Path temporary, Path file) throws IOException {
        try {
            return FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (NoSuchFileException e) {
            throw new NoSuchFileException(file.toString());
        } catch (AccessDeniedException e) {
            throw new AccessDeniedException(file.toString());
        } catch (FileSystemException e) {
            throw new FileSystemException(file.toString(), null, e.getReason());
        }
    }

    private static void copyPermissions(Path from, Path to) {
        PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
        try {
            if (view != null) {
                view.setPermissions(Files.getPosixFilePermissions(from));
            }
        } catch (IOException e) {
            // Some file systems, such as FAT, have no permissions to set.
        }
    }

    /** Buffered. Do not close it: call {@link #commit}. */
    public OutputStream stream() {
        return stream;
    }

    public void commit() throws IOException {
        stream.flush();
        if (temporary != null) {
            channel.force(false);
        }
        channel.close();
        if (temporary != null) {
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Discards what was written, unless it was committed. */
    @Override
    public void close() throws IOException {
        try (channel) {
            if (temporary != null) {
                Files.deleteIfExists(temporary);
            }
        }
    }
}
