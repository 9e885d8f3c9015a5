package io.dhuff.internal.files;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Says where a failed write was going. The system's own message, such as "No space left on device", does not. */
public final class NamedOutputStream extends FilterOutputStream {
    private final String name;

    /** {@code out} is unbuffered, so that only its writes can fail. */
    public NamedOutputStream(OutputStream out, String name) {
        super(out);
        this.name = name;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            throw new IOException("cannot write to " + name + ": " + e.getMessage(), e);
        }
    }
}
