package io.dhuff.internal.files;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.regex.Pattern;

/** What a name stands for once its symbolic links are followed, which decides how it may be written. */
record OutputTarget(Kind kind, Path path) {
    enum Kind {
        /** Nothing is there yet. The name may be a link that dangles. */
        NEW_FILE,
        FILE,
        /** A device or a named pipe. */
        DEVICE,
        /** Something that a process has open, named as {@code /dev/stdout} or {@code /dev/fd/3}. */
        DESCRIPTOR
    }

    private static final Pattern DESCRIPTOR_FOLDER = Pattern.compile("/dev/fd|/proc/\\d+(/task/\\d+)?/fd");

    /** Linux's own limit. */
    private static final int MAX_LINKS = 40;

    static OutputTarget of(Path name) throws IOException {
        Kind kind = kindOf(name);
        Path path = name.toAbsolutePath();
        for (int links = 0; links <= MAX_LINKS; links++) {
            Path folder = path.getParent();
            if (folder == null) {
                throw new NoSuchFileException(name.toString());
            }
            path = folder.toRealPath().resolve(path.getFileName());
            if (DESCRIPTOR_FOLDER.matcher(String.valueOf(path.getParent())).matches()) {
                return new OutputTarget(Kind.DESCRIPTOR, path);
            }
            if (!Files.isSymbolicLink(path)) {
                return new OutputTarget(kind, path);
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        throw new FileSystemException(name.toString(), null, "too many levels of symbolic links");
    }

    /** The system follows the links here, so it can refuse one that another user has planted in a shared folder. */
    private static Kind kindOf(Path name) throws IOException {
        try {
            BasicFileAttributes attributes = Files.readAttributes(name, BasicFileAttributes.class);
            if (attributes.isDirectory()) {
                throw new FileSystemException(name.toString(), null, "is a directory");
            }
            return attributes.isRegularFile() ? Kind.FILE : Kind.DEVICE;
        } catch (NoSuchFileException e) {
            return Kind.NEW_FILE;
        }
    }

    /** Opens a device or a descriptor, keeping whatever has been written to it before. */
    OutputStream openStream() throws IOException {
        if (kind == Kind.DEVICE) {
            return Files.newOutputStream(path, StandardOpenOption.WRITE);
        }
        // Linux opens the file behind a descriptor afresh, even one that is only being read, such as our own jar.
        // The link's permissions show how the descriptor was opened.
        if (!Files.getPosixFilePermissions(path, LinkOption.NOFOLLOW_LINKS).contains(PosixFilePermission.OWNER_WRITE)) {
            throw new FileSystemException(path.toString(), null, "is not open for writing");
        }
        boolean ours = path.startsWith("/dev/fd")
                || path.startsWith(path.resolve("/proc/self").toRealPath());
        if (ours && (path.endsWith("1") || path.endsWith("2"))) {
            return inherited(path.endsWith("1") ? FileDescriptor.out : FileDescriptor.err);
        }
        return Files.newOutputStream(path, StandardOpenOption.WRITE, StandardOpenOption.APPEND);
    }

    /** Writing through the descriptor itself moves the position that the shell shares, and works on a socket too. */
    private static OutputStream inherited(FileDescriptor descriptor) {
        return new FilterOutputStream(new FileOutputStream(descriptor)) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
            }

            @Override
            public void close() {}
        };
    }
}
