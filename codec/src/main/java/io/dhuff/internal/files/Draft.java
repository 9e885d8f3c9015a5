package io.dhuff.internal.files;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The temporary file that holds a file's next content. It is renamed over its target if it can be the target's equal in
 * all but content. Otherwise it is copied into the target, which so keeps its owner and its other names.
 */
final class Draft implements Closeable {
    private final Path target;
    private final Path path;
    private final FileChannel channel;
    private final boolean renames;

    private Draft(Path target, Path path, FileChannel channel, boolean renames) {
        this.target = target;
        this.path = path;
        this.channel = channel;
        this.renames = renames;
    }

    static Draft forNewFile(Path target) throws IOException {
        Path path = beside(target);
        return new Draft(target, path, FileChannel.open(path, CREATE_NEW, READ, WRITE), true);
    }

    static Draft replacing(Path target) throws IOException {
        // A rename would get round a file's protection from writing.
        if (!Files.isWritable(target)) {
            throw new AccessDeniedException(target.toString());
        }
        Path path = beside(target);
        boolean renames = makeTwin(target, path);
        if (!renames) {
            Path folder = path.toAbsolutePath().getParent();
            path = folder != null && Files.isWritable(folder)
                    ? Files.createTempFile(folder, ".dhuff-", ".tmp")
                    : Files.createTempFile("dhuff-", ".tmp");
        }
        try {
            return new Draft(target, path, FileChannel.open(path, TRUNCATE_EXISTING, READ, WRITE), renames);
        } catch (IOException e) {
            Files.deleteIfExists(path);
            throw e;
        }
    }

    private static Path beside(Path target) {
        return target.resolveSibling(
                ".dhuff-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    }

    /** Copying a file is Java's only way to carry over its access lists and security labels. */
    private static boolean makeTwin(Path target, Path twin) throws IOException {
        boolean unix = target.getFileSystem().supportedFileAttributeViews().contains("unix");
        if (unix && (int) Files.getAttribute(target, "unix:nlink") > 1) {
            return false;
        }
        try {
            Files.copy(target, twin, StandardCopyOption.COPY_ATTRIBUTES);
        } catch (IOException e) {
            // The folder may not be writable, or the file not readable. A failed copy leaves nothing.
            return false;
        }
        String identity = "unix:uid,gid,mode";
        if (unix && !Files.readAttributes(target, identity).equals(Files.readAttributes(twin, identity))) {
            Files.delete(twin);
            return false;
        }
        return true;
    }

    FileChannel channel() {
        return channel;
    }

    synchronized void publish() throws IOException {
        if (renames) {
            channel.force(false);
            try {
                Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
                return;
            } catch (FileSystemException e) {
                // A file that is mounted by itself, as into a container, can be written but not renamed over.
                if (!Files.isRegularFile(target)) {
                    throw e;
                }
            }
        }
        copyIntoTarget();
    }

    /** The part that makes the file longer goes first, so that a full disk is met while the old content is whole. */
    private void copyIntoTarget() throws IOException {
        try (FileChannel file = FileChannel.open(target, WRITE)) {
            long oldBytes = file.size();
            long newBytes = channel.size();
            try {
                copy(oldBytes, newBytes, file);
            } catch (IOException e) {
                file.truncate(oldBytes);
                throw e;
            }
            copy(0, Math.min(oldBytes, newBytes), file);
            file.truncate(newBytes).force(false);
        }
    }

    private void copy(long from, long to, FileChannel file) throws IOException {
        file.position(from);
        for (long at = from; at < to; ) {
            at += channel.transferTo(at, to - at, file);
        }
    }

    /** Waits for a {@link #publish} on another thread, so that Ctrl-C cannot leave a file half copied. */
    @Override
    public synchronized void close() throws IOException {
        channel.close();
        Files.deleteIfExists(path);
    }
}
