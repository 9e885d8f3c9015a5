package io.dhuff.cli.io.format;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** A stream whose bytes are made a portion at a time. What was made before a fault is read before the fault is thrown. */
public abstract class ConvertedStream extends InputStream {
    private ByteArrayInputStream ready = new ByteArrayInputStream(new byte[0]);
    private @Nullable IOException fault;
    private boolean ended;

    protected ConvertedStream() {}

    /** Writes the next portion, which may be empty. Returns whether more may follow. */
    protected abstract boolean convert(ByteArrayOutputStream out) throws IOException;

    @Override
    public final int read() throws IOException {
        refill();
        return ready.read();
    }

    @Override
    public final int read(byte[] bytes, int offset, int length) throws IOException {
        refill();
        return ready.read(bytes, offset, length);
    }

    @Override
    public final int available() {
        return ready.available();
    }

    private void refill() throws IOException {
        while (ready.available() == 0 && !ended) {
            if (fault != null) {
                throw fault;
            }
            ByteArrayOutputStream portion = new ByteArrayOutputStream();
            try {
                ended = !convert(portion);
            } catch (IOException e) {
                fault = e;
            }
            ready = new ByteArrayInputStream(portion.toByteArray());
        }
    }
}
