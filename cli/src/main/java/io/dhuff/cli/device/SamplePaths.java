package io.dhuff.cli.device;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;

/** Two FIFOs or device files. */
record SamplePaths(Path in, Path out) implements SampleDevice {
    // S_IFMT and S_IFCHR of stat(2).
    private static final int TYPE_BITS = 0xF000;
    private static final int CHARACTER_DEVICE = 0x2000;

    @Override
    public String name() {
        return in.toString();
    }

    @Override
    public void check() throws IOException {
        check(in, Files.isReadable(in));
        check(out, Files.isWritable(out));
        if (Files.isSameFile(in, out) && !hasClock()) {
            throw new IOException(in + " is named for both directions; a FIFO carries only one, so make two");
        }
    }

    private static void check(Path path, boolean permitted) throws IOException {
        if (!Files.readAttributes(path, BasicFileAttributes.class).isOther()) {
            throw new IOException(path + " is not a FIFO or a device; make a FIFO with mkfifo,"
                    + " or use 'dhuff encode' and 'dhuff decode' for recordings");
        }
        if (!permitted) {
            throw new AccessDeniedException(path.toString());
        }
    }

    @Override
    public boolean hasClock() {
        return isDevice(out);
    }

    private static boolean isDevice(Path path) {
        try {
            return ((Integer) Files.getAttribute(path, "unix:mode") & TYPE_BITS) == CHARACTER_DEVICE;
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException unknown) {
            return false;
        }
    }

    @Override
    public ReadableByteChannel openInput() throws IOException {
        return FileChannel.open(in, StandardOpenOption.READ);
    }

    @Override
    public WritableByteChannel openOutput() throws IOException {
        return FileChannel.open(out, StandardOpenOption.WRITE);
    }

    /** Opening a FIFO waits for its other end, and no interrupt ends that. Opening both ends at once does. */
    @Override
    public void cancelOpening(boolean input) {
        Path path = input ? in : out;
        try {
            if (!isDevice(path)) {
                FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)
                        .close();
            }
        } catch (IOException gone) {
            // The thread that waits is a daemon, and holds nothing.
        }
    }
}
